#include "forward/topics.h"

#include <string.h>

enum {
  MAX_PREFIX_BYTES = 200,
};

/* Stands for an empty name, since many receivers trip over an empty level. */
#define NO_NAME "-"

/* How many bytes the first character takes; 0 if MQTT does not allow it. */
static gsize
measure_plain_character(const char *text)
{
  gunichar c = g_utf8_get_char_validated(text, -1);
  gboolean noncharacter = (c & 0xFFFE) == 0xFFFE || (c >= 0xFDD0 && c <= 0xFDEF);
  if (!g_unichar_validate(c) || noncharacter || g_unichar_iscntrl(c))
    return 0;
  return g_unichar_to_utf8(c, NULL);
}

gboolean
ws_topic_is_plain_text(const char *text)
{
  for (gsize length = 0; *text != '\0'; text += length) {
    length = measure_plain_character(text);
    if (length == 0)
      return FALSE;
  }
  return TRUE;
}

gboolean
ws_topic_is_prefix(const char *text)
{
  return *text != '\0' && *text != '$' && *text != '/' && !g_str_has_suffix(text, "/") &&
         strstr(text, "//") == NULL && strpbrk(text, "+#") == NULL &&
         strlen(text) <= MAX_PREFIX_BYTES && ws_topic_is_plain_text(text);
}

char *
ws_topic_escape(const char *text)
{
  if (*text == '\0')
    return g_strdup(NO_NAME);

  const char *reserved = g_str_equal(text, NO_NAME) ? NO_NAME : "/+#%";
  GString *level = g_string_new(NULL);
  while (*text != '\0') {
    gsize length = strchr(reserved, *text) == NULL ? measure_plain_character(text) : 0;
    if (length > 0)
      g_string_append_len(level, text, (gssize) length);
    else
      g_string_append_printf(level, "%%%02X", (guchar) *text);
    text += MAX(length, 1);
  }
  return g_string_free(level, FALSE);
}

char *
ws_topic_for_status(const char *prefix, const char *publisher)
{
  return g_strconcat(prefix, "/status/", publisher, NULL);
}

char *
ws_topic_for_events(const char *prefix)
{
  return g_strconcat(prefix, "/events", NULL);
}

char *
ws_topic_for_test(const char *prefix)
{
  return g_strconcat(prefix, "/test", NULL);
}

char *
ws_topic_for_alarm(const char *prefix, const WsAlarm *alarm)
{
  g_autofree char *site = ws_topic_escape(alarm->site);
  g_autofree char *name = ws_topic_escape(alarm->name);
  return g_strdup_printf("%s/alarms/%s/%u/%s", prefix, site, alarm->address, name);
}

char *
ws_topic_for_state(const char *prefix, const char *site, guint address)
{
  g_autofree char *level = ws_topic_escape(site);
  return g_strdup_printf("%s/sites/%s/%u/state", prefix, level, address);
}

char *
ws_topic_for_point(const char *prefix, const char *site, guint address, const char *name)
{
  g_autofree char *site_level = ws_topic_escape(site);
  g_autofree char *name_level = ws_topic_escape(name);
  return g_strdup_printf("%s/sites/%s/%u/points/%s", prefix, site_level, address, name_level);
}
