/* Local time, in a form that a change of summer time cannot make ambiguous. Times are UTC
 * microseconds. A "wall" time is what the zone's clocks show, counted as if it were UTC. */
#pragma once

#include <glib.h>

gint64 ws_time_to_wall(GTimeZone *zone, gint64 time);

/* Clocks show an hour twice when they go back: `later` chooses. A time that they skip is taken as
 * if they had not yet gone forward. */
gint64 ws_time_from_wall(GTimeZone *zone, gint64 wall, gboolean later);

/* As g_date_time_format(). Empty for a time that no calendar has. */
char *ws_time_format_as(GTimeZone *zone, gint64 time, const char *format);

/* "2026-01-05 14:03:22 PST" */
char *ws_time_format(GTimeZone *zone, gint64 time);

/* Reads "2026-01-05" or "2026-01-05 14:03" as the day or the minute that it names: `from` is its
 * start, and `to` the first time after it. */
gboolean ws_time_parse(GTimeZone *zone, const char *text, gint64 *from, gint64 *to, GError **error);
