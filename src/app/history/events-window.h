/* The journal's entries, for the operator who wants to know what happened.
 *
 * Signal "show-trend" (const WsEntry *entry). */
#pragma once

#include "app/window.h"

#define WS_TYPE_EVENTS_WINDOW (ws_events_window_get_type())
G_DECLARE_FINAL_TYPE(WsEventsWindow, ws_events_window, WS, EVENTS_WINDOW, AdwWindow)

/* Destroy it before `window`. `subtitle` may be empty. */
WsEventsWindow *ws_events_window_new(WsWindow *window, const char *subtitle);

/* The journal has changed. */
void ws_events_window_refresh(WsEventsWindow *self);
