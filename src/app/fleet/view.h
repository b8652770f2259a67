/* The fleet view: every site of the open list, worst first. It does no work while it is hidden.
 *
 * Signal "open" (const char *site, guint address): the operator has chosen a site. The address is
 * that of the controller that needs attention, or 0. */
#pragma once

#include <adwaita.h>

#include "app/document.h"
#include "app/live-sites.h"

#define WS_TYPE_FLEET_VIEW (ws_fleet_view_get_type())
G_DECLARE_FINAL_TYPE(WsFleetView, ws_fleet_view, WS, FLEET_VIEW, AdwBin)

GtkWidget *ws_fleet_view_new(WsDocument *document, WsLiveSites *live);

/* Gives the keyboard to the search, and selects what it holds. */
void ws_fleet_view_focus_search(WsFleetView *self);
