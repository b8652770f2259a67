/* Answers the list's modem and prints the calls, for `answer` and between the rounds of `watch`. */
#pragma once

#include "cli/session.h"
#include "cli/watch-log.h"

typedef struct WsAnswering WsAnswering;

/* Starts. It stops by itself after so many `calls`, unless that is 0, and if the modem fails at the
 * start, unless `keep_trying`. */
WsAnswering *ws_answering_new(WsCliSession *session, WsWatchLog *log, guint calls,
                              gboolean keep_trying);
void ws_answering_free(WsAnswering *self);

/* Takes each event that is `incoming` or has no site. */
void ws_answering_follow(WsAnswering *self, const WsEvent *event);

/* A site that has just called gets a few seconds more to be read. */
void ws_answering_stop(WsAnswering *self);

/* It has stopped, and the last call has been printed and hung up. */
gboolean ws_answering_is_over(const WsAnswering *self);

guint ws_answering_count_calls(const WsAnswering *self);
WsExitStatus ws_answering_get_status(const WsAnswering *self);
