/* A report for a spreadsheet. */
#pragma once

#include "reports/report.h"

/* RFC 4180, in UTF-8 with the byte order mark that Excel needs. It is the sheet alone, if the
 * report has one; otherwise an empty line parts the blocks. Numbers are bare and have a decimal
 * point. Text is quoted, and gets an apostrophe in front if a spreadsheet would run it as a
 * formula. */
char *ws_report_to_csv(const WsReport *report);
