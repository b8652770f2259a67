#include "watch/writer.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "records/journal-file.h"
#include "sites/files.h"
#include "watch/mailbox.h"

/* Between looks at what other programs have written, and between tries after a failure. */
#define PAUSE G_TIME_SPAN_SECOND

#define TIDY_INTERVAL G_TIME_SPAN_MINUTE

/* Lets another program have the lock. */
#define TIDY_PAUSE (50 * G_TIME_SPAN_MILLISECOND)

enum {
  /* What is kept while the journal cannot be written: some tens of megabytes at worst. */
  MOST_KEPT_CELLS = 500000,
  MOST_KEPT_ENTRIES = 50000,
};

typedef enum {
  JOB_OPEN,
  JOB_WRITE,
  JOB_SET_RETENTION,
  JOB_READ_ALARMS,
  JOB_STOP,
} JobKind;

typedef struct {
  JobKind kind;
  guint64 number;
  char *path;
  char *settings_path;
  WsBatch *batch;
  WsRetention retention;
} Job;

struct WsWriter {
  GAsyncQueue *jobs;
  WsMailbox *mailbox;
  GThread *thread;

  /* The caller's. */
  WsWriterNewsFunc func;
  gpointer data;
  guint64 last_number;

  /* The writing thread's. */
  WsWriterNews news;
  char *path;
  WsJournal *journal;
  gboolean lost_file; /* the next that is opened is another */
  WsRetention retention;
  gint64 tidy_at;
  gboolean tidying; /* it has more steps to take */
  gboolean wants_alarms;
  gint64 data_version;
  gint64 last_entry;

  GPtrArray *backlog; /* WsBatch */
  guint kept_cells;
  guint kept_entries;
  guint lost_entries;
  GError *failure;
  gint64 failed_at; /* UTC */
};

static void
news_free(gpointer data)
{
  WsWriterNews *news = data;
  g_clear_pointer(&news->settings, ws_record_settings_free);
  g_clear_pointer(&news->alarms, g_ptr_array_unref);
  g_clear_pointer(&news->repeated, g_ptr_array_unref);
  g_clear_error(&news->settings_error);
  g_clear_error(&news->damage);
  g_clear_error(&news->failure);
  g_free(news);
}

static void
deliver(gpointer news, gpointer data)
{
  const WsWriter *self = data;
  self->func(news, self->data);
  news_free(news);
}

static void
send_news(WsWriter *self)
{
  self->news.failure = self->failure != NULL ? g_error_copy(self->failure) : NULL;
  ws_mailbox_post(self->mailbox, g_memdup2(&self->news, sizeof self->news));
  self->news = (WsWriterNews){ self->news.done };
}

/* The backlog */

static void
keep(WsWriter *self, WsBatch *batch)
{
  if (self->failure != NULL && self->kept_cells > MOST_KEPT_CELLS)
    g_ptr_array_set_size(batch->stretches, 0);
  if (self->failure != NULL && self->kept_entries > MOST_KEPT_ENTRIES) {
    self->lost_entries += batch->entries->len;
    ws_batch_free(batch);
    return;
  }
  for (guint i = 0; i < batch->stretches->len; i++)
    self->kept_cells += ((WsStretch *) batch->stretches->pdata[i])->cells->len + 1;
  self->kept_entries += batch->entries->len;
  if (ws_batch_is_empty(batch))
    ws_batch_free(batch);
  else
    g_ptr_array_add(self->backlog, batch);
}

static void
clear_backlog(WsWriter *self)
{
  g_ptr_array_set_size(self->backlog, 0);
  self->kept_cells = self->kept_entries = 0;
}

static void
note(WsWriter *self, gint64 time, const char *value, const char *text)
{
  WsBatch *batch = ws_batch_new();
  ws_batch_add_entry(batch, &(WsEntry){ .time = time,
                                        .kind = WS_ENTRY_JOURNAL,
                                        .value = (char *) value,
                                        .text = (char *) text });
  g_ptr_array_add(self->backlog, batch);
}

/* Failing and recovering */

/* FALSE if the file is still in the way. */
static gboolean
set_aside(WsWriter *self, GError **error)
{
  gboolean done_elsewhere = self->journal != NULL && ws_journal_has_moved(self->journal);
  g_clear_pointer(&self->journal, ws_journal_abandon);
  self->lost_file = TRUE;
  if (done_elsewhere)
    return TRUE;
  g_autofree char *kept = ws_journal_set_aside(self->path, g_get_real_time(), error);
  if (kept == NULL)
    return FALSE;

  g_autofree char *name = ws_file_display_name(kept);
  g_clear_error(&self->news.damage);
  g_set_error(&self->news.damage, WS_ERROR, WS_ERROR_DAMAGED,
              _("The journal is damaged. It is kept as %s, and a new one has been started without "
                "its records."),
              name);
  note(self, g_get_real_time(), "damaged", self->news.damage->message);
  return TRUE;
}

static void
recover(WsWriter *self)
{
  g_autofree char *text = g_strdup_printf(_("The journal could not be written for a while. %s"),
                                          self->failure->message);
  note(self, self->failed_at, "failed", text);
  g_autofree char *loss = g_strdup_printf(
      ngettext("The journal is being written again. %u entry was lost.",
               "The journal is being written again. %u entries were lost.", self->lost_entries),
      self->lost_entries);
  note(self, g_get_real_time(), "recovered",
       self->lost_entries > 0 ? loss : _("The journal is being written again."));
  self->news.replaced = self->news.replaced || self->lost_entries > 0;
  self->lost_entries = 0;
  g_clear_error(&self->failure);
}

static gboolean
ensure_open(WsWriter *self, GError **error)
{
  gboolean moved = self->journal != NULL && ws_journal_has_moved(self->journal);
  self->lost_file = self->lost_file || moved;
  /* Its permissions may have been mended. */
  if (moved || (self->journal != NULL && ws_journal_is_read_only(self->journal)))
    g_clear_pointer(&self->journal, ws_journal_abandon);
  if (self->journal != NULL)
    return TRUE;
  self->journal = ws_journal_open(self->path, error);
  if (self->journal == NULL)
    return FALSE;
  self->news.replaced = self->news.replaced || self->lost_file;
  self->last_entry = self->lost_file ? -1 : self->last_entry;
  self->lost_file = FALSE;
  self->wants_alarms = TRUE;
  return TRUE;
}

/* The work */

static gboolean
write_backlog(WsWriter *self, GError **error)
{
  if (self->backlog->len == 0)
    return TRUE;
  g_autoptr(GPtrArray) repeated = g_ptr_array_new_with_free_func((GDestroyNotify) ws_alarm_unref);
  if (!ws_journal_write_all(self->journal, (const WsBatch *const *) self->backlog->pdata,
                            self->backlog->len, repeated, error))
    return FALSE;
  if (self->news.repeated == NULL)
    self->news.repeated = g_steal_pointer(&repeated);
  clear_backlog(self);
  return TRUE;
}

static gboolean
look_for_changes(WsWriter *self, GError **error)
{
  gint64 version = ws_journal_get_data_version(self->journal);
  gint64 last_entry = ws_journal_get_last_entry_id(self->journal);
  self->wants_alarms = self->wants_alarms || version != self->data_version;
  self->news.new_entries = self->news.new_entries || last_entry != self->last_entry;
  self->data_version = version;
  self->last_entry = last_entry;
  if (!self->wants_alarms)
    return TRUE;
  g_clear_pointer(&self->news.alarms, g_ptr_array_unref);
  self->news.alarms = ws_journal_read_alarms(self->journal, error);
  self->wants_alarms = self->news.alarms == NULL;
  return self->news.alarms != NULL;
}

static gboolean
catch_up(WsWriter *self, GError **error)
{
  return ensure_open(self, error) && write_backlog(self, error) && look_for_changes(self, error);
}

static gboolean
tidy(WsWriter *self, GError **error)
{
  gint64 now = g_get_real_time();
  gboolean done = (self->tidying || ws_journal_advance_expiry(self->journal, now, error)) &&
                  ws_journal_tidy(self->journal, &self->retention, now, &self->tidying, error);
  self->tidy_at = g_get_monotonic_time() + (self->tidying ? TIDY_PAUSE : TIDY_INTERVAL);
  return done;
}

/* Takes over `error`, which is NULL after a success. */
static void
settle(WsWriter *self, GError *error)
{
  if (ws_error_is(error, WS_ERROR_DAMAGED)) {
    g_clear_error(&error);
    if (set_aside(self, &error))
      catch_up(self, &error);
  }
  if (error == NULL && self->failure != NULL) {
    recover(self);
  } else if (error != NULL) {
    if (self->failure == NULL)
      self->failed_at = g_get_real_time();
    g_clear_error(&self->failure);
    self->failure = error;
  }
}

static void
flush(WsWriter *self)
{
  GError *error = NULL;
  if (self->path == NULL)
    return;
  catch_up(self, &error);
  settle(self, error);
}

static void
load_settings(WsWriter *self, const char *path)
{
  WsWriterNews *news = &self->news;
  news->settings = ws_record_settings_load(path, &news->settings_error);
  if (news->settings != NULL)
    self->retention = news->settings->retention;
  else
    news->settings = ws_record_settings_new();
}

static void
open_other(WsWriter *self, Job *job)
{
  flush(self);
  send_news(self);
  clear_backlog(self);
  g_clear_pointer(&self->journal, ws_journal_free);
  g_clear_error(&self->failure);
  g_free(self->path);
  self->path = g_steal_pointer(&job->path);
  self->lost_file = FALSE;
  self->last_entry = -1;
  self->lost_entries = 0;
  self->retention = (WsRetention){ 0 };
  if (job->settings_path != NULL)
    load_settings(self, job->settings_path);

  /* The list is sent before any write, which might have to wait. */
  flush(self);
  if (self->news.alarms == NULL)
    self->news.alarms = ws_journal_peek_alarms(self->path);
  self->news.done = job->number;
  send_news(self);
}

/* FALSE for the last. */
static gboolean
take_job(WsWriter *self, Job *job)
{
  JobKind kind = job->kind;
  if (kind == JOB_OPEN)
    open_other(self, job);
  else if (kind == JOB_WRITE)
    keep(self, job->batch);
  else if (kind == JOB_SET_RETENTION)
    self->retention = job->retention;
  else if (kind == JOB_READ_ALARMS)
    self->wants_alarms = TRUE;
  self->news.done = job->number;
  g_free(job->settings_path);
  g_free(job);
  return kind != JOB_STOP;
}

/* A failure here is told only if it is damage: any other will meet the next write too. */
static void
tidy_if_due(WsWriter *self)
{
  g_autoptr(GError) error = NULL;
  if (self->journal != NULL && self->failure == NULL && self->tidy_at <= g_get_monotonic_time() &&
      !tidy(self, &error) && ws_error_is(error, WS_ERROR_DAMAGED))
    settle(self, g_steal_pointer(&error));
}

static gpointer
run_thread(gpointer data)
{
  WsWriter *self = data;
  for (gboolean going = TRUE; going;) {
    GTimeSpan pause = CLAMP(self->tidy_at - g_get_monotonic_time(), TIDY_PAUSE, PAUSE);
    if (self->journal == NULL)
      pause = PAUSE;
    for (Job *job = g_async_queue_timeout_pop(self->jobs, (guint64) pause); job != NULL;
         job = g_async_queue_try_pop(self->jobs))
      going = take_job(self, job);
    flush(self);
    send_news(self);
    if (going)
      tidy_if_due(self);
  }
  if (self->failure == NULL)
    flush(self); /* the note of a recovery */
  g_clear_pointer(&self->journal, ws_journal_free);
  return NULL;
}

static guint64
post(WsWriter *self, Job job)
{
  job.number = ++self->last_number;
  g_async_queue_push(self->jobs, g_memdup2(&job, sizeof job));
  return job.number;
}

WsWriter *
ws_writer_new(WsWriterNewsFunc func, gpointer data)
{
  WsWriter *self = g_new(WsWriter, 1);
  *self = (WsWriter){ g_async_queue_new(), .func = func, .data = data };
  self->mailbox = ws_mailbox_new(g_main_context_get_thread_default(), deliver, self, news_free);
  self->backlog = g_ptr_array_new_with_free_func((GDestroyNotify) ws_batch_free);
  self->thread = g_thread_new("journal", run_thread, self);
  return self;
}

gboolean
ws_writer_close(WsWriter *self, GError **error)
{
  post(self, (Job){ JOB_STOP });
  g_thread_join(self->thread);
  guint lost = self->failure != NULL ? self->kept_entries + self->lost_entries : 0;
  if (lost > 0)
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                ngettext("%u entry never reached the journal. %s",
                         "%u entries never reached the journal. %s", lost),
                lost, self->failure->message);
  ws_mailbox_free(self->mailbox);
  g_async_queue_unref(self->jobs);
  g_ptr_array_unref(self->backlog);
  g_clear_error(&self->failure);
  g_free(self->path);
  g_free(self);
  return lost == 0;
}

guint64
ws_writer_open(WsWriter *self, const char *path, const char *settings_path)
{
  return post(self,
              (Job){ JOB_OPEN, .path = g_strdup(path), .settings_path = g_strdup(settings_path) });
}

guint64
ws_writer_write(WsWriter *self, WsBatch *batch)
{
  return post(self, (Job){ JOB_WRITE, .batch = batch });
}

guint64
ws_writer_set_retention(WsWriter *self, const WsRetention *retention)
{
  return post(self, (Job){ JOB_SET_RETENTION, .retention = *retention });
}

guint64
ws_writer_read_alarms(WsWriter *self)
{
  return post(self, (Job){ JOB_READ_ALARMS });
}
