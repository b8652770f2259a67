#include "forward/payloads.h"

#include "model/text.h"
#include "sites/json-point.h"

/* NULL is json-c's null. */
static void
add_text(json_object *object, const char *key, const char *text)
{
  g_autofree char *valid = text != NULL ? g_utf8_make_valid(text, -1) : NULL;
  json_object_object_add(object, key, valid != NULL ? json_object_new_string(valid) : NULL);
}

static void
add_time(json_object *object, const char *key, gint64 time)
{
  g_autofree char *text = time != 0 ? ws_format_timestamp(time) : NULL;
  add_text(object, key, text);
}

static char *
finish(json_object *object)
{
  char *text = g_strdup(ws_json_format_line(object));
  json_object_put(object);
  return text;
}

char *
ws_payload_for_status(const char *state, gint64 time)
{
  json_object *object = json_object_new_object();
  add_text(object, "state", state);
  add_time(object, "time", time);
  return finish(object);
}

char *
ws_payload_for_state(const char *site, const WsReading *reading, gint64 valid_until,
                     const char *publisher)
{
  json_object *object = json_object_new_object();
  add_text(object, "site", site);
  json_object_object_add(object, "address", json_object_new_int64(reading->address));
  add_text(object, "type", reading->type);
  add_text(object, "state", ws_state_id(reading->state));
  add_text(object, "problem", reading->problem);
  add_time(object, "time", reading->time);
  add_time(object, "valid_until", valid_until);
  add_text(object, "publisher", publisher);
  return finish(object);
}

char *
ws_payload_for_point(const WsPoint *point, gint64 valid_until, const char *publisher)
{
  json_object *object = json_object_new_object();
  json_object_object_add(object, "value", ws_json_new_value(point));
  add_text(object, "unit", point->unit);
  add_text(object, "quality", ws_quality_id(point->quality));
  add_time(object, "time", point->time);
  add_time(object, "valid_until", point->quality == WS_QUALITY_GOOD ? valid_until : 0);
  add_text(object, "publisher", publisher);
  return finish(object);
}

static void
add_alarm(json_object *object, const WsAlarm *alarm)
{
  add_text(object, "site", alarm->site);
  json_object_object_add(object, "address", json_object_new_int64(alarm->address));
  add_text(object, "controller", alarm->controller);
  add_text(object, "name", alarm->name);
  add_text(object, "label", alarm->label);
  add_text(object, "severity", ws_severity_id(alarm->severity));
  add_text(object, "state", ws_alarm_state_id(ws_alarm_get_state(alarm)));
  json_object_object_add(object, "active", json_object_new_boolean(alarm->active));
  json_object_object_add(object, "count", json_object_new_int64(alarm->count));
  add_time(object, "raised", alarm->raised);
  add_time(object, "changed", alarm->changed);
  add_time(object, "shelved_until", alarm->shelved_until);
  add_text(object, "note", alarm->note);
}

char *
ws_payload_for_alarm(const WsAlarm *alarm)
{
  json_object *object = json_object_new_object();
  add_alarm(object, alarm);
  return finish(object);
}

static json_object *
new_event(gint64 time, const char *event)
{
  json_object *object = json_object_new_object();
  g_autofree char *id = g_uuid_string_random();
  add_text(object, "id", id);
  add_time(object, "time", time);
  add_text(object, "event", event);
  return object;
}

char *
ws_payload_for_event(gint64 time, const WsAlarmChange *change, const char *publisher)
{
  json_object *object = new_event(time, change->what);
  json_object_object_add(object, "announce", json_object_new_boolean(change->announce));
  add_alarm(object, change->alarm);
  add_text(object, "publisher", publisher);
  return finish(object);
}

char *
ws_payload_for_dropped(gint64 time, guint count)
{
  json_object *object = new_event(time, "dropped");
  json_object_object_add(object, "count", json_object_new_int64(count));
  return finish(object);
}

char *
ws_payload_for_test(gint64 time)
{
  return finish(new_event(time, "test"));
}
