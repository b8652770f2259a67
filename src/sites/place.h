/* Where a value stands in a site list, so that a message can name it. */
#pragma once

#include <glib.h>

/* A chain on the stack, from the value up to the file. */
typedef struct WsPlace {
  const struct WsPlace *parent; /* NULL for the file itself */
  const char *key;              /* NULL for an item of an array */
  guint index;
  const char *label; /* the name of the file, or of the site that stands here; else NULL */
} WsPlace;

/* Sets a WS_ERROR_INVALID about `key` in the object at `place`, or about `place` itself if `key` is
 * NULL. If the file has no name, the message is the problem alone. Returns FALSE. */
gboolean ws_place_fail(const WsPlace *place, const char *key, GError **error, const char *format,
                       ...) G_GNUC_PRINTF(4, 5);

/* Text from a file, made printable and short enough for a message. */
char *ws_text_excerpt(const char *text);
