/* A run as a row of a spreadsheet. Private to reports/. */
#pragma once

#include "reports/draft.h"

/* Both of these go with ws_draft_add_generator_row(), and then ws_run_add_cells(). */
extern const WsChoice ws_generator_columns[];
extern const WsChoice ws_run_columns[];

WsReportRow *ws_draft_add_generator_row(WsDraft *self, const WsRunSearch *search);
void ws_run_add_cells(const WsRun *run, const WsMeters *meters, WsReportRow *row);
