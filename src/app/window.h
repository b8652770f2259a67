/* The main window. It shows the models that it is given, and owns neither's data. */
#pragma once

#include <adwaita.h>

#include "app/document.h"
#include "app/live-sites.h"

#define WS_TYPE_WINDOW (ws_window_get_type())
G_DECLARE_FINAL_TYPE(WsWindow, ws_window, WS, WINDOW, AdwApplicationWindow)

WsWindow *ws_window_new(GtkApplication *application, WsDocument *document, WsLiveSites *live,
                        GSettings *settings);

/* Both ask about unsaved changes first. `path_after`, if not NULL, opens on leaving the demo. */
void ws_window_open(WsWindow *self, const char *path);
void ws_window_start_demo(WsWindow *self, const char *path_after);
