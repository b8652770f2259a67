#include "reports/periods.h"

gboolean
ws_period_touches(WsPeriod a, WsPeriod b)
{
  return a.from <= b.to && b.from <= a.to;
}

gboolean
ws_period_holds(WsPeriod outer, WsPeriod inner)
{
  return outer.from <= inner.from && inner.to <= outer.to;
}

GArray *
ws_periods_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(WsPeriod));
}

static gboolean
any(const GArray *periods, gboolean (*test)(WsPeriod, WsPeriod), WsPeriod period)
{
  for (guint i = 0; i < periods->len; i++) {
    if (test(g_array_index(periods, WsPeriod, i), period))
      return TRUE;
  }
  return FALSE;
}

gboolean
ws_periods_touch(const GArray *periods, WsPeriod period)
{
  return any(periods, ws_period_touches, period);
}

gboolean
ws_periods_hold(const GArray *periods, WsPeriod period)
{
  return any(periods, ws_period_holds, period);
}

GTimeSpan
ws_periods_measure(const GArray *periods, WsPeriod period)
{
  GTimeSpan sum = 0;
  for (guint i = 0; i < periods->len; i++) {
    WsPeriod it = g_array_index(periods, WsPeriod, i);
    GTimeSpan shared = MIN(it.to, period.to) - MAX(it.from, period.from);
    sum += MAX(shared, 0);
  }
  return sum;
}
