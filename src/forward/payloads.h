/* The JSON of each MQTT message. docs/forwarding.md lists the keys, and receivers rely on them.
 * Times are UTC microseconds. `publisher` is the last level of the sender's status topic. */
#pragma once

#include "records/alarm.h"

/* `state` is "online", "stopped" or "lost". A `time` of 0 is null. */
char *ws_payload_for_status(const char *state, gint64 time);

/* `valid_until` is 0 for a reading that is not live. */
char *ws_payload_for_state(const char *site, const WsReading *reading, gint64 valid_until,
                           const char *publisher);
char *ws_payload_for_point(const WsPoint *point, gint64 valid_until, const char *publisher);
char *ws_payload_for_alarm(const WsAlarm *alarm);

/* Each of these gets an id of its own. */
char *ws_payload_for_event(gint64 time, const WsAlarmChange *change, const char *publisher);
char *ws_payload_for_dropped(gint64 time, guint count);
char *ws_payload_for_test(gint64 time);
