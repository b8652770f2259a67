/* Draws one lane of a chart. */
#pragma once

#include "app/history/chart.h"

/* Its title, its axis and its grid, shaded where none of its traces has data. */
void ws_lane_draw_paper(const WsLane *self, const WsChart *chart, const WsPen *pen);

void ws_lane_draw_traces(const WsLane *self, const WsChart *chart, const WsPen *pen);

/* Rings the samples that stand for `time`. */
void ws_lane_draw_cursor(const WsLane *self, const WsChart *chart, const WsPen *pen, gint64 time);
