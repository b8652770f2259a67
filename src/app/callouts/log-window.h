/* The Auto Answer window: the latest calls, newest first.
 *
 * Signal "show-site" (WsCallRecord *call). */
#pragma once

#include <adwaita.h>

#include "app/callouts/call-record.h"
#include "app/document.h"

#define WS_MOST_CALLS_LISTED 200

#define WS_TYPE_LOG_WINDOW (ws_log_window_get_type())
G_DECLARE_FINAL_TYPE(WsLogWindow, ws_log_window, WS, LOG_WINDOW, AdwWindow)

/* Starts to read the log file of the document's list, unless that is the demo's. */
WsLogWindow *ws_log_window_new(WsDocument *document);

/* A call that is listed already is not listed again. */
void ws_log_window_add(WsLogWindow *self, WsCallRecord *call);
