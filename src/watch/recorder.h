/* Stands between the station and the front end. Each event is recorded and then passed on, in
 * order; one that must be on the disk first is held until it is, but never for long. The calls mean
 * what their namesakes in engine.h do. */
#pragma once

#include "forward/settings.h"
#include "model/clock.h"
#include "records/entry.h"
#include "sites/access.h"
#include "watch/event.h"
#include "watch/orders.h"

typedef struct WsRecorder WsRecorder;

/* `pass_on` takes over each event. Trouble with forwarding reaches it on any thread. */
WsRecorder *ws_recorder_new(WsClock *clock, void (*pass_on)(WsEvent *event, gpointer data),
                            gpointer data);

/* Waits until all is written. */
void ws_recorder_free(WsRecorder *self);

void ws_recorder_follow(WsRecorder *self, const WsEvent *event);

void ws_recorder_record(WsRecorder *self, const char *path, WsRecordFlags flags);
void ws_recorder_set_access(WsRecorder *self, WsAccess access);
void ws_recorder_set_settings(WsRecorder *self, const WsRecordSettings *settings);
void ws_recorder_note(WsRecorder *self, const WsEntry *entry);
void ws_recorder_handle_alarms(WsRecorder *self, const WsAlarmOrder *order);
void ws_recorder_rename_site(WsRecorder *self, const char *site, const char *new_name);
