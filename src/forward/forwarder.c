#include "forward/forwarder.h"

#include "forward/payloads.h"
#include "forward/program-queue.h"
#include "forward/publisher-thread.h"
#include "forward/spool.h"

#define TIME_TO_FINISH (5 * G_TIME_SPAN_SECOND)

typedef struct {
  gint64 time;
  WsAlarmChange change;
} Event;

struct WsForwarder {
  WsForwardTroubleFunc trouble;
  gpointer data;
  WsProgramQueue *programs;
  WsPublisherThread *publisher; /* NULL until a broker has been set */
  gboolean publishing;

  gboolean brief;
  gboolean spooling;
  GQueue events; /* Event */
  GTimeSpan time_limit;
};

WsForwarder *
ws_forwarder_new(WsForwardTroubleFunc trouble, gpointer data)
{
  return g_memdup2(&(WsForwarder){ trouble, data, ws_program_queue_new(trouble, data) },
                   sizeof(WsForwarder));
}

void
ws_forwarder_set_brief(WsForwarder *self, gboolean brief)
{
  self->brief = brief;
}

void
ws_forwarder_configure(WsForwarder *self, const WsRecordSettings *settings)
{
  ws_program_queue_configure(self->programs, settings);
  gboolean has_broker = settings != NULL && settings->broker.enabled;
  self->publishing = has_broker && !self->brief;
  self->spooling = has_broker && self->brief;
  self->time_limit =
      settings != NULL && self->brief ? settings->program.timeout_seconds * G_TIME_SPAN_SECOND : 0;
  if (self->publishing && self->publisher == NULL)
    self->publisher = ws_publisher_thread_new(self->trouble, self->data);
  if (self->publisher != NULL)
    ws_publisher_thread_configure(self->publisher, self->publishing ? settings : NULL);
}

void
ws_forwarder_alarm(WsForwarder *self, gint64 time, const WsAlarmChange *change)
{
  if (change->announce && !change->elsewhere)
    ws_program_queue_add(self->programs, time, change);
  if (self->publishing)
    ws_publisher_thread_alarm(self->publisher, time, change);
  if (self->spooling && change->what != NULL && !change->elsewhere) {
    ws_alarm_ref(change->alarm);
    g_queue_push_tail(&self->events, g_memdup2(&(Event){ time, *change }, sizeof(Event)));
  }
}

void
ws_forwarder_reading(WsForwarder *self, const char *site, WsReading *reading)
{
  if (self->publishing)
    ws_publisher_thread_reading(self->publisher, site, reading);
}

static void
leave_events(WsForwarder *self)
{
  g_autoptr(GError) damage = NULL;
  g_autoptr(GError) error = NULL;
  WsSpool *spool = ws_spool_open(&damage);
  for (Event *event; (event = g_queue_pop_head(&self->events)) != NULL; g_free(event)) {
    ws_spool_add_event(spool, ws_payload_for_event(event->time, &event->change, spool->name));
    ws_alarm_unref(event->change.alarm);
  }
  if (!ws_spool_save(spool, &error) || damage != NULL)
    self->trouble("broker", (error != NULL ? error : damage)->message, self->data);
  ws_spool_free(spool);
}

void
ws_forwarder_free(WsForwarder *self)
{
  /* The programs go on meanwhile, so the two waits overlap. */
  gint64 deadline = g_get_monotonic_time() + self->time_limit + TIME_TO_FINISH;
  if (self->events.length > 0)
    leave_events(self);
  g_clear_pointer(&self->publisher, ws_publisher_thread_free);
  ws_program_queue_free(self->programs, deadline);
  g_free(self);
}
