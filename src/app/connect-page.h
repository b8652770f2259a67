/* An attempt to connect: its steps while it lasts, and the cause and the cures if it fails. */
#pragma once

#include <adwaita.h>

#include "app/live-sites.h"

#define WS_TYPE_CONNECT_PAGE (ws_connect_page_get_type())
G_DECLARE_FINAL_TYPE(WsConnectPage, ws_connect_page, WS, CONNECT_PAGE, AdwBin)

/* `site` is connecting or has failed. */
void ws_connect_page_show(WsConnectPage *self, const char *name, const WsLiveSite *site);
