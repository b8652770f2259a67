/* Keeps each controller's retained state and points up to date on the broker. */
#pragma once

#include "forward/mqtt-client.h"
#include "model/reading.h"

typedef struct WsControllerTopics WsControllerTopics;

/* Both arguments must outlast it. */
WsControllerTopics *ws_controller_topics_new(const WsBrokerSettings *broker, const char *publisher);
void ws_controller_topics_free(WsControllerTopics *self);

void ws_controller_topics_set(WsControllerTopics *self, const char *site, WsReading *reading);

/* For a new connection: all is to be published again. */
void ws_controller_topics_reset(WsControllerTopics *self);

/* For the end: each live reading goes stale. */
void ws_controller_topics_stop(WsControllerTopics *self);

/* Publishes what is due. Returns the monotonic time at which to call it again, or 0 if nothing
 * waits. */
gint64 ws_controller_topics_publish(WsControllerTopics *self, WsMqttClient *client);
