/* A state as a shape, so that colour is never the only sign: a tick in a circle, a triangle for an
 * alarm, an octagon for a shutdown, a struck-out circle for no answer. CSS gives size and colour.
 */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

#define WS_TYPE_MARK (ws_mark_get_type())
G_DECLARE_FINAL_TYPE(WsMark, ws_mark, WS, MARK, GtkWidget)

GtkWidget *ws_mark_new(void);
void ws_mark_set(WsMark *self, WsState state);
