/* Writes the auto-answer log on a thread of its own, so that the wire never waits for the disk. */
#pragma once

#include "watch/event.h"

typedef struct WsCalloutLogger WsCalloutLogger;

/* `failed` gets a WS_EVENT_WARNING, on the logger's thread. */
WsCalloutLogger *ws_callout_logger_new(WsEventFunc failed, gpointer data);

/* Waits until all is written. */
void ws_callout_logger_free(WsCalloutLogger *self);

void ws_callout_logger_append(WsCalloutLogger *self, const char *log_file, WsCallout *callout);
