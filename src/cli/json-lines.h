/* The objects that --json prints. docs/command-line.md describes them. */
#pragma once

#include "model/callout.h"
#include "sites/json-text.h"

json_object *ws_json_new_reading(const char *site, const WsReading *reading);
json_object *ws_json_new_callout(const WsCallout *callout);
json_object *ws_json_new_alarm(gint64 utc, const char *site, guint address, const WsFault *fault);

/* `site` may be NULL. */
json_object *ws_json_new_event(gint64 utc, const char *event, const char *site);

/* Leaves the key out if `text` is NULL. */
void ws_json_add_text(json_object *object, const char *key, const char *text);

/* Leaves the key out if `utc` is 0. */
void ws_json_add_time(json_object *object, const char *key, gint64 utc);
void ws_json_add_integer(json_object *object, const char *key, gint64 number);
void ws_json_add_flag(json_object *object, const char *key, gboolean flag);
