#include "watch/recorder.h"

#include <glib/gi18n.h>

#include "forward/forwarder.h"
#include "model/error.h"
#include "watch/scribe.h"
#include "watch/writer.h"

/* Longer, and what is shown would no longer be live. */
#define LONGEST_HOLD WS_SEC

/* Without the journal's alarm list, each standing alarm would be announced again. */
#define LONGEST_OPENING (30 * WS_SEC)

/* A disk that is merely busy is not worth an operator's attention. */
#define LONGEST_SILENCE (10 * WS_SEC)

#define SAMPLE_INTERVAL (5 * WS_SEC)

typedef struct {
  WsEvent *event;
  guint64 work; /* the writer's, which it waits for */
  gint64 deadline;
} Held;

struct WsRecorder {
  WsClock *clock;
  void (*pass_on)(WsEvent *event, gpointer data);
  gpointer data;
  WsAccess access;
  WsRecordFlags flags;
  WsScribe *scribe;
  WsForwarder *forwarder;
  WsWriter *writer; /* NULL until there is a journal */
  WsTimer *tick;

  /* Numbers of the writer's work. */
  guint64 opening;
  guint64 last_urgent;
  guint64 last_alarms;
  guint64 done;

  GQueue early; /* WsEvent: those that came before the journal's alarm list */
  WsTimer *opening_over;
  WsTimer *early_hold_over;
  gboolean shows_early; /* they have been passed on, and wait only for the scribe */
  gboolean knows_alarms;

  GQueue fresh; /* WsEvent: changes to the alarm list whose batch is still with the scribe */
  GQueue held;
  WsTimer *hold_over;
  gboolean behind; /* the writer has missed a deadline, so nothing waits for it */

  gint64 heard_at;
  char *trouble; /* with the journal, as last told */
};

static gint64
now(const WsRecorder *self)
{
  return ws_clock_now(self->clock);
}

static WsEvent *
new_trouble(const char *what, const char *problem)
{
  g_autoptr(GError) error =
      problem != NULL ? g_error_new_literal(WS_ERROR, WS_ERROR_FAILED, problem) : NULL;
  return ws_event_copy(&(WsEvent){ WS_EVENT_TROUBLE, g_get_real_time(), .message = (char *) problem,
                                   .error = error, .trouble = what });
}

static void
tell_trouble(const char *what, const char *problem, gpointer data)
{
  const WsRecorder *self = data;
  self->pass_on(new_trouble(what, problem), self->data);
}

static void
set_journal_trouble(WsRecorder *self, const char *cause)
{
  if (g_strcmp0(cause, self->trouble) == 0)
    return;
  g_free(self->trouble);
  self->trouble = g_strdup(cause);
  g_autofree char *problem =
      cause != NULL
          ? g_strdup_printf(_("Nothing is being recorded, but watching goes on. %s"), cause)
          : NULL;
  tell_trouble("journal", problem, self);
}

/* Holding events back */

static void
let_through(WsRecorder *self, WsEvent *event)
{
  if (event->kind == WS_EVENT_ALARM_LIST)
    ws_forwarder_alarm(self->forwarder, event->time, &event->change);
  else if (event->kind == WS_EVENT_READING)
    ws_forwarder_reading(self->forwarder, event->site, event->reading);
  self->pass_on(event, self->data);
}

static void
release(WsRecorder *self)
{
  Held *head = NULL;
  while ((head = g_queue_peek_head(&self->held)) != NULL &&
         (self->behind || head->work <= self->done)) {
    let_through(self, head->event);
    g_free(g_queue_pop_head(&self->held));
  }
  if (head != NULL)
    ws_timer_start_at(self->hold_over, head->deadline);
  else
    ws_timer_stop(self->hold_over);
}

static void
on_hold_over(gpointer data)
{
  WsRecorder *self = data;
  self->behind = TRUE;
  release(self);
}

static void
hold(WsRecorder *self, WsEvent *event)
{
  Held held = { event, self->last_urgent, now(self) + LONGEST_HOLD };
  g_queue_push_tail(&self->held, g_memdup2(&held, sizeof held));
}

/* Hands what the scribe has to the writer, and passes on `cause`, if any, and what came of it. */
static void
commit(WsRecorder *self, WsEvent *cause, gboolean with_samples)
{
  WsBatch *batch = ws_scribe_take(self->scribe, with_samples);
  if (batch != NULL && self->writer != NULL) {
    gboolean urgent = batch->urgent;
    gboolean has_alarms = batch->alarms->len > 0 || batch->renaming.site != NULL;
    guint64 work = ws_writer_write(self->writer, batch);
    self->last_urgent = urgent ? work : self->last_urgent;
    self->last_alarms = has_alarms ? work : self->last_alarms;
  } else if (batch != NULL) {
    ws_batch_free(batch);
  }

  if (cause != NULL)
    hold(self, cause);
  for (WsEvent *event; (event = g_queue_pop_head(&self->fresh)) != NULL;) {
    event->incoming = cause != NULL && cause->incoming;
    hold(self, event);
  }
  release(self);
}

static void
on_alarm_changed(gint64 time, const WsAlarmChange *change, gpointer data)
{
  WsRecorder *self = data;
  g_queue_push_tail(&self->fresh,
                    ws_event_copy(&(WsEvent){ WS_EVENT_ALARM_LIST, time, .change = *change }));
}

void
ws_recorder_follow(WsRecorder *self, const WsEvent *event)
{
  if (!ws_timer_is_running(self->opening_over)) {
    ws_scribe_follow(self->scribe, event);
    commit(self, ws_event_copy(event), FALSE);
    return;
  }
  g_queue_push_tail(&self->early, ws_event_copy(event));
  if (self->shows_early)
    self->pass_on(ws_event_copy(event), self->data);
}

static void
show_early(gpointer data)
{
  WsRecorder *self = data;
  self->shows_early = TRUE;
  for (const GList *link = self->early.head; link != NULL; link = link->next)
    self->pass_on(ws_event_copy(link->data), self->data);
}

static void
end_opening(gpointer data)
{
  WsRecorder *self = data;
  ws_timer_stop(self->opening_over);
  ws_timer_stop(self->early_hold_over);
  for (WsEvent *event; (event = g_queue_pop_head(&self->early)) != NULL;) {
    ws_scribe_follow(self->scribe, event);
    if (self->shows_early)
      g_clear_pointer(&event, ws_event_free);
    commit(self, event, FALSE);
  }
  self->shows_early = FALSE;
}

/* What the writer says */

static void
start_forwarding(WsRecorder *self, const WsRecordSettings *settings)
{
  ws_forwarder_configure(self->forwarder, settings);
  g_autoptr(GPtrArray) alarms = ws_alarm_book_list(ws_scribe_get_alarms(self->scribe));
  for (guint i = 0; i < alarms->len; i++)
    ws_forwarder_alarm(self->forwarder, ws_clock_utc(self->clock),
                       &(WsAlarmChange){ alarms->pdata[i] });
}

/* A list that lacks this program's latest changes would undo them. */
static void
adopt_alarms(WsRecorder *self, const GPtrArray *alarms)
{
  if (self->done < self->last_alarms) {
    ws_writer_read_alarms(self->writer);
    return;
  }
  ws_alarm_book_adopt(ws_scribe_get_alarms(self->scribe), alarms, self->knows_alarms,
                      ws_clock_utc(self->clock));
  self->knows_alarms = TRUE;
}

static void
leave_to_others(WsRecorder *self, GPtrArray *repeated)
{
  for (const GList *link = self->held.head; link != NULL && repeated->len > 0; link = link->next) {
    WsAlarmChange *change = &((Held *) link->data)->event->change;
    if (g_ptr_array_find(repeated, change->alarm, NULL))
      change->elsewhere = TRUE;
  }
}

static void
on_news(WsWriterNews *news, gpointer data)
{
  WsRecorder *self = data;
  self->heard_at = now(self);
  self->done = news->done;
  self->behind = self->behind && self->done < self->last_urgent;
  if (news->repeated != NULL)
    leave_to_others(self, news->repeated);
  if (news->damage != NULL)
    tell_trouble("damage", news->damage->message, self);
  if (self->done < self->opening) { /* about the journal before */
    release(self);
    return;
  }

  set_journal_trouble(self, news->failure != NULL ? news->failure->message : NULL);
  if (news->replaced)
    ws_scribe_start_over(self->scribe);
  commit(self, NULL, FALSE);
  if (news->alarms != NULL)
    adopt_alarms(self, news->alarms);
  commit(self,
         news->new_entries
             ? ws_event_copy(&(WsEvent){ WS_EVENT_JOURNAL, ws_clock_utc(self->clock) })
             : NULL,
         FALSE);

  if (news->settings_error != NULL) {
    g_autofree char *problem =
        g_strdup_printf(_("No alarm is being forwarded. %s"), news->settings_error->message);
    tell_trouble("settings", problem, self);
  } else if (news->settings != NULL) {
    tell_trouble("settings", NULL, self);
  }
  if (news->settings != NULL)
    start_forwarding(self, news->settings);
  end_opening(self);
}

static void
on_tick(gpointer data)
{
  WsRecorder *self = data;
  ws_timer_start(self->tick, SAMPLE_INTERVAL);
  ws_alarm_book_tick(ws_scribe_get_alarms(self->scribe), ws_clock_utc(self->clock));
  commit(self, NULL, TRUE);
  if (self->writer != NULL && self->trouble == NULL && now(self) - self->heard_at > LONGEST_SILENCE)
    set_journal_trouble(self, _("The disk that holds the journal does not answer."));
}

/* Calls */

static void
start_scribe(WsRecorder *self)
{
  self->scribe = ws_scribe_new(on_alarm_changed, self);
  ws_recorder_set_access(self, self->access);
}

void
ws_recorder_record(WsRecorder *self, const char *path, WsRecordFlags flags)
{
  end_opening(self);
  commit(self, NULL, TRUE);
  on_hold_over(self);
  ws_forwarder_configure(self->forwarder, NULL);
  g_autoptr(GPtrArray) none = g_ptr_array_new();
  ws_alarm_book_adopt(ws_scribe_get_alarms(self->scribe), none, FALSE, ws_clock_utc(self->clock));
  commit(self, NULL, FALSE);
  ws_scribe_free(self->scribe);
  start_scribe(self);

  if (self->writer == NULL)
    self->writer = ws_writer_new(on_news, self);
  g_autofree char *settings_path =
      (flags & WS_RECORD_PRIVATE) == 0 ? ws_record_settings_dup_default_path() : NULL;
  self->flags = flags;
  ws_forwarder_set_brief(self->forwarder, (flags & WS_RECORD_BRIEFLY) != 0);
  self->opening = ws_writer_open(self->writer, path, settings_path);
  self->knows_alarms = self->behind = FALSE;
  self->heard_at = now(self);
  ws_timer_start(self->opening_over, LONGEST_OPENING);
  ws_timer_start(self->early_hold_over, LONGEST_HOLD);
}

void
ws_recorder_set_access(WsRecorder *self, WsAccess access)
{
  self->access = access;
  ws_scribe_set_operator(self->scribe, access, g_get_user_name());
}

void
ws_recorder_set_settings(WsRecorder *self, const WsRecordSettings *settings)
{
  if (self->writer == NULL || (self->flags & WS_RECORD_PRIVATE) != 0)
    return;
  ws_writer_set_retention(self->writer, &settings->retention);
  start_forwarding(self, settings);
  tell_trouble("settings", NULL, self);
}

void
ws_recorder_note(WsRecorder *self, const WsEntry *entry)
{
  WsEntry stamped = *entry;
  stamped.time = ws_clock_utc(self->clock);
  ws_scribe_note(self->scribe, &stamped);
  commit(self, NULL, FALSE);
}

void
ws_recorder_handle_alarms(WsRecorder *self, const WsAlarmOrder *order)
{
  gint64 time = ws_clock_utc(self->clock);
  g_autoptr(GError) error = NULL;
  WsEvent *refusal = NULL;
  if (!ws_scribe_handle_alarms(self->scribe, order, time, &error))
    refusal = ws_event_copy(
        &(WsEvent){ WS_EVENT_WARNING, time, .message = error->message, .error = error });
  commit(self, refusal, FALSE);
}

void
ws_recorder_rename_site(WsRecorder *self, const char *site, const char *new_name)
{
  ws_scribe_rename(self->scribe, site, new_name, ws_clock_utc(self->clock));
  commit(self, NULL, FALSE);
}

WsRecorder *
ws_recorder_new(WsClock *clock, void (*pass_on)(WsEvent *event, gpointer data), gpointer data)
{
  WsRecorder *self = g_new(WsRecorder, 1);
  *self = (WsRecorder){ clock, pass_on, data, WS_ACCESS_MASTER };
  start_scribe(self);
  self->forwarder = ws_forwarder_new(tell_trouble, self);
  self->tick = ws_timer_new(clock, on_tick, self);
  self->opening_over = ws_timer_new(clock, end_opening, self);
  self->early_hold_over = ws_timer_new(clock, show_early, self);
  self->hold_over = ws_timer_new(clock, on_hold_over, self);
  ws_timer_start(self->tick, SAMPLE_INTERVAL);
  return self;
}

void
ws_recorder_free(WsRecorder *self)
{
  end_opening(self);
  commit(self, NULL, TRUE);
  g_autoptr(GError) error = NULL;
  if (self->writer != NULL && !ws_writer_close(self->writer, &error))
    tell_trouble("journal", error->message, self);
  on_hold_over(self);
  ws_forwarder_free(self->forwarder);
  ws_scribe_free(self->scribe);
  ws_timer_free(self->tick);
  ws_timer_free(self->opening_over);
  ws_timer_free(self->early_hold_over);
  ws_timer_free(self->hold_over);
  g_free(self->trouble);
  g_free(self);
}
