/* One site in the fleet view. A row that has been given no site is the line of headings. */
#pragma once

#include "app/fleet/roster.h"
#include "app/state-icon.h"

#define WS_TYPE_FLEET_ROW (ws_fleet_row_get_type())
G_DECLARE_FINAL_TYPE(WsFleetRow, ws_fleet_row, WS, FLEET_ROW, GtkBox)

/* Redraws only what has changed. */
void ws_fleet_row_show(WsFleetRow *self, const WsFleetSite *item, WsLiveSites *live);

WsStateLook ws_rank_look(WsRank rank);
