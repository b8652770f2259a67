/* The reports from the journal, as the pages that would be printed. It closes with its list. */
#pragma once

#include "app/window.h"

#define WS_TYPE_REPORTS_WINDOW (ws_reports_window_get_type())
G_DECLARE_FINAL_TYPE(WsReportsWindow, ws_reports_window, WS, REPORTS_WINDOW, AdwWindow)

/* A list must be open. `site` is chosen at first; NULL chooses all. */
WsReportsWindow *ws_reports_window_new(WsWindow *parent, const char *site);

/* Makes the report afresh, up to the present. */
void ws_reports_window_refresh(WsReportsWindow *self);
