#include "reports/load-timer.h"

WsLoadTimer
ws_load_timer_start(gint64 time)
{
  return (WsLoadTimer){ .time = time, .state = WS_LOAD_ABSENT };
}

static void
pass_time(WsLoadTimer *self, gint64 until, WsLoadState state)
{
  GTimeSpan span = MAX(until - self->time, 0);
  GTimeSpan least = state == WS_LOAD_PRESENT ? span : 0;
  GTimeSpan most = state != WS_LOAD_ABSENT ? span : 0;
  self->time += span;
  self->total.least += least;
  self->total.most += most;
  self->current.least = state == WS_LOAD_PRESENT ? self->current.least + least : 0;
  self->current.most = state != WS_LOAD_ABSENT ? self->current.most + most : 0;
  self->longest.least = MAX(self->longest.least, self->current.least);
  self->longest.most = MAX(self->longest.most, self->current.most);
}

void
ws_load_timer_add(WsLoadTimer *self, WsPeriod period, WsLoadState state, gboolean linked)
{
  pass_time(self, period.from, linked && state == self->state ? state : WS_LOAD_PARTLY);
  pass_time(self, period.to, state);
  self->state = state;
}
