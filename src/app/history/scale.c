#include "app/history/scale.h"

#include <math.h>

/* With fewer, the flicker of a last digit would fill the lane and look like an event. */
#define FEWEST_COUNTS 8

/* Keeps 27.3 / 0.1 from falling short of 273. */
#define SLACK 1e-6

/* Wider than any register, and narrow enough to count in steps. */
#define LIMIT 1e12
#define MOST_DECIMALS 6

static double
tame(double value)
{
  return isnan(value) ? 0 : CLAMP(value, -LIMIT, LIMIT);
}

WsScale
ws_scale_fit(double low, double high, guint decimals, guint most_steps)
{
  static const int multiples[] = { 1, 2, 5 };
  int finest = -(int) MIN(decimals, MOST_DECIMALS);
  low = tame(low);
  high = MAX(low, tame(high));

  double least = FEWEST_COUNTS * pow(10, finest);
  if (high - low < least) {
    double start = (low + high - least) / 2;
    low = low >= 0 ? MAX(start, 0) : start;
    high = low + least;
  }
  for (int i = 0;; i++) {
    int power = finest + i / 3;
    double step = multiples[i % 3] * pow(10, power);
    double first = floor(low / step + SLACK);
    double steps = MAX(ceil(high / step - SLACK) - first, 1);
    if (steps <= MAX(most_steps, 2))
      return (WsScale){ (gint64) first, (guint) steps, step, MAX(-power, 0) };
  }
}

double
ws_scale_get_tick(const WsScale *self, guint index)
{
  return (double) (self->first + index) * self->step;
}

char *
ws_scale_format_tick(const WsScale *self, guint index)
{
  return g_strdup_printf("%.*f", (int) self->decimals, ws_scale_get_tick(self, index));
}

double
ws_scale_locate(const WsScale *self, double value)
{
  return (tame(value) / self->step - (double) self->first) / self->steps;
}
