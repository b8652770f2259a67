/* What the window shows while no site list is open. Its buttons are the window's actions. */
#pragma once

#include <adwaita.h>

#define WS_TYPE_START_PAGE (ws_start_page_get_type())
G_DECLARE_FINAL_TYPE(WsStartPage, ws_start_page, WS, START_PAGE, AdwBin)

void ws_start_page_set_recent(WsStartPage *self, char **paths);
