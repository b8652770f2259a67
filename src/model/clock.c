#include "model/clock.h"

struct WsClock {
  GSequence *running; /* WsTimer, soonest first */
  guint64 starts;
  GSource *source; /* NULL on a manual clock */
  gint64 manual_now;
  gint64 manual_utc_offset;
};

struct WsTimer {
  WsClock *clock;
  WsTimerFunc func;
  gpointer data;
  gint64 due;
  guint64 order;
  GSequenceIter *place;
};

static WsTimer *
soonest(const WsClock *self)
{
  GSequenceIter *first = g_sequence_get_begin_iter(self->running);
  return g_sequence_iter_is_end(first) ? NULL : g_sequence_get(first);
}

static void
arm(WsClock *self)
{
  if (self->source == NULL)
    return;
  const WsTimer *timer = soonest(self);
  g_source_set_ready_time(self->source, timer != NULL ? MAX(timer->due, 0) : -1);
}

static void
fire(WsTimer *timer)
{
  ws_timer_stop(timer);
  timer->func(timer->data);
}

/* One timer a pass of the loop, so that bytes already received are seen before a timeout. */
static gboolean
dispatch(GSource *source, GSourceFunc unused, gpointer data)
{
  WsTimer *timer = soonest(data);
  if (timer != NULL && timer->due <= g_get_monotonic_time())
    fire(timer);
  return G_SOURCE_CONTINUE;
}

static WsClock *
clock_new(void)
{
  WsClock *self = g_new0(WsClock, 1);
  self->running = g_sequence_new(NULL);
  return self;
}

WsClock *
ws_clock_new(GMainContext *context)
{
  static GSourceFuncs funcs = { .dispatch = dispatch };
  WsClock *self = clock_new();
  self->source = g_source_new(&funcs, sizeof(GSource));
  g_source_set_callback(self->source, NULL, self, NULL);
  g_source_set_priority(self->source, G_PRIORITY_DEFAULT + 1);
  g_source_attach(self->source, context);
  return self;
}

WsClock *
ws_clock_new_manual(gint64 utc_start)
{
  WsClock *self = clock_new();
  self->manual_now = G_TIME_SPAN_HOUR; /* not zero, which callers take for "never" */
  self->manual_utc_offset = utc_start - self->manual_now;
  return self;
}

void
ws_clock_free(WsClock *self)
{
  if (self->source != NULL) {
    g_source_destroy(self->source);
    g_source_unref(self->source);
  }
  g_sequence_free(self->running);
  g_free(self);
}

gint64
ws_clock_now(const WsClock *self)
{
  return self->source != NULL ? g_get_monotonic_time() : self->manual_now;
}

gint64
ws_clock_utc(const WsClock *self)
{
  return self->source != NULL ? g_get_real_time() : self->manual_now + self->manual_utc_offset;
}

void
ws_clock_advance(WsClock *self, GTimeSpan span)
{
  g_return_if_fail(self->source == NULL);

  gint64 end = self->manual_now + span;
  for (WsTimer *timer = soonest(self); timer != NULL && timer->due <= end; timer = soonest(self)) {
    self->manual_now = MAX(self->manual_now, timer->due);
    fire(timer);
  }
  self->manual_now = end;
}

WsTimer *
ws_timer_new(WsClock *clock, WsTimerFunc func, gpointer data)
{
  WsTimer *self = g_new(WsTimer, 1);
  *self = (WsTimer){ .clock = clock, .func = func, .data = data };
  return self;
}

void
ws_timer_free(WsTimer *self)
{
  ws_timer_stop(self);
  g_free(self);
}

static gint
compare_timers(gconstpointer left, gconstpointer right, gpointer unused)
{
  const WsTimer *a = left;
  const WsTimer *b = right;
  if (a->due != b->due)
    return a->due < b->due ? -1 : 1;
  return (a->order > b->order) - (a->order < b->order);
}

void
ws_timer_start_at(WsTimer *self, gint64 due)
{
  g_clear_pointer(&self->place, g_sequence_remove);
  self->due = due;
  self->order = self->clock->starts++;
  self->place = g_sequence_insert_sorted(self->clock->running, self, compare_timers, NULL);
  arm(self->clock);
}

void
ws_timer_start(WsTimer *self, GTimeSpan delay)
{
  ws_timer_start_at(self, ws_clock_now(self->clock) + delay);
}

void
ws_timer_stop(WsTimer *self)
{
  if (self->place == NULL)
    return;
  g_clear_pointer(&self->place, g_sequence_remove);
  arm(self->clock);
}

gboolean
ws_timer_is_running(const WsTimer *self)
{
  return self->place != NULL;
}
