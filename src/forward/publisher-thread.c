#include "forward/publisher-thread.h"

#include "forward/publisher.h"

typedef enum {
  JOB_CONFIGURE,
  JOB_ALARM,
  JOB_READING,
  JOB_QUIT,
} JobKind;

typedef struct {
  JobKind kind;
  WsRecordSettings *settings;
  gint64 time;
  WsAlarmChange change;
  char *site;
  WsReading *reading;
} Job;

struct WsPublisherThread {
  WsForwardTroubleFunc trouble;
  gpointer data;
  GMainContext *context;
  GThread *thread;
  WsPublisher *publisher; /* the thread's own */

  GMutex lock;
  GPtrArray *jobs;
  GHashTable
      *readings; /* those among the jobs, by controller: a stalled disk cannot pile them up */
};

static void
free_job(gpointer data)
{
  Job *job = data;
  ws_record_settings_free(job->settings);
  g_clear_pointer(&job->change.alarm, ws_alarm_unref);
  g_clear_pointer(&job->reading, ws_reading_unref);
  g_free(job->site);
  g_free(job);
}

static void
configure(WsPublisherThread *self, const WsRecordSettings *settings)
{
  if (self->publisher != NULL && settings != NULL && ws_publisher_fits(self->publisher, settings)) {
    ws_publisher_expect_alarm_list(self->publisher);
    return;
  }
  if (self->publisher != NULL) {
    g_clear_pointer(&self->publisher, ws_publisher_free);
    self->trouble("broker", NULL, self->data);
  }
  if (settings != NULL)
    self->publisher = ws_publisher_new(settings, self->context, self->trouble, self->data);
}

static GPtrArray *
take_jobs(WsPublisherThread *self)
{
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  GPtrArray *jobs = self->jobs;
  self->jobs = g_ptr_array_new_with_free_func(free_job);
  g_hash_table_remove_all(self->readings);
  return jobs;
}

/* FALSE once it is time to quit. */
static gboolean
do_jobs(WsPublisherThread *self)
{
  g_autoptr(GPtrArray) jobs = take_jobs(self);
  for (guint i = 0; i < jobs->len; i++) {
    const Job *job = jobs->pdata[i];
    switch (job->kind) {
    case JOB_CONFIGURE:
      configure(self, job->settings);
      break;
    case JOB_ALARM:
      ws_publisher_alarm(self->publisher, job->time, &job->change);
      break;
    case JOB_READING:
      ws_publisher_reading(self->publisher, job->site, job->reading);
      break;
    case JOB_QUIT:
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
has_jobs(WsPublisherThread *self)
{
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  return self->jobs->len > 0;
}

/* Replacing a publisher runs the context, which may use up the wake-up of a later job. */
static gpointer
run(gpointer data)
{
  WsPublisherThread *self = data;
  while (do_jobs(self))
    g_main_context_iteration(self->context, !has_jobs(self));
  g_clear_pointer(&self->publisher, ws_publisher_free);
  return NULL;
}

WsPublisherThread *
ws_publisher_thread_new(WsForwardTroubleFunc trouble, gpointer data)
{
  WsPublisherThread *self = g_new(WsPublisherThread, 1);
  *self = (WsPublisherThread){ trouble, data, g_main_context_new() };
  g_mutex_init(&self->lock);
  self->jobs = g_ptr_array_new_with_free_func(free_job);
  self->readings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  self->thread = g_thread_new("publisher", run, self);
  return self;
}

/* Under the lock. */
static Job *
post(WsPublisherThread *self, const Job *fields)
{
  Job *job = g_memdup2(fields, sizeof *fields);
  g_ptr_array_add(self->jobs, job);
  g_main_context_wakeup(self->context);
  return job;
}

void
ws_publisher_thread_configure(WsPublisherThread *self, const WsRecordSettings *settings)
{
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  g_hash_table_remove_all(self->readings);
  post(self, &(Job){ JOB_CONFIGURE, settings != NULL ? ws_record_settings_copy(settings) : NULL });
}

void
ws_publisher_thread_alarm(WsPublisherThread *self, gint64 time, const WsAlarmChange *change)
{
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  ws_alarm_ref(change->alarm);
  post(self, &(Job){ JOB_ALARM, .time = time, .change = *change });
}

void
ws_publisher_thread_reading(WsPublisherThread *self, const char *site, WsReading *reading)
{
  g_autofree char *key = g_strdup_printf("%u %s", reading->address, site);
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  Job *job = g_hash_table_lookup(self->readings, key);
  if (job == NULL) {
    job = post(self, &(Job){ JOB_READING, .site = g_strdup(site) });
    g_hash_table_insert(self->readings, g_steal_pointer(&key), job);
  }
  g_clear_pointer(&job->reading, ws_reading_unref);
  job->reading = ws_reading_ref(reading);
}

void
ws_publisher_thread_free(WsPublisherThread *self)
{
  g_mutex_lock(&self->lock);
  post(self, &(Job){ JOB_QUIT });
  g_mutex_unlock(&self->lock);
  g_thread_join(self->thread);

  g_hash_table_unref(self->readings);
  g_ptr_array_unref(self->jobs);
  g_main_context_unref(self->context);
  g_mutex_clear(&self->lock);
  g_free(self);
}
