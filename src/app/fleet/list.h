/* The fleet view's rows. The list's items are places, not sites, so that a new order costs nothing
 * and scrolls nothing. Only the places in sight are filled in.
 *
 * Signal "chosen" (guint position): a row has been clicked, or Enter pressed on it.
 * Signal "laid-out": its height, or that of its rows, may have changed. */
#pragma once

#include <adwaita.h>

#include "app/fleet/roster.h"

#define WS_TYPE_FLEET_LIST (ws_fleet_list_get_type())
G_DECLARE_FINAL_TYPE(WsFleetList, ws_fleet_list, WS, FLEET_LIST, AdwBin)

/* Both must outlive the list. */
void ws_fleet_list_set_roster(WsFleetList *self, WsRoster *roster, WsLiveSites *live);

/* Shows the roster as it now is. Call it before the next click can come, once that has changed. */
void ws_fleet_list_refresh(WsFleetList *self);

/* GTK_INVALID_LIST_POSITION if no row has the keyboard. */
guint ws_fleet_list_get_focus(WsFleetList *self);
void ws_fleet_list_set_focus(WsFleetList *self, guint position);
void ws_fleet_list_scroll_to_top(WsFleetList *self);
