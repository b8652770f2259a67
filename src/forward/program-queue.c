#include "forward/program-queue.h"

#include "forward/program.h"

#include <glib/gi18n.h>

struct WsProgramQueue {
  WsForwardTroubleFunc trouble;
  gpointer data;
  GThreadPool *pool; /* gets a token for each run, which is taken from `waiting` */
  GCancellable *stop;

  GMutex lock; /* of the rest, and held while trouble is told, so that it comes in order */
  GCond ended;
  gboolean enabled;
  WsRecordSettings *settings; /* the last in which it was enabled */
  GQueue waiting;             /* Run */
  struct Run *overflow;       /* among those waiting, or NULL */
  guint running;
  guint troubles; /* how many have been told */
  gboolean troubled;
};

typedef struct Run {
  WsProgramFacts facts;
  guint troubles_before;
} Run;

static void
free_run(gpointer data)
{
  Run *run = data;
  ws_alarm_unref(run->facts.alarm);
  g_free(run);
}

static void
tell(WsProgramQueue *self, const char *problem)
{
  if (problem == NULL && !self->troubled)
    return;
  self->troubled = problem != NULL;
  self->troubles += self->troubled;
  self->trouble("program", problem, self->data);
}

static void
word_overflow(WsProgramFacts *facts)
{
  g_autofree char *label = g_strdup_printf(
      ngettext("%u more alarm came in a flood. See the alarm list.",
               "%u more alarms came in a flood. See the alarm list.", facts->skipped),
      facts->skipped);
  WsAlarm *worded = ws_alarm_new(&(WsAlarm){ .label = label, .severity = facts->alarm->severity });
  ws_alarm_unref(facts->alarm);
  facts->alarm = worded;
}

/* Only an alarm that came after the trouble can take it back. Else a failure in the middle of a
 * flood would be gone before anybody saw it. */
static void
judge(WsProgramQueue *self, const Run *run, const GError *error)
{
  if (error != NULL) {
    g_autofree char *summary = ws_program_summarize(&run->facts);
    /* Translators: an alarm, and a sentence on what went wrong. */
    g_autofree char *problem =
        g_strdup_printf(_("“%s” may not have been passed on. %s"), summary, error->message);
    tell(self, problem);
  } else if (run->troubles_before == self->troubles) {
    tell(self, NULL);
  }
}

static void
run_next(gpointer token, gpointer data)
{
  WsProgramQueue *self = data;
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  Run *run = g_queue_pop_head(&self->waiting);
  if (run == NULL)
    return;
  if (run == self->overflow) {
    word_overflow(&run->facts);
    self->overflow = NULL;
  }
  g_autoptr(WsRecordSettings) settings = ws_record_settings_copy(self->settings);
  g_autoptr(GError) error = NULL;
  self->running++;

  g_mutex_unlock(&self->lock);
  ws_program_run(&settings->program, &run->facts, self->stop, &error);
  g_mutex_lock(&self->lock);

  judge(self, run, error);
  free_run(run);
  self->running--;
  g_cond_signal(&self->ended);
}

WsProgramQueue *
ws_program_queue_new(WsForwardTroubleFunc trouble, gpointer data)
{
  WsProgramQueue *self = g_new(WsProgramQueue, 1);
  *self = (WsProgramQueue){ trouble, data, .stop = g_cancellable_new() };
  self->pool = g_thread_pool_new(run_next, self, WS_PROGRAMS_AT_ONCE, FALSE, NULL);
  g_mutex_init(&self->lock);
  g_cond_init(&self->ended);
  return self;
}

/* Returns how many alarms those runs stood for. */
static guint
drop_waiting(WsProgramQueue *self)
{
  guint count = self->waiting.length;
  if (self->overflow != NULL)
    count += self->overflow->facts.skipped - 1;
  self->overflow = NULL;
  g_queue_clear_full(&self->waiting, free_run);
  return count;
}

void
ws_program_queue_configure(WsProgramQueue *self, const WsRecordSettings *settings)
{
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  self->enabled = settings != NULL && settings->program.enabled;
  if (settings != NULL && !self->enabled)
    drop_waiting(self);

  /* Any trouble was with a program that is no longer in use. */
  if (!self->enabled || self->settings == NULL ||
      !g_str_equal(self->settings->program.path, settings->program.path))
    tell(self, NULL);
  if (self->enabled) {
    ws_record_settings_free(self->settings);
    self->settings = ws_record_settings_copy(settings);
  }
}

static Run *
enqueue(WsProgramQueue *self, gint64 time, const char *event, WsAlarm *alarm)
{
  Run *run = g_new(Run, 1);
  *run = (Run){ { time, event, ws_alarm_ref(alarm) }, self->troubles };
  g_queue_push_tail(&self->waiting, run);
  g_thread_pool_push(self->pool, self, NULL);
  return run;
}

static void
skip(WsProgramQueue *self, gint64 time, WsAlarm *alarm)
{
  if (self->overflow == NULL) {
    self->overflow = enqueue(self, time, "overflow", alarm);
    tell(self, _("Alarms came faster than the alarm program could pass them on. It is told only "
                 "how many more there were, so look at the alarm list."));
  }
  WsProgramFacts *facts = &self->overflow->facts;
  facts->skipped++;
  if (alarm->severity > facts->alarm->severity) {
    ws_alarm_unref(facts->alarm);
    facts->alarm = ws_alarm_ref(alarm);
  }
}

void
ws_program_queue_add(WsProgramQueue *self, gint64 time, const WsAlarmChange *change)
{
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  if (!self->enabled)
    return;
  if (self->waiting.length < WS_PROGRAMS_WAITING)
    enqueue(self, time, change->what != NULL ? change->what : WS_ALARM_RAISED, change->alarm);
  else
    skip(self, time, change->alarm);
}

/* Returns how many alarms never got their run. */
static guint
drain(WsProgramQueue *self, gint64 deadline)
{
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  while (self->running + self->waiting.length > 0) {
    if (!g_cond_wait_until(&self->ended, &self->lock, deadline))
      break;
  }
  return drop_waiting(self);
}

void
ws_program_queue_free(WsProgramQueue *self, gint64 deadline)
{
  guint left = drain(self, deadline);
  g_cancellable_cancel(self->stop);
  g_thread_pool_free(self->pool, TRUE, TRUE);
  if (left > 0) {
    g_autofree char *problem = g_strdup_printf(
        ngettext("Watchstand ended before the alarm program had been run for %u alarm.",
                 "Watchstand ended before the alarm program had been run for %u alarms.", left),
        left);
    tell(self, problem);
  }
  ws_record_settings_free(self->settings);
  g_object_unref(self->stop);
  g_cond_clear(&self->ended);
  g_mutex_clear(&self->lock);
  g_free(self);
}
