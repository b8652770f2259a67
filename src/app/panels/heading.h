/* A controller's state, mode and status. When it does not answer, also why, and for how long. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

#define WS_TYPE_HEADING (ws_heading_get_type())
G_DECLARE_FINAL_TYPE(WsHeading, ws_heading, WS, HEADING, GtkBox)

GtkWidget *ws_heading_new(void);

/* `expected` says that a first reading is on its way. Unless the site is `connected`, a controller
 * is not said to have failed to answer. */
void ws_heading_update(WsHeading *self, const WsReading *reading, gboolean expected,
                       gboolean connected);
