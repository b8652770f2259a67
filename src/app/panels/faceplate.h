/* A controller's front panel. It scales as a whole, and keeps its shape.
 *
 * Signal "command" (const char *name): a key was pressed. */
#pragma once

#include <gtk/gtk.h>

#include "app/panels/design.h"
#include "model/reading.h"

#define WS_TYPE_FACEPLATE (ws_faceplate_get_type())
G_DECLARE_FINAL_TYPE(WsFaceplate, ws_faceplate, WS, FACEPLATE, GtkWidget)

GtkWidget *ws_faceplate_new(const WsDesign *design);

/* Without a live reading, only the emergency stop can be operable. */
void ws_faceplate_update(WsFaceplate *self, const WsReading *reading, gboolean operable);
