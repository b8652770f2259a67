/* The one-line diagram of a transfer switch: two sources, the switch and the load. Only live
 * points are shown; the rest is drawn dead, and the switch has no position. */
#pragma once

#include "app/panels/drawing.h"
#include "model/reading.h"

#define WS_TYPE_MIMIC (ws_mimic_get_type())
G_DECLARE_FINAL_TYPE(WsMimic, ws_mimic, WS, MIMIC, WsDrawing)

WsMimic *ws_mimic_new(WsBox box);
void ws_mimic_update(WsMimic *self, const WsReading *reading);
