/* One entry in the list of events, or the list's headings. */
#pragma once

#include <gtk/gtk.h>

#include "records/entry.h"

#define WS_TYPE_EVENT_ROW (ws_event_row_get_type())
G_DECLARE_FINAL_TYPE(WsEventRow, ws_event_row, WS, EVENT_ROW, GtkBox)

void ws_event_row_show(WsEventRow *self, const WsEntry *entry, GTimeZone *zone);
void ws_event_row_show_headings(WsEventRow *self);
