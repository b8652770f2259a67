/* The bar that narrows down the events.
 *
 * Signal "changed": the operator has changed it. */
#pragma once

#include "app/window.h"
#include "records/journal.h"

#define WS_TYPE_EVENT_FILTER (ws_event_filter_get_type())
G_DECLARE_FINAL_TYPE(WsEventFilter, ws_event_filter, WS, EVENT_FILTER, GtkBox)

void ws_event_filter_start(WsEventFilter *self, WsWindow *window);

/* Reads the sites and controllers again. */
void ws_event_filter_refresh(WsEventFilter *self);

void ws_event_filter_focus_search(WsEventFilter *self);

/* Its texts are good until the next change, and a negative `from` counts back from now. Fails for
 * dates that make no period. */
gboolean ws_event_filter_get(WsEventFilter *self, WsEntryFilter *filter, GError **error);
