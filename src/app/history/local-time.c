#include "app/history/local-time.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "model/text.h"

/* The journal's filters take a time of 0 for no limit. */
#define FIRST_YEAR 1971

static GTimeSpan
offset_at(GTimeZone *zone, gint64 time)
{
  int interval = g_time_zone_find_interval(zone, G_TIME_TYPE_UNIVERSAL, time / G_TIME_SPAN_SECOND);
  return g_time_zone_get_offset(zone, interval) * G_TIME_SPAN_SECOND;
}

gint64
ws_time_to_wall(GTimeZone *zone, gint64 time)
{
  return time + offset_at(zone, time);
}

gint64
ws_time_from_wall(GTimeZone *zone, gint64 wall, gboolean later)
{
  gint64 by_old_offset = wall - offset_at(zone, wall - G_TIME_SPAN_DAY);
  gint64 by_new_offset = wall - offset_at(zone, wall + G_TIME_SPAN_DAY);
  if (ws_time_to_wall(zone, by_new_offset) != wall)
    return by_old_offset;
  return later || ws_time_to_wall(zone, by_old_offset) != wall ? by_new_offset : by_old_offset;
}

char *
ws_time_format_as(GTimeZone *zone, gint64 time, const char *format)
{
  g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(time / G_TIME_SPAN_SECOND);
  g_autoptr(GDateTime) local = utc != NULL ? g_date_time_to_timezone(utc, zone) : NULL;
  char *text = local != NULL ? g_date_time_format(local, format) : NULL;
  return text != NULL ? text : g_strdup("");
}

char *
ws_time_format(GTimeZone *zone, gint64 time)
{
  return ws_time_format_as(zone, time, "%F %T %Z");
}

static int
fetch_number(const GMatchInfo *match, int group)
{
  g_autofree char *digits = g_match_info_fetch(match, group);
  return digits != NULL ? (int) g_ascii_strtoll(digits, NULL, 10) : 0;
}

static GDateTime *
parse_wall(const char *text, GTimeSpan *length)
{
  g_autoptr(GRegex) form = g_regex_new(
      "^\\s*([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})(?:\\s+([0-9]{1,2}):([0-9]{2}))?\\s*$", 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(form, text, 0, &match) || fetch_number(match, 1) < FIRST_YEAR)
    return NULL;
  *length = g_match_info_get_match_count(match) > 4 ? G_TIME_SPAN_MINUTE : G_TIME_SPAN_DAY;
  return g_date_time_new_utc(fetch_number(match, 1), fetch_number(match, 2), fetch_number(match, 3),
                             fetch_number(match, 4), fetch_number(match, 5), 0);
}

gboolean
ws_time_parse(GTimeZone *zone, const char *text, gint64 *from, gint64 *to, GError **error)
{
  GTimeSpan length = 0;
  g_autofree char *printable = ws_text_printable(text);
  g_autoptr(GDateTime) parsed = parse_wall(printable, &length);
  if (parsed == NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("“%s” is not a date. Write the year, the month and the day, and a time if you "
                  "like: 2026-01-31 or 2026-01-31 18:30."),
                printable);
    return FALSE;
  }
  gint64 wall = g_date_time_to_unix(parsed) * G_TIME_SPAN_SECOND;
  *from = ws_time_from_wall(zone, wall, FALSE);
  *to = ws_time_from_wall(zone, wall + length - G_TIME_SPAN_SECOND, TRUE) + G_TIME_SPAN_SECOND;
  return TRUE;
}
