#include "reports/months.h"

#include <glib/gi18n.h>

static gint64
find_midnight(const GDate *date)
{
  g_autoptr(GDateTime) midnight = g_date_time_new_local(
      g_date_get_year(date), g_date_get_month(date), g_date_get_day(date), 0, 0, 0);
  /* Where the clocks go back to midnight, GLib gives the second one. */
  g_autoptr(GDateTime) earlier = g_date_time_add_hours(midnight, -1);
  gboolean came_twice = g_date_time_get_day_of_month(earlier) == g_date_get_day(date);
  return g_date_time_to_unix(came_twice ? earlier : midnight) * G_TIME_SPAN_SECOND;
}

static WsPeriod
span_days(int year, int month, int day, guint days)
{
  GDate date = { 0 };
  g_date_set_dmy(&date, day, month, year);
  gint64 from = find_midnight(&date);
  g_date_add_days(&date, days);
  return (WsPeriod){ from, find_midnight(&date) };
}

WsPeriod
ws_local_day(int year, int month, int day)
{
  return span_days(year, month, day, 1);
}

WsPeriod
ws_local_month(int year, int month)
{
  return span_days(year, month, 1, g_date_get_days_in_month(month, year));
}

WsPeriod
ws_local_month_of(gint64 utc)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  return ws_local_month(g_date_time_get_year(time), g_date_time_get_month(time));
}

char *
ws_format_month(gint64 utc)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  /* Translators: a month and its year, as g_date_time_format() takes them. */
  return g_date_time_format(time, _("%OB %Y"));
}
