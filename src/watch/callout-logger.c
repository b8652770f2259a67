#include "watch/callout-logger.h"

#include "records/callout-log.h"

struct WsCalloutLogger {
  GThreadPool *writer;
  WsEventFunc failed;
  gpointer data;
};

typedef struct {
  char *log_file;
  WsCallout *callout;
} Job;

static void
run_job(gpointer item, gpointer data)
{
  const WsCalloutLogger *self = data;
  g_autofree Job *job = item;
  g_autoptr(GError) error = NULL;
  if (!ws_callout_log_append(job->log_file, job->callout, &error))
    self->failed(&(WsEvent){ WS_EVENT_WARNING, g_get_real_time(), .message = error->message,
                             .error = error },
                 self->data);
  g_free(job->log_file);
  ws_callout_unref(job->callout);
}

WsCalloutLogger *
ws_callout_logger_new(WsEventFunc failed, gpointer data)
{
  WsCalloutLogger *self = g_new(WsCalloutLogger, 1);
  *self = (WsCalloutLogger){ g_thread_pool_new(run_job, self, 1, FALSE, NULL), failed, data };
  return self;
}

void
ws_callout_logger_free(WsCalloutLogger *self)
{
  g_thread_pool_free(self->writer, FALSE, TRUE);
  g_free(self);
}

void
ws_callout_logger_append(WsCalloutLogger *self, const char *log_file, WsCallout *callout)
{
  Job *job = g_new(Job, 1);
  *job = (Job){ g_strdup(log_file), ws_callout_ref(callout) };
  g_thread_pool_push(self->writer, job, NULL);
}
