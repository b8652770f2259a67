/* Times how long a load lasted, from readings that leave the time between them unknown.
 * Private to reports/. */
#pragma once

#include "reports/spells.h"

/* Readings further apart than this say nothing of the time between them. */
#define WS_LONGEST_SILENCE G_TIME_SPAN_MINUTE

typedef enum {
  WS_LOAD_ABSENT,
  WS_LOAD_PARTLY, /* for some of a thinned sample's time, or it is not known */
  WS_LOAD_PRESENT,
} WsLoadState;

typedef struct {
  WsRange total;
  WsRange longest; /* without a break */

  WsRange current;
  gint64 time;
  WsLoadState state;
} WsLoadTimer;

/* There is no load at `time`. */
WsLoadTimer ws_load_timer_start(gint64 time);

/* `period` is an instant, or the time that a thinned sample sums up. Unless it is `linked` to the
 * one before, anything may have happened between them. */
void ws_load_timer_add(WsLoadTimer *self, WsPeriod period, WsLoadState state, gboolean linked);
