/* An indicator lamp. Only a live point can light it. */
#pragma once

#include "app/panels/design.h"
#include "app/panels/drawing.h"
#include "model/reading.h"

#define WS_TYPE_LAMP (ws_lamp_get_type())
G_DECLARE_FINAL_TYPE(WsLamp, ws_lamp, WS, LAMP, WsDrawing)

/* The lamp with its glow. */
WsBox ws_lamp_get_extent(const WsLampDesign *design);

WsLamp *ws_lamp_new(const WsLampDesign *design);
void ws_lamp_update(WsLamp *self, const WsReading *reading);
