#include "sim/log.h"

void
ws_sim_json_add_number(json_object *object, const char *key, gint64 value)
{
  json_object_object_add(object, key, json_object_new_int64(value));
}

void
ws_sim_json_add_text(json_object *object, const char *key, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  json_object_object_add(object, key, json_object_new_string(valid));
}

json_object *
ws_sim_log_begin(const WsSimLog *self, const char *event, const char *site, const char *outcome)
{
  json_object *entry = json_object_new_object();
  ws_sim_json_add_number(entry, "ms", (ws_clock_now(self->clock) - self->start) / WS_MSEC);
  ws_sim_json_add_text(entry, "event", event);
  if (self->copy != 0)
    ws_sim_json_add_number(entry, "copy", self->copy);
  if (site != NULL)
    ws_sim_json_add_text(entry, "site", site);
  if (outcome != NULL)
    ws_sim_json_add_text(entry, "outcome", outcome);
  return entry;
}

void
ws_sim_log_commit(const WsSimLog *self, json_object *entry)
{
  if (self->func != NULL)
    self->func(json_object_to_json_string_ext(entry, JSON_C_TO_STRING_PLAIN), self->data);
  json_object_put(entry);
}
