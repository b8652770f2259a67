#include "app/history/time-axis.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/history/local-time.h"

#define SECOND G_TIME_SPAN_SECOND
#define MINUTE G_TIME_SPAN_MINUTE
#define HOUR G_TIME_SPAN_HOUR
#define DAY G_TIME_SPAN_DAY
#define WEEK (7 * DAY)
#define MONTH (30 * DAY)

static const GTimeSpan steps[] = {
  SECOND,  2 * SECOND, 5 * SECOND, 10 * SECOND, 15 * SECOND, 30 * SECOND,
  MINUTE,  2 * MINUTE, 5 * MINUTE, 10 * MINUTE, 15 * MINUTE, 30 * MINUTE,
  HOUR,    2 * HOUR,   3 * HOUR,   6 * HOUR,    12 * HOUR,   DAY,
  2 * DAY, WEEK,       MONTH,      2 * MONTH,   3 * MONTH,   6 * MONTH,
};

WsPeriod
ws_view_place(gint64 time, double fraction, GTimeSpan span, gint64 now)
{
  span = CLAMP(span, WS_SHORTEST_VIEW, WS_LONGEST_VIEW);
  gint64 to = MIN(time + llround((1 - fraction) * (double) span), now);
  /* Clear of 0, which the journal takes for no limit. */
  to = MAX(to, 2 * span);
  return (WsPeriod){ to - span, to };
}

double
ws_view_locate(WsPeriod view, gint64 time)
{
  return (double) (time - view.from) / (double) (view.to - view.from);
}

gint64
ws_view_get_time(WsPeriod view, double fraction)
{
  return view.from + llround(fraction * (double) (view.to - view.from));
}

gboolean
ws_view_holds(WsPeriod view, gint64 time)
{
  return view.from <= time && time <= view.to;
}

static GTimeSpan
choose_step(GTimeSpan span, guint most)
{
  gsize i = 0;
  while (i + 1 < G_N_ELEMENTS(steps) && span / steps[i] > most)
    i++;
  return steps[i];
}

static void
add_tick(GArray *ticks, gint64 time)
{
  WsTimeTick tick = { time };
  g_array_append_val(ticks, tick);
}

/* Walks through real time and asks what the clocks show, so that an hour which they repeat has its
 * ticks twice, and one which they skip has none. Every zone is a multiple of five minutes off. */
static void
add_clock_ticks(GArray *ticks, WsPeriod view, GTimeZone *zone, GTimeSpan step)
{
  GTimeSpan stride = step <= MINUTE ? step : step < 5 * MINUTE ? MINUTE : 5 * MINUTE;
  for (gint64 time = (view.from + stride - 1) / stride * stride; time <= view.to; time += stride) {
    if (ws_time_to_wall(zone, time) % step == 0)
      add_tick(ticks, time);
  }
}

static gboolean
is_round_day(gint64 wall, GTimeSpan step)
{
  if (step < WEEK)
    return wall % step == 0;
  g_autoptr(GDateTime) day = g_date_time_new_from_unix_utc(wall / SECOND);
  if (day == NULL)
    return FALSE;
  if (step == WEEK)
    return g_date_time_get_day_of_week(day) == G_DATE_MONDAY;
  return g_date_time_get_day_of_month(day) == 1 &&
         (g_date_time_get_month(day) - 1) % (step / MONTH) == 0;
}

static void
add_calendar_ticks(GArray *ticks, WsPeriod view, GTimeZone *zone, GTimeSpan step)
{
  gint64 last = ws_time_to_wall(zone, view.to);
  for (gint64 wall = ws_time_to_wall(zone, view.from) / DAY * DAY; wall <= last; wall += DAY) {
    gint64 time = ws_time_from_wall(zone, wall, FALSE);
    if (is_round_day(wall, step) && ws_view_holds(view, time))
      add_tick(ticks, time);
  }
}

static const char *
get_label_format(GTimeSpan step)
{
  if (step < DAY)
    return step < MINUTE ? "%T" : "%R";
  /* Translators: a day on a time axis, such as "Jan 5". See g_date_time_format(). */
  return step < MONTH ? _("%b %-d") : "%Ob";
}

static void
name_ticks(GArray *ticks, GTimeZone *zone, GTimeSpan step)
{
  const char *last_context = NULL;
  for (guint i = 0; i < ticks->len; i++) {
    WsTimeTick *tick = &g_array_index(ticks, WsTimeTick, i);
    g_autofree char *context = ws_time_format_as(zone, tick->time, step < DAY ? "%F %Z" : "%Y");
    tick->label = ws_time_format_as(zone, tick->time, get_label_format(step));
    if (g_strcmp0(context, last_context) != 0)
      last_context = tick->context = g_steal_pointer(&context);
  }
}

static void
clear_tick(gpointer data)
{
  WsTimeTick *tick = data;
  g_free(tick->label);
  g_free(tick->context);
}

GArray *
ws_view_list_ticks(WsPeriod view, GTimeZone *zone, guint most)
{
  GArray *ticks = g_array_new(FALSE, FALSE, sizeof(WsTimeTick));
  g_array_set_clear_func(ticks, clear_tick);
  GTimeSpan step = choose_step(view.to - view.from, most);
  if (step < DAY)
    add_clock_ticks(ticks, view, zone, step);
  else
    add_calendar_ticks(ticks, view, zone, step);
  name_ticks(ticks, zone, step);
  return ticks;
}
