/* The foot of the window: a passing message, the state of the connection, the access level. */
#pragma once

#include <adwaita.h>

#include "app/live-sites.h"

#define WS_TYPE_STATUS_BAR (ws_status_bar_get_type())
G_DECLARE_FINAL_TYPE(WsStatusBar, ws_status_bar, WS, STATUS_BAR, AdwBin)

/* Plain text, shown for some seconds. NULL clears it. */
void ws_status_bar_say(WsStatusBar *self, const char *message);

/* `site` may be NULL while idle. */
void ws_status_bar_set_link(WsStatusBar *self, WsLink link, const char *site);

/* In the fleet view, that all sites are watched takes the place of the one site's connection. */
void ws_status_bar_set_watching(WsStatusBar *self, gboolean watching_all, gboolean in_fleet);

/* Adds a widget between the message and the state of the connection. */
void ws_status_bar_add(WsStatusBar *self, GtkWidget *widget);

void ws_status_bar_set_access(WsStatusBar *self, WsAccess access, gboolean locked);
