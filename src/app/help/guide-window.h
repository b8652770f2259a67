/* The operator's guide: contents and search beside the page. */
#pragma once

#include <adwaita.h>

#define WS_TYPE_GUIDE_WINDOW (ws_guide_window_get_type())
G_DECLARE_FINAL_TYPE(WsGuideWindow, ws_guide_window, WS, GUIDE_WINDOW, AdwWindow)

GtkWindow *ws_guide_window_new(void);
