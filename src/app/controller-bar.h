/* List, and a button with a status dot for each controller. They activate win.show. */
#pragma once

#include <adwaita.h>

#include "model/reading.h"
#include "sites/site.h"

#define WS_TYPE_CONTROLLER_BAR (ws_controller_bar_get_type())
G_DECLARE_FINAL_TYPE(WsControllerBar, ws_controller_bar, WS, CONTROLLER_BAR, AdwBin)

void ws_controller_bar_set_controllers(WsControllerBar *self, const GPtrArray *controllers);

/* `reading` may be NULL. */
void ws_controller_bar_set_reading(WsControllerBar *self, guint address, const WsReading *reading,
                                   gboolean connected);
