#include "model/text.h"

#include <glib/gi18n.h>

enum {
  LCD_DEGREE = 0xDF,
  REPLACEMENT = 0xFFFD,
};

char *
ws_text_from_device(const guint8 *bytes, gsize length)
{
  GString *text = g_string_sized_new(length);
  for (gsize i = 0; i < length; i++) {
    if (bytes[i] == 0)
      g_string_append_c(text, ' ');
    else if (bytes[i] == LCD_DEGREE)
      g_string_append(text, "°");
    else
      g_string_append_unichar(text, g_ascii_isprint(bytes[i]) ? bytes[i] : REPLACEMENT);
  }
  return g_strchomp(g_string_free(text, FALSE));
}

static gboolean
reorders_text(gunichar c)
{
  return (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

char *
ws_text_printable(const char *text)
{
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  GString *safe = g_string_new(NULL);
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    if (c == '\n' || c == '\t')
      c = ' ';
    g_string_append_unichar(safe, g_unichar_iscntrl(c) || reorders_text(c) ? REPLACEMENT : c);
  }
  return g_string_free(safe, FALSE);
}

guint
ws_text_count_columns(const char *text)
{
  guint count = 0;
  for (; *text != '\0'; text = g_utf8_next_char(text)) {
    gunichar c = g_utf8_get_char(text);
    if (!g_unichar_iszerowidth(c))
      count += g_unichar_iswide(c) ? 2 : 1;
  }
  return count;
}

char *
ws_format_timestamp(gint64 utc)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(utc / G_TIME_SPAN_SECOND);
  g_autofree char *seconds = g_date_time_format(time, "%Y-%m-%dT%H:%M:%S");
  return g_strdup_printf("%s.%03dZ", seconds,
                         (int) (utc % G_TIME_SPAN_SECOND / G_TIME_SPAN_MILLISECOND));
}

char *
ws_format_age(GTimeSpan age)
{
  if (age < 2 * G_TIME_SPAN_MINUTE)
    return g_strdup_printf(_("%d s"), (int) (MAX(age, 0) / G_TIME_SPAN_SECOND));
  if (age < 2 * G_TIME_SPAN_HOUR)
    return g_strdup_printf(_("%d min"), (int) (age / G_TIME_SPAN_MINUTE));
  if (age < 2 * G_TIME_SPAN_DAY)
    return g_strdup_printf(_("%d h"), (int) (age / G_TIME_SPAN_HOUR));
  int days = (int) (age / G_TIME_SPAN_DAY);
  return g_strdup_printf(ngettext("%d day", "%d days", days), days);
}
