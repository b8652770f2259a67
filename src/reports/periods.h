/* Sums over arrays of WsPeriod that are in order and apart. Private to reports/. */
#pragma once

#include "records/journal.h"

/* Here both ends of a period belong to it. */
gboolean ws_period_touches(WsPeriod a, WsPeriod b);
gboolean ws_period_holds(WsPeriod outer, WsPeriod inner);

GArray *ws_periods_new(void);
gboolean ws_periods_touch(const GArray *periods, WsPeriod period);
gboolean ws_periods_hold(const GArray *periods, WsPeriod period);

/* How much of `period` they cover. */
GTimeSpan ws_periods_measure(const GArray *periods, WsPeriod period);
