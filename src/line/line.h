/* Bytes in and out, whatever carries them. Nothing here blocks. */
#pragma once

#include <glib.h>

typedef struct WsLine WsLine;

/* Called from the main loop, never from inside a call on the line. Do not free the line in them. */
typedef struct {
  void (*received)(const guint8 *bytes, gsize length, gpointer data);
  void (*lost)(const GError *error, gpointer data); /* once; nothing is received afterwards */
  void (*opened)(gpointer data);                    /* only for a line that was `opening` */
} WsLineListener;

typedef struct {
  void (*write)(WsLine *self, const guint8 *bytes, gsize length);
  gboolean (*set_dtr)(WsLine *self, gboolean raised); /* NULL if there is no such pin */
  void (*free)(WsLine *self);
} WsLineClass;

/* The first member of each kind of line. */
struct WsLine {
  const WsLineClass *klass;
  const WsLineListener *listener;
  gpointer listener_data;
  gboolean opening; /* not to be written to until it has been opened */
};

/* With a NULL listener, what arrives is dropped. */
void ws_line_listen(WsLine *self, const WsLineListener *listener, gpointer data);

/* Sends now or never: bytes that cannot leave at once lose the line, so that no old command waits
 * in a buffer. */
void ws_line_write(WsLine *self, const guint8 *bytes, gsize length);

/* FALSE if the line has no DTR. */
gboolean ws_line_set_dtr(WsLine *self, gboolean raised);

void ws_line_free(WsLine *self);

/* For the kinds of line. */
void ws_line_emit_received(WsLine *self, const guint8 *bytes, gsize length);
void ws_line_emit_opened(WsLine *self);
void ws_line_emit_lost(WsLine *self, const GError *error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsLine, ws_line_free)
