/* A report for a terminal or a mail. */
#pragma once

#include "reports/report.h"

/* UTF-8 in aligned columns. Lines are not wrapped, so that grep finds a whole row. An alarm's row
 * begins with "!", a shutdown's with "!!" and a stale one with "?". */
char *ws_report_to_text(const WsReport *report);
