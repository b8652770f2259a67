#include "cli/times.h"

#include "model/error.h"
#include "reports/months.h"

#include <glib/gi18n.h>
#include <string.h>

#define DATE "^\\d{4}-\\d\\d-\\d\\d"
#define TIME "[ T]\\d\\d:\\d\\d"

enum {
  FIRST_YEAR = 1971,
  LAST_YEAR = 2999,
  MOST_UNITS = 999999,
  DATE_LENGTH = sizeof "2026-01-05" - 1,
  MINUTE_LENGTH = sizeof "2026-01-05 14:03" - 1,
};

static gboolean
matches(const char *pattern, const char *text)
{
  return g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0);
}

gboolean
ws_parse_span(const char *text, GTimeSpan *span)
{
  static const char letters[] = "smhdw";
  static const GTimeSpan units[] = { G_TIME_SPAN_SECOND, G_TIME_SPAN_MINUTE, G_TIME_SPAN_HOUR,
                                     G_TIME_SPAN_DAY, 7 * G_TIME_SPAN_DAY };
  if (!matches("^\\d+[smhdw]$", text))
    return FALSE;
  char *letter = NULL;
  guint64 count = g_ascii_strtoull(text, &letter, 10);
  if (count == 0 || count > MOST_UNITS)
    return FALSE;
  *span = (GTimeSpan) count * units[strchr(letters, *letter) - letters];
  return TRUE;
}

/* NULL unless `text` is a time that the calendar has. Without a zone it is local. */
static GDateTime *
parse_calendar(const char *text)
{
  g_autoptr(GString) full = g_string_new(text);
  if (matches(DATE "$", text))
    g_string_append(full, " 12:00");
  if (!matches(DATE TIME "(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d(:?\\d\\d)?)?$", full->str))
    return NULL;
  if (full->str[MINUTE_LENGTH] != ':')
    g_string_insert(full, MINUTE_LENGTH, ":00");

  g_autoptr(GTimeZone) local = g_time_zone_new_local();
  g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(full->str, local);
  if (time == NULL || g_date_time_get_year(time) < FIRST_YEAR ||
      g_date_time_get_year(time) > LAST_YEAR)
    return NULL;
  return g_steal_pointer(&time);
}

/* What `text` stands for: a whole day, or an instant. */
static gboolean
parse_time(const char *text, gint64 now, WsPeriod *meant)
{
  GTimeSpan span = 0;
  if (ws_parse_span(text, &span)) {
    meant->from = meant->to = MAX(now - span, 1);
    return TRUE;
  }
  g_autoptr(GDateTime) time = parse_calendar(text);
  if (time == NULL)
    return FALSE;
  if (strlen(text) == DATE_LENGTH)
    *meant = ws_local_day(g_date_time_get_year(time), g_date_time_get_month(time),
                          g_date_time_get_day_of_month(time));
  else
    meant->from = meant->to =
        g_date_time_to_unix(time) * G_TIME_SPAN_SECOND + g_date_time_get_microsecond(time);
  return TRUE;
}

static gboolean
take_time(const char *text, const char *option, gint64 now, WsPeriod *meant, GError **error)
{
  if (text == NULL || parse_time(text, now, meant))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("--%s takes a time such as 2026-01-05, “2026-01-05 14:03”, "
                "2026-01-05T14:03-08:00, 12h or 7d, not “%s”."),
              option, text);
  return FALSE;
}

static gboolean
take_month(const WsArguments *self, WsPeriod *period, GError **error)
{
  if (self->given[WS_OPTION_FROM] || self->given[WS_OPTION_TO]) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("Give either --month, or --from and --to, but not both."));
    return FALSE;
  }
  const char *text = self->text[WS_OPTION_MONTH];
  g_autofree char *first_day = g_strconcat(text, "-01", NULL);
  g_autoptr(GDateTime) time = strlen(first_day) == DATE_LENGTH ? parse_calendar(first_day) : NULL;
  if (time == NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("--month takes a year and a month, such as 2026-01, not “%s”."), text);
    return FALSE;
  }
  *period = ws_local_month(g_date_time_get_year(time), g_date_time_get_month(time));
  return TRUE;
}

gboolean
ws_arguments_get_period(const WsArguments *self, gint64 now, WsPeriod *period, GError **error)
{
  if (self->given[WS_OPTION_MONTH])
    return take_month(self, period, error);

  WsPeriod from = { 0 };
  WsPeriod to = { 0 };
  if (!take_time(self->text[WS_OPTION_FROM], "from", now, &from, error) ||
      !take_time(self->text[WS_OPTION_TO], "to", now, &to, error))
    return FALSE;
  *period = (WsPeriod){ from.from, to.to };
  if (period->to == 0 || period->from < period->to)
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("--from must come before --to."));
  return FALSE;
}
