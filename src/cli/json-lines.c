#include "cli/json-lines.h"

#include "model/text.h"
#include "sites/json-point.h"

void
ws_json_add_text(json_object *object, const char *key, const char *text)
{
  if (text == NULL)
    return;
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  json_object_object_add(object, key, json_object_new_string(valid));
}

void
ws_json_add_integer(json_object *object, const char *key, gint64 number)
{
  json_object_object_add(object, key, json_object_new_int64(number));
}

void
ws_json_add_flag(json_object *object, const char *key, gboolean flag)
{
  json_object_object_add(object, key, json_object_new_boolean(flag));
}

static json_object *
new_stamped(gint64 utc)
{
  json_object *object = json_object_new_object();
  g_autofree char *time = ws_format_timestamp(utc);
  ws_json_add_text(object, "time", time);
  return object;
}

json_object *
ws_json_new_event(gint64 utc, const char *event, const char *site)
{
  json_object *object = new_stamped(utc);
  ws_json_add_text(object, "event", event);
  ws_json_add_text(object, "site", site);
  return object;
}

static json_object *
new_points(const WsReading *reading)
{
  json_object *points = json_object_new_object();
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    json_object *entry = json_object_new_object();
    json_object_object_add(entry, "value", ws_json_new_value(point));
    ws_json_add_text(entry, "unit", point->unit);
    ws_json_add_text(entry, "quality", ws_quality_id(point->quality));
    if (point->quality == WS_QUALITY_STALE) {
      GTimeSpan age = MAX(reading->time - point->time, 0);
      json_object_object_add(entry, "age",
                             ws_json_new_decimal((double) age / G_TIME_SPAN_SECOND, 3));
    }
    json_object_object_add(points, point->name, entry);
  }
  return points;
}

static void
add_fault(json_object *object, const WsFault *fault)
{
  ws_json_add_text(object, "name", fault->name);
  ws_json_add_text(object, "label", fault->label);
  ws_json_add_text(object, "severity", ws_severity_id(fault->severity));
}

json_object *
ws_json_new_alarm(gint64 utc, const char *site, guint address, const WsFault *fault)
{
  json_object *object =
      ws_json_new_event(utc, fault->active ? "alarm-raised" : "alarm-cleared", site);
  ws_json_add_integer(object, "address", address);
  add_fault(object, fault);
  return object;
}

static void
append_alarms(json_object *alarms, const WsReading *reading, gboolean with_address)
{
  for (guint i = 0; i < reading->faults->len; i++) {
    const WsFault *fault = &g_array_index(reading->faults, WsFault, i);
    if (!fault->active)
      continue;
    json_object *entry = json_object_new_object();
    if (with_address)
      ws_json_add_integer(entry, "address", reading->address);
    add_fault(entry, fault);
    json_object_array_add(alarms, entry);
  }
}

json_object *
ws_json_new_reading(const char *site, const WsReading *reading)
{
  json_object *object = new_stamped(reading->time);
  ws_json_add_text(object, "site", site);
  ws_json_add_integer(object, "address", reading->address);
  ws_json_add_text(object, "type", reading->type);
  ws_json_add_text(object, "state", ws_state_id(reading->state));
  ws_json_add_text(object, "problem", reading->problem);
  json_object_object_add(object, "points", new_points(reading));
  json_object *alarms = json_object_new_array();
  append_alarms(alarms, reading, FALSE);
  json_object_object_add(object, "alarms", alarms);
  return object;
}

static void
add_text_or_null(json_object *object, const char *key, const char *text)
{
  json_object_object_add(object, key, NULL);
  ws_json_add_text(object, key, text);
}

json_object *
ws_json_new_callout(const WsCallout *callout)
{
  json_object *alarms = json_object_new_array();
  for (guint i = 0; i < callout->controllers->len; i++)
    append_alarms(alarms, g_array_index(callout->controllers, WsCalloutController, i).reading,
                  TRUE);

  json_object *object = ws_json_new_event(callout->time, "callout", NULL);
  g_autofree char *message = ws_callout_describe(callout);
  add_text_or_null(object, "site", callout->site);
  ws_json_add_text(object, "result", ws_callout_result_id(callout->result));
  add_text_or_null(object, "reason", callout->reason);
  add_text_or_null(object, "caller_name", callout->caller_name);
  add_text_or_null(object, "caller_number", callout->caller_number);
  ws_json_add_text(object, "state", ws_state_id(ws_callout_get_state(callout)));
  ws_json_add_text(object, "message", message);
  json_object_object_add(object, "alarms", alarms);
  return object;
}

void
ws_json_add_time(json_object *object, const char *key, gint64 utc)
{
  g_autofree char *time = utc != 0 ? ws_format_timestamp(utc) : NULL;
  ws_json_add_text(object, key, time);
}
