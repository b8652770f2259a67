/* One line of the list view. Made with no controller, it is the line of headings. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"
#include "sites/site.h"

#define WS_TYPE_CONTROLLER_ROW (ws_controller_row_get_type())
G_DECLARE_FINAL_TYPE(WsControllerRow, ws_controller_row, WS, CONTROLLER_ROW, GtkListBoxRow)

GtkWidget *ws_controller_row_new(const WsController *controller);

/* `reading` may be NULL. The row counts the age of one that is not live. */
void ws_controller_row_set_reading(WsControllerRow *self, const WsReading *reading,
                                   gboolean connected);
