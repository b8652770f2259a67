/* The parts of a page that the run log and the monthly test record share. Private to reports/. */
#pragma once

#include "reports/draft.h"

/* A section with its rating, its switch and how its load is measured. */
void ws_draft_add_generator(WsDraft *self, const WsRunSearch *search);

/* A run has a row in each of three tables. They take so many runs at a time, so that the rows of
 * one are not pages apart. */
#define WS_RUNS_TOGETHER 10

/* Two tables, as one would be too wide for a page, of so many runs from the index `first`. The runs
 * are numbered from 1. */
void ws_draft_add_runs(WsDraft *self, const WsRunSearch *search, const GArray *runs, guint first);

/* Sentences on what the tables have no column for, other than what a verdict says. */
void ws_run_add_remarks(const WsRun *run, GString *text);

/* Sentences on what went wrong with it, or was not seen. */
void ws_run_add_troubles(const WsRun *run, GString *text);

WsEmphasis ws_run_get_emphasis(const WsRun *run);

/* Opens the section on the method, with what holds for both reports. */
void ws_draft_add_method(WsDraft *self);
