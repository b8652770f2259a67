/* Runs a publisher on a thread of its own. Each call but the last copies its arguments and returns
 * at once. */
#pragma once

#include "forward/forwarder.h"

typedef struct WsPublisherThread WsPublisherThread;

WsPublisherThread *ws_publisher_thread_new(WsForwardTroubleFunc trouble, gpointer data);

/* NULL stops the publishing. */
void ws_publisher_thread_configure(WsPublisherThread *self, const WsRecordSettings *settings);
void ws_publisher_thread_alarm(WsPublisherThread *self, gint64 time, const WsAlarmChange *change);
void ws_publisher_thread_reading(WsPublisherThread *self, const char *site, WsReading *reading);

/* Waits a few seconds at worst. */
void ws_publisher_thread_free(WsPublisherThread *self);
