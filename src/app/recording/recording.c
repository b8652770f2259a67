#include "app/recording/recording.h"

#include "app/recording/past.h"
#include "app/recording/scratch.h"
#include "app/window-private.h"

#define DATA_KEY "ws-recording"

/* One journal file. Readers keep a reference, so that the demo's outlasts them. */
typedef struct {
  char *path;
  WsScratch *scratch; /* the demo's; else NULL */

  /* The demo's list, until its past has been written. That waits for the first reader. */
  WsSiteList *pastless;
  gint64 start;
  GMutex lock;
} Source;

typedef struct {
  Source *source;
  const WsJournalReader *reader;
  gpointer query;
} Read;

static void
clear_source(gpointer data)
{
  Source *source = data;
  g_clear_pointer(&source->scratch, ws_scratch_free);
  g_clear_pointer(&source->pastless, ws_site_list_free);
  g_mutex_clear(&source->lock);
  g_free(source->path);
}

static void
source_unref(gpointer source)
{
  g_atomic_rc_box_release_full(source, clear_source);
}

static Source *
get_source(WsWindow *window)
{
  return g_object_get_data(G_OBJECT(window), DATA_KEY);
}

static void
read_free(gpointer data)
{
  Read *read = data;
  if (read->reader->free_query != NULL)
    read->reader->free_query(read->query);
  source_unref(read->source);
  g_free(read);
}

static gboolean
ensure_past(Source *source, WsJournal *journal, GError **error)
{
  g_mutex_lock(&source->lock);
  g_autoptr(WsSiteList) list = g_steal_pointer(&source->pastless);
  gboolean done = list == NULL || ws_past_write(journal, list, source->start, error);
  g_mutex_unlock(&source->lock);
  return done;
}

static void
run_read(GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Read *read = data;
  GError *error = NULL;
  gpointer result = NULL;
  g_autoptr(WsJournal) journal = ws_journal_open(read->source->path, &error);
  if (journal != NULL && ensure_past(read->source, journal, &error)) {
    ws_journal_set_cancellable(journal, cancellable);
    result = read->reader->read(journal, read->query, &error);
  }
  if (result != NULL)
    g_task_return_pointer(task, result, read->reader->free_result);
  else
    g_task_return_error(task, error);
}

void
ws_recording_read_async(WsWindow *window, const WsJournalReader *reader, gpointer query,
                        GCancellable *cancellable, GAsyncReadyCallback done, gpointer data)
{
  Read read = { g_atomic_rc_box_acquire(get_source(window)), reader, query };
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, done, data);
  g_task_set_task_data(task, g_memdup2(&read, sizeof read), read_free);
  g_task_run_in_thread(task, run_read);
}

gpointer
ws_recording_read_finish(GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer(G_TASK(result), error);
}

static void
run_note(GTask *task, gpointer object, gpointer entry, GCancellable *cancellable)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *path = ws_journal_dup_default_path();
  if (!ws_journal_note(path, entry, &error))
    g_printerr("%s\n", error->message);
  g_task_return_boolean(task, TRUE);
}

void
ws_recording_note(WsWindow *window, const WsEntry *entry)
{
  WsEngine *engine = ws_live_sites_get_engine(window->live);
  if (engine != NULL && get_source(window)->scratch == NULL) {
    ws_engine_note(engine, entry);
    return;
  }
  WsEntry signed_entry = *entry;
  if (entry->kind != WS_ENTRY_LOGON)
    signed_entry.access = (char *) ws_access_id(ws_live_sites_get_access(window->live));
  g_autoptr(GTask) task = g_task_new(NULL, NULL, NULL, NULL);
  g_task_set_task_data(task, ws_entry_copy(&signed_entry), (GDestroyNotify) ws_entry_free);
  g_task_run_in_thread(task, run_note);
}

static Source *
new_source(const WsSiteList *demo)
{
  Source *source = g_atomic_rc_box_new0(Source);
  g_mutex_init(&source->lock);
  if (demo == NULL) {
    source->path = ws_journal_dup_default_path();
    return source;
  }
  source->pastless = ws_site_list_copy(demo);
  source->start = g_get_real_time();
  source->scratch = ws_scratch_new();
  source->path = ws_scratch_dup_journal_path(source->scratch);
  return source;
}

static void
choose_journal(WsWindow *window)
{
  gboolean demo = ws_document_get_demo(window->document) != NULL;
  const Source *old = get_source(window);
  if (old != NULL && !demo && old->scratch == NULL)
    return;
  Source *source = new_source(demo ? ws_document_get_list(window->document) : NULL);
  ws_engine_record(ws_live_sites_get_engine(window->live), source->path,
                   demo ? WS_RECORD_PRIVATE : WS_RECORD_DEFAULT);
  g_object_set_data_full(G_OBJECT(window), DATA_KEY, source, source_unref);
}

static void
sweep(GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  ws_scratch_sweep();
  g_task_return_boolean(task, TRUE);
}

void
ws_window_init_recording(WsWindow *self)
{
  g_signal_connect_swapped(self->document, "replaced", G_CALLBACK(choose_journal), self);
  choose_journal(self);
  g_autoptr(GTask) task = g_task_new(NULL, NULL, NULL, NULL);
  g_task_run_in_thread(task, sweep);
}
