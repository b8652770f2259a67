/* Draws a trend: a lane for each unit over one time axis, under a strip of alarm marks. */
#pragma once

#include "app/history/pen.h"
#include "app/history/scale.h"

typedef struct {
  const WsTrace *traces[WS_MOST_TRACES];
  guint count;
  WsBox box;
  gboolean compact;   /* it has no title: its unit is on its top tick, and its numbers beside it */
  gboolean has_scale; /* it has a value in view */
  WsScale scale;
} WsLane;

/* Where everything goes. It points into the trend, and is good until that changes. */
typedef struct {
  const WsTrend *trend;
  WsPeriod view;
  GTimeZone *zone;
  double width;
  WsBox plot; /* around all the lanes */
  WsLane lanes[WS_MOST_TRACES];
  guint lane_count;
} WsChart;

/* Fills in the rest from `trend`, `view` and `zone`. */
void ws_chart_lay_out(WsChart *self, const WsPen *pen, double width, double height);

double ws_chart_get_x(const WsChart *self, gint64 time);
gint64 ws_chart_get_time(const WsChart *self, double x);
double ws_lane_get_y(const WsLane *self, double value);
char *ws_lane_format_tick(const WsLane *self, guint index);

void ws_chart_draw(const WsChart *self, const WsPen *pen);

/* These go on top. A pin shows the time of the event that the operator came from. */
void ws_chart_draw_pin(const WsChart *self, const WsPen *pen, gint64 time);
void ws_chart_draw_cursor(const WsChart *self, const WsPen *pen, gint64 time);
