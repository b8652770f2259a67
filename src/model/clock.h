/* Time and timers, injected so that tests can advance them. All times are in microseconds.
 * A clock and its timers belong to one thread. */
#pragma once

#include <glib.h>

#define WS_MSEC G_TIME_SPAN_MILLISECOND
#define WS_SEC G_TIME_SPAN_SECOND

typedef struct WsClock WsClock;
typedef struct WsTimer WsTimer;
typedef void (*WsTimerFunc)(gpointer data);

/* Follows g_get_monotonic_time(), and fires its timers in `context`. */
WsClock *ws_clock_new(GMainContext *context);

/* Stands still until ws_clock_advance(). */
WsClock *ws_clock_new_manual(gint64 utc_start);

/* Free its timers first. */
void ws_clock_free(WsClock *self);

gint64 ws_clock_now(const WsClock *self);
gint64 ws_clock_utc(const WsClock *self);

/* Moves a manual clock on, firing each timer at its own time. */
void ws_clock_advance(WsClock *self, GTimeSpan span);

/* A timer fires once for each start, never from inside the call that starts it. Its function may
 * restart or free it. Timers due at the same time fire in the order they were started. */
WsTimer *ws_timer_new(WsClock *clock, WsTimerFunc func, gpointer data);
void ws_timer_free(WsTimer *self);
void ws_timer_start(WsTimer *self, GTimeSpan delay);
void ws_timer_start_at(WsTimer *self, gint64 due);
void ws_timer_stop(WsTimer *self);
gboolean ws_timer_is_running(const WsTimer *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsClock, ws_clock_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsTimer, ws_timer_free)
