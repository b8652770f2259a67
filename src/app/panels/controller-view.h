/* One controller: its front panel, with its faults and measured values beside it.
 *
 * Signal "command" (const char *name): the operator pressed the key of that command. The view
 * sends nothing itself, and shows a change only when a reading does. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

#define WS_TYPE_CONTROLLER_VIEW (ws_controller_view_get_type())
G_DECLARE_FINAL_TYPE(WsControllerView, ws_controller_view, WS, CONTROLLER_VIEW, GtkWidget)

/* `type` as in the site list. A type with no front panel shows its faults and values alone. */
GtkWidget *ws_controller_view_new(const char *type);

/* NULL before the first reading. The view keeps a reference, and counts a stale one's age. */
void ws_controller_view_set_reading(WsControllerView *self, WsReading *reading);

/* TRUE until it is set. */
void ws_controller_view_set_connected(WsControllerView *self, gboolean connected);

/* Whether the keys can be pressed: the site is connected and the operator may command. */
void ws_controller_view_set_operable(WsControllerView *self, gboolean operable);
