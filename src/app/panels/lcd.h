/* The glass of a backlit LCD of two lines of 16 characters. */
#pragma once

#include "app/panels/drawing.h"
#include "model/reading.h"

#define WS_TYPE_LCD (ws_lcd_get_type())
G_DECLARE_FINAL_TYPE(WsLcd, ws_lcd, WS, LCD, WsDrawing)

WsLcd *ws_lcd_new(WsBox box);

/* The backlight is on while the reading is live. A line that is not live is faint. */
void ws_lcd_update(WsLcd *self, const WsReading *reading);
