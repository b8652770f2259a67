/* A value axis that starts and ends on round ticks. */
#pragma once

#include <glib.h>

typedef struct {
  gint64 first; /* the lowest tick, in steps from zero */
  guint steps;  /* there is one tick more than this */
  double step;  /* 1, 2 or 5 times a power of ten */
  guint decimals;
} WsScale;

/* The finest that holds `low` to `high` in `most_steps`, or in two if that is fewer. No step is
 * finer than the point's own `decimals`. */
WsScale ws_scale_fit(double low, double high, guint decimals, guint most_steps);

double ws_scale_get_tick(const WsScale *self, guint index);
char *ws_scale_format_tick(const WsScale *self, guint index);

/* 0 at the lowest tick and 1 at the highest. */
double ws_scale_locate(const WsScale *self, double value);
