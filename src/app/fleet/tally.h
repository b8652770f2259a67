/* The fleet view's line of counts. */
#pragma once

#include <gtk/gtk.h>

#include "app/fleet/roster.h"

#define WS_TYPE_FLEET_TALLY (ws_fleet_tally_get_type())
G_DECLARE_FINAL_TYPE(WsFleetTally, ws_fleet_tally, WS, FLEET_TALLY, GtkBox)

void ws_fleet_tally_show(WsFleetTally *self, const WsFleetCounts *counts);
