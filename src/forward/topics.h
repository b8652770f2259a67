/* The names of the MQTT topics. docs/forwarding.md lists them, and receivers rely on them. */
#pragma once

#include "records/alarm.h"

/* Valid UTF-8 without the control characters and non-characters that MQTT forbids. */
gboolean ws_topic_is_plain_text(const char *text);
gboolean ws_topic_is_prefix(const char *text);

/* Any bytes as one level. No two texts give the same. */
char *ws_topic_escape(const char *text);

char *ws_topic_for_status(const char *prefix, const char *publisher);
char *ws_topic_for_events(const char *prefix);
char *ws_topic_for_test(const char *prefix);
char *ws_topic_for_alarm(const char *prefix, const WsAlarm *alarm);
char *ws_topic_for_state(const char *prefix, const char *site, guint address);
char *ws_topic_for_point(const char *prefix, const char *site, guint address, const char *name);
