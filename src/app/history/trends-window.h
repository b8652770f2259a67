/* Numeric points against time. */
#pragma once

#include "app/window.h"
#include "records/journal.h"

#define WS_TYPE_TRENDS_WINDOW (ws_trends_window_get_type())
G_DECLARE_FINAL_TYPE(WsTrendsWindow, ws_trends_window, WS, TRENDS_WINDOW, AdwWindow)

/* Destroy it before `window`. `subtitle` may be empty. */
WsTrendsWindow *ws_trends_window_new(WsWindow *window, const char *subtitle);

/* Starts afresh with the controller's usual points. With a NULL site or an address of 0, it takes
 * the first that the journal has. */
void ws_trends_window_show_controller(WsTrendsWindow *self, const WsKnownController *place);

/* The same for the entry's controller, around its time. */
void ws_trends_window_show_entry(WsTrendsWindow *self, const WsEntry *entry);

/* The journal has changed. */
void ws_trends_window_refresh(WsTrendsWindow *self);
