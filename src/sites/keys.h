/* Moves a struct to and from a JSON object, by a table with a row for each key. */
#pragma once

#include "sites/json-text.h"
#include "sites/place.h"

typedef enum {
  WS_KEY_TEXT,   /* char *; one of `choices`, if there are any */
  WS_KEY_FLAG,   /* gboolean */
  WS_KEY_NUMBER, /* guint, from `min` to `max` */
  WS_KEY_AMOUNT, /* double, above 0 and up to `max`; 0 stands for a key that is left out */
  WS_KEY_ENUM,   /* an enum, whose values index `choices` */
} WsKeyKind;

typedef enum {
  WS_KEY_OPTIONAL, /* and saved only if it differs from the default */
  WS_KEY_SHOWN,    /* optional, but always saved */
  WS_KEY_REQUIRED,
} WsKeyPresence;

/* A table ends with a row that has no name. */
typedef struct {
  const char *name;
  WsKeyKind kind;
  gsize offset;
  WsKeyPresence presence;
  guint min;
  guint max;
  const char *const *choices; /* ends with NULL */
} WsKey;

/* Reading removes each key from `object`, so that what is left is what this release does not know.
 * A member of `record` whose key is absent keeps its value. */
gboolean ws_keys_take(const WsKey *keys, json_object *object, gpointer record, const WsPlace *place,
                      GError **error);

/* Removes the object or array that `place` names. `child` stays NULL if there is none. */
gboolean ws_keys_take_child(json_object *object, const WsPlace *place, json_type type,
                            json_object **child, GError **error);

/* Replaces `extra` with the keys that are left. */
void ws_keys_take_extra(json_object *object, char **extra);

/* Fails unless `value` is of `type`, which is an object or an array. */
gboolean ws_keys_expect(json_object *value, json_type type, const WsPlace *place, GError **error);

void ws_keys_put(const WsKey *keys, json_object *object, gconstpointer record,
                 gconstpointer defaults);

/* Call it last: a key that `object` has already is not replaced. `extra` may be NULL. */
void ws_keys_put_extra(json_object *object, const char *extra);

/* Adds the name of each key in `extra` to a set that frees its strings. */
void ws_keys_collect_extra(const char *extra, GHashTable *names);
