/* What `watch` and `answer` print: a line for each reading and each event, as a table or as JSON.
 */
#pragma once

#include "watch/event.h"

typedef struct WsWatchLog WsWatchLog;

WsWatchLog *ws_watch_log_new(gboolean json);
void ws_watch_log_free(WsWatchLog *self);

/* Call it for each site before anything is printed, so that the columns do not move. */
void ws_watch_log_expect_site(WsWatchLog *self, const char *site);

void ws_watch_log_reading(WsWatchLog *self, const WsEvent *event);
void ws_watch_log_callout(WsWatchLog *self, const WsCallout *callout);

/* Only as JSON: the table's line for a reading names its alarms. */
void ws_watch_log_alarm(WsWatchLog *self, const WsEvent *event);

/* For WS_SITE_RESTING. */
void ws_watch_log_rest(WsWatchLog *self, const WsEvent *event);

/* `id` names the event for scripts. */
void ws_watch_log_event(WsWatchLog *self, const WsEvent *event, const char *id,
                        const char *message);
