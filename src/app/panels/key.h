/* A key of a faceplate: a button that is clicked once for each press, however long it is held. */
#pragma once

#include <gtk/gtk.h>

#include "app/panels/design.h"

#define WS_TYPE_KEY (ws_key_get_type())
G_DECLARE_FINAL_TYPE(WsKey, ws_key, WS, KEY, GtkButton)

WsKey *ws_key_new(const WsKeyDesign *design);
const WsKeyDesign *ws_key_get_design(WsKey *self);
