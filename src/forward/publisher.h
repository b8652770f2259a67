/* Keeps a broker told of the alarms, the readings and that we are alive, through any loss of the
 * connection. It belongs to the thread that runs its main context, and blocks on the disk. */
#pragma once

#include "forward/forwarder.h"

typedef struct WsPublisher WsPublisher;

/* It expects the alarm list. */
WsPublisher *ws_publisher_new(const WsRecordSettings *settings, GMainContext *context,
                              WsForwardTroubleFunc trouble, gpointer data);

/* Whether these settings would make the same publisher. */
gboolean ws_publisher_fits(const WsPublisher *self, const WsRecordSettings *settings);

/* Each alarm in the list is about to come again. Those that do not are taken off the broker. */
void ws_publisher_expect_alarm_list(WsPublisher *self);

void ws_publisher_alarm(WsPublisher *self, gint64 time, const WsAlarmChange *change);
void ws_publisher_reading(WsPublisher *self, const char *site, WsReading *reading);

/* Runs the context for a few seconds at most, to send what is left and to take leave. */
void ws_publisher_free(WsPublisher *self);
