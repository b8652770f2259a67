/* A controller's measured values: set out in tables for the types that have a front panel, and as
 * a plain list of every point for the others. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

#define WS_TYPE_SHEETS (ws_sheets_get_type())
G_DECLARE_FINAL_TYPE(WsSheets, ws_sheets, WS, SHEETS, GtkBox)

GtkWidget *ws_sheets_new(const char *type);
void ws_sheets_update(WsSheets *self, const WsReading *reading);
