/* Fills a report's sheet: its one flat table for spreadsheets and scripts. Private to reports/. */
#pragma once

#include "model/point.h"
#include "reports/report.h"
#include "reports/spells.h"

/* Adds columns. Each `label` is passed through gettext. One without an id is left out of JSON. */
void ws_sheet_add_columns(WsReport *report, const WsChoice *columns);

/* The first two columns are always the site and whether the data is simulated. */
WsReportRow *ws_sheet_add_row(WsReport *report, const char *site);

void ws_sheet_add_blanks(WsReportRow *row, guint count);

/* Leaves the cell blank unless `known`. */
void ws_sheet_add_number(WsReportRow *row, gboolean known, double number, guint decimals);
void ws_sheet_add_choice(WsReportRow *row, const char *id, const char *label);
void ws_sheet_add_flag(WsReportRow *row, gboolean flag);

/* Two cells, blank for 0: the local time as a spreadsheet reads it, then its offset from UTC. */
void ws_sheet_add_time(WsReportRow *row, gint64 utc);

/* Two cells each: the least and the most. Within a spell that lacks an end there is no most. */
void ws_sheet_add_minutes(WsReportRow *row, const WsSpell *spell, WsRange range);
void ws_sheet_add_seconds(WsReportRow *row, gboolean known, WsRange range);

/* Seven cells: for each end its time and how many seconds sooner it may have come, and then its
 * minutes. An end that was not seen has no seconds, and if it is the stop, no time. */
void ws_sheet_add_spell(WsReportRow *row, const WsSpell *spell);
