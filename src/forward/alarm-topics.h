/* Keeps the retained alarm list on the broker the same as ours. */
#pragma once

#include "forward/mqtt-client.h"
#include "records/alarm.h"

typedef struct WsAlarmTopics WsAlarmTopics;

/* `retained` is the spool's set of topics. One is added before it is published, and removed when
 * the broker has confirmed that it is empty. Both arguments must outlast it. */
WsAlarmTopics *ws_alarm_topics_new(const char *prefix, GHashTable *retained);
void ws_alarm_topics_free(WsAlarmTopics *self);

void ws_alarm_topics_set(WsAlarmTopics *self, WsAlarm *alarm);

/* The whole list is about to be set again. */
void ws_alarm_topics_forget(WsAlarmTopics *self);

/* The list is complete: any other topic that may be retained is to be emptied. */
void ws_alarm_topics_sweep(WsAlarmTopics *self);

/* For a new connection: all is to be published again. */
void ws_alarm_topics_reset(WsAlarmTopics *self);

void ws_alarm_topics_publish(WsAlarmTopics *self, WsMqttClient *client);

/* FALSE if `id` is not one of its messages. An alarm that was not `taken` waits for a reset. */
gboolean ws_alarm_topics_answer(WsAlarmTopics *self, int id, gboolean taken);

/* Whether the broker has answered all that there is to publish. */
gboolean ws_alarm_topics_are_settled(const WsAlarmTopics *self);
