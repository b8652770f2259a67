#include "forward/forwarder.h"

#include "forward/program-queue.h"
#include "forward/publisher-thread.h"

#define TIME_TO_FINISH (5 * G_TIME_SPAN_SECOND)

struct WsForwarder {
  WsForwardTroubleFunc trouble;
  gpointer data;
  WsProgramQueue *programs;
  WsPublisherThread *publisher; /* NULL until a broker has been set */
  gboolean publishing;
};

WsForwarder *
ws_forwarder_new(WsForwardTroubleFunc trouble, gpointer data)
{
  return g_memdup2(&(WsForwarder){ trouble, data, ws_program_queue_new(trouble, data) },
                   sizeof(WsForwarder));
}

void
ws_forwarder_configure(WsForwarder *self, const WsRecordSettings *settings)
{
  ws_program_queue_configure(self->programs, settings);
  self->publishing = settings != NULL && settings->broker.enabled;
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
}

void
ws_forwarder_reading(WsForwarder *self, const char *site, WsReading *reading)
{
  if (self->publishing)
    ws_publisher_thread_reading(self->publisher, site, reading);
}

void
ws_forwarder_free(WsForwarder *self)
{
  /* The programs go on meanwhile, so the two waits overlap. */
  gint64 deadline = g_get_monotonic_time() + TIME_TO_FINISH;
  g_clear_pointer(&self->publisher, ws_publisher_thread_free);
  ws_program_queue_free(self->programs, deadline);
  g_free(self);
}
