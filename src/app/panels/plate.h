/* The parts of a faceplate that never change: its bezel, its fixings and its printing. */
#pragma once

#include "app/panels/design.h"
#include "app/panels/drawing.h"

#define WS_TYPE_PLATE (ws_plate_get_type())
G_DECLARE_FINAL_TYPE(WsPlate, ws_plate, WS, PLATE, WsDrawing)

WsPlate *ws_plate_new(const WsDesign *design);
