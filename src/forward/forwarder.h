/* Passes alarms and readings on to the operator's program and to an MQTT broker. The engine's
 * thread makes these calls, so none of them blocks but the last. */
#pragma once

#include "forward/settings.h"
#include "records/alarm.h"

typedef struct WsForwarder WsForwarder;

/* May be called on any thread. `what` is static: "program" or "broker". `problem` is a sentence,
 * or NULL once that works again. */
typedef void (*WsForwardTroubleFunc)(const char *what, const char *problem, gpointer data);

/* It forwards nothing until it has settings. */
WsForwarder *ws_forwarder_new(WsForwardTroubleFunc trouble, gpointer data);

/* For a program that ends at once, before its settings. It leaves its alarm events for the next
 * program that publishes, and at its end waits for the operator's program to the time limit. */
void ws_forwarder_set_brief(WsForwarder *self, gboolean brief);

/* NULL turns all off. After this call, each alarm in the list comes again, with no `what`. */
void ws_forwarder_configure(WsForwarder *self, const WsRecordSettings *settings);

/* `time` is UTC microseconds. The change is in the journal already, if that works. */
void ws_forwarder_alarm(WsForwarder *self, gint64 time, const WsAlarmChange *change);

/* Each reading, live or not. */
void ws_forwarder_reading(WsForwarder *self, const char *site, WsReading *reading);

/* Gives what is under way a few seconds to finish. */
void ws_forwarder_free(WsForwarder *self);
