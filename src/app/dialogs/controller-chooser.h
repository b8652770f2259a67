/* Asks which of a site's controllers is meant. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "sites/site.h"

#define WS_TYPE_CONTROLLER_CHOOSER (ws_controller_chooser_get_type())
G_DECLARE_FINAL_TYPE(WsControllerChooser, ws_controller_chooser, WS, CONTROLLER_CHOOSER,
                     WsFormDialog)

/* `controllers` is not empty. The one at `address` starts selected, or else the first. */
WsControllerChooser *ws_controller_chooser_new(const char *title, const GPtrArray *controllers,
                                               guint address);

guint ws_controller_chooser_get_address(WsControllerChooser *self);
