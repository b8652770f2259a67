/* Writes records on a thread of its own, so that the wire never waits for the disk. */
#pragma once

#include "watch/event.h"

typedef struct WsRecorder WsRecorder;

/* `failed` gets a WS_EVENT_WARNING, on the recorder's thread. */
WsRecorder *ws_recorder_new(WsEventFunc failed, gpointer data);

/* Waits until all is written. */
void ws_recorder_free(WsRecorder *self);

void ws_recorder_log_callout(WsRecorder *self, const char *log_file, WsCallout *callout);
