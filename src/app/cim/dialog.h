/* CIM Properties, for the site in view. It starts to read at once. Show it with
 * ws_dialog_present(), and pass it each WS_EVENT_SETTINGS.
 *
 * Signal "writing" (guint id): it has ordered a change, and may be closed before the outcome. */
#pragma once

#include "app/window-private.h"

#define WS_TYPE_CIM_DIALOG (ws_cim_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsCimDialog, ws_cim_dialog, WS, CIM_DIALOG, AdwWindow)

WsCimDialog *ws_cim_dialog_new(WsWindow *window);

/* FALSE unless the operator has been shown the outcome here. */
gboolean ws_cim_dialog_take_event(WsCimDialog *self, const WsEvent *event);
