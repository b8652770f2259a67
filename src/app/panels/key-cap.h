/* The picture of a key. */
#pragma once

#include "app/panels/design.h"
#include "app/panels/drawing.h"

typedef enum {
  WS_CAP_RAISED,
  WS_CAP_HOVERED,
  WS_CAP_PRESSED,
  WS_CAP_DISABLED,
} WsCapLook;

#define WS_TYPE_KEY_CAP (ws_key_cap_get_type())
G_DECLARE_FINAL_TYPE(WsKeyCap, ws_key_cap, WS, KEY_CAP, WsDrawing)

WsKeyCap *ws_key_cap_new(const WsKeyDesign *design);
void ws_key_cap_set_look(WsKeyCap *self, WsCapLook look);
