/* A controller's status dot: a colour, backed by a shape and a word. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

typedef struct {
  const char *icon;
  const char *style; /* a CSS class */
  const char *word;  /* translated */
} WsStateLook;

WsStateLook ws_state_look_of(WsState state);

/* `reading` is NULL if there has been none. Nothing looks live unless the site is `connected`. */
WsStateLook ws_state_look(const WsReading *reading, gboolean connected);

/* Does nothing, and so redraws nothing, if the image has that look already. */
void ws_state_icon_set(GtkImage *image, const WsStateLook *look);
