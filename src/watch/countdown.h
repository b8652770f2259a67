/* The time left until a call hangs itself up: the hold after a callout, or the limit on an idle
 * call. Each change is told as WS_EVENT_COUNTDOWN. */
#pragma once

#include "watch/host.h"

typedef struct WsCountdown WsCountdown;

/* `reason` is a sentence for the operator. */
typedef void (*WsTimeUpFunc)(const char *reason, gpointer data);

/* It borrows the site. An `idle_limit` of 0 is none. */
WsCountdown *ws_countdown_new(const WsHost *host, const WsSite *site, GTimeSpan idle_limit,
                              WsTimeUpFunc time_up, gpointer data);
void ws_countdown_free(WsCountdown *self);

/* An incoming call is held from its start, and counts as idle only once the operator has taken it
 * over. */
void ws_countdown_set_held(WsCountdown *self, gboolean held);

/* Each of these two does nothing for the other kind of call. */
void ws_countdown_start_hold(WsCountdown *self, GTimeSpan hold);
void ws_countdown_restart_idle_time(WsCountdown *self);

void ws_countdown_stop(WsCountdown *self);
