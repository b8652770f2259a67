/* A report from the journal as --json prints it. */
#pragma once

#include "reports/report.h"

/* A line for each row of its sheet, with null for an empty cell. */
char *ws_report_to_json(const WsReport *report);
