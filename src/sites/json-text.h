/* JSON text that is read without loss. Left to itself json-c keeps only the last of two equal keys,
 * cuts a key at an escaped NUL, rounds large integers, and takes some things that are not JSON. */
#pragma once

#include <glib.h>
#include <json.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_object, json_object_put)

/* Parses UTF-8 `text`, which must hold one object. Errors are WS_ERROR_INVALID, and give `name` and
 * the line. If the object could be built, but not faithfully, it is returned and `flaw` is set:
 * look at it only to choose a better message. */
json_object *ws_json_parse(const char *text, const char *name, GError **flaw, GError **error);

/* Good until `value` changes or is freed. */
const char *ws_json_format_line(json_object *value);
const char *ws_json_format_indented(json_object *value);
