/* A piece of a faceplate. It draws in the faceplate's own units, whatever its size on screen, and
 * is rasterised at the screen's resolution only when it is resized or queued for drawing. */
#pragma once

#include <gtk/gtk.h>

#include "app/panels/paint.h"

#define WS_TYPE_DRAWING (ws_drawing_get_type())
G_DECLARE_DERIVABLE_TYPE(WsDrawing, ws_drawing, WS, DRAWING, GtkWidget)

struct _WsDrawingClass {
  GtkWidgetClass parent_class;
  void (*draw)(WsDrawing *self, cairo_t *cr, WsBox box);
};

/* An instance of the subclass `type` that covers `box`. `name` is for screen readers; NULL makes
 * it mere decoration. */
gpointer ws_drawing_new(GType type, WsBox box, const char *name);
