/* The Line Monitor. The engine traces its lines for as long as this window is open. */
#pragma once

#include "app/window.h"

#define WS_TYPE_MONITOR_WINDOW (ws_monitor_window_get_type())
G_DECLARE_FINAL_TYPE(WsMonitorWindow, ws_monitor_window, WS, MONITOR_WINDOW, AdwWindow)

/* Present it at once. It closes with `parent`, and when another list is opened. */
WsMonitorWindow *ws_monitor_window_new(WsWindow *parent, WsDocument *document, WsLiveSites *live);
