#include "reports/wording.h"

#include <glib/gi18n.h>
#include <math.h>

#define TENTH_MINUTE (G_TIME_SPAN_MINUTE / 10)
#define NARROW_RANGE (G_TIME_SPAN_MINUTE / 2)

void
ws_add_sentence(GString *text, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  if (text->len > 0 && *sentence != '\0')
    g_string_append_c(text, ' ');
  g_string_append(text, sentence);
}

char *
ws_format_local(gint64 utc, gint64 same_day)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  g_autoptr(GDateTime) other = g_date_time_new_from_unix_local(same_day / G_TIME_SPAN_SECOND);
  gboolean dated = g_date_time_get_year(time) != g_date_time_get_year(other) ||
                   g_date_time_get_day_of_year(time) != g_date_time_get_day_of_year(other);
  return g_date_time_format(time, dated ? "%F %T %Z" : "%T %Z");
}

static char *
format_moment(WsMoment moment, gint64 same_day)
{
  g_autofree char *time = ws_format_local(moment.latest, same_day);
  GTimeSpan seconds =
      (moment.latest - moment.earliest + G_TIME_SPAN_SECOND - 1) / G_TIME_SPAN_SECOND;
  /* Translators: a time, and by how many seconds it may be out. */
  return g_strdup_printf(_("%s ±%d s"), time, (int) MAX(seconds, 1));
}

char *
ws_format_begin(const WsSpell *spell)
{
  if (spell->begin.earliest != 0)
    return format_moment(spell->begin, 0);
  g_autofree char *time = ws_format_local(spell->begin.latest, 0);
  return g_strdup_printf(_("before %s"), time);
}

char *
ws_format_end(const WsSpell *spell)
{
  if (spell->going)
    return g_strdup(_("still going"));
  if (spell->end.earliest != 0)
    return format_moment(spell->end, spell->begin.latest);
  g_autofree char *time = ws_format_local(spell->last_seen, spell->begin.latest);
  return g_strdup_printf(_("after %s"), time);
}

char *
ws_format_duration(GTimeSpan span)
{
  span += G_TIME_SPAN_SECOND / 2;
  int seconds = (int) (span % G_TIME_SPAN_MINUTE / G_TIME_SPAN_SECOND);
  int minutes = (int) (span % G_TIME_SPAN_HOUR / G_TIME_SPAN_MINUTE);
  if (span >= G_TIME_SPAN_HOUR)
    return g_strdup_printf(_("%d h %d min"), (int) (span / G_TIME_SPAN_HOUR), minutes);
  if (span >= G_TIME_SPAN_MINUTE)
    return g_strdup_printf(_("%d min %d s"), minutes, seconds);
  return g_strdup_printf(_("%d s"), seconds);
}

char *
ws_format_between(double low, double high, guint decimals)
{
  g_autofree char *first = g_strdup_printf("%.*f", (int) decimals, low);
  g_autofree char *second = g_strdup_printf("%.*f", (int) decimals, high);
  return g_str_equal(first, second) ? g_steal_pointer(&first)
                                    : g_strdup_printf("%s–%s", first, second);
}

char *
ws_format_seconds(WsRange range)
{
  return ws_format_between((double) range.least / G_TIME_SPAN_SECOND,
                           (double) range.most / G_TIME_SPAN_SECOND, 1);
}

char *
ws_format_minutes(WsRange range)
{
  double least = ws_minutes_down(range.least);
  return ws_format_between(
      least, range.most - range.least > NARROW_RANGE ? ws_minutes_up(range.most) : least, 1);
}

double
ws_round_down(double number)
{
  /* The hair keeps 30, worked out as 29.999999999999996, from becoming 29.9. */
  return floor(number * 10 + 1e-9) / 10;
}

double
ws_minutes_down(GTimeSpan span)
{
  return floor((double) span / (double) TENTH_MINUTE) / 10;
}

double
ws_minutes_up(GTimeSpan span)
{
  return ws_minutes_down(span + TENTH_MINUTE - 1);
}

double
ws_percent_watched(const GArray *watched, WsPeriod period)
{
  return ws_round_down(100.0 * (double) ws_periods_measure(watched, period) /
                       (double) MAX(period.to - period.from, 1));
}

char *
ws_format_watched(const GArray *watched, WsPeriod period)
{
  double percent = ws_percent_watched(watched, period);
  if (!ws_periods_touch(watched, period))
    return g_strdup(_("never"));
  return percent > 0 ? g_strdup_printf(_("%.1f%%"), percent)
                     : g_strdup_printf(_("under %.1f%%"), 0.1);
}
