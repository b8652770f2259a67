#include "records/journal-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "model/error.h"
#include "records/database.h"
#include "records/schema.h"
#include "sites/files.h"

enum {
  LOCK_PATIENCE_MS = 5000,
  STEPS_BETWEEN_CHECKS = 10000,
};

char *
ws_journal_dup_default_path(void)
{
  return g_build_filename(g_get_user_data_dir(), "watchstand", "journal.db", NULL);
}

/* SQLite would let everyone read it. mknod() leaves no descriptor to close, which would drop the
 * locks of this program's other connections. */
static void
create_private(const char *path)
{
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700);
  mknod(path, S_IFREG | 0600, 0);
}

/* contains(text, folded): SQL's own LIKE knows the case of ASCII letters only. */
static void
contains(sqlite3_context *context, int count, sqlite3_value **values)
{
  const char *text = (const char *) sqlite3_value_text(values[0]);
  const char *part = (const char *) sqlite3_value_text(values[1]);
  gboolean found = FALSE;
  if (text != NULL && part != NULL && g_str_is_ascii(text)) {
    found = strcasestr(text, part) != NULL;
  } else if (text != NULL && part != NULL && g_utf8_validate(text, -1, NULL)) {
    g_autofree char *folded = g_utf8_casefold(text, -1);
    found = strstr(folded, part) != NULL;
  }
  sqlite3_result_int(context, found);
}

static int
is_cancelled(void *data)
{
  return g_cancellable_is_cancelled(((WsJournal *) data)->cancellable);
}

static void
finalize_statement(gpointer statement)
{
  sqlite3_finalize(statement);
}

/* `name` is the path, or a URI for it. */
static WsJournal *
open_file(const char *path, const char *name, int flags)
{
  WsJournal *self = g_new0(WsJournal, 1);
  self->path = g_strdup(path);
  self->statements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, finalize_statement);
  ws_database_check(self, sqlite3_open_v2(name, &self->handle, flags | SQLITE_OPEN_NOMUTEX, NULL));
  return self;
}

GPtrArray *
ws_journal_peek_alarms(const char *path)
{
  g_autofree char *file = g_filename_to_uri(path, NULL, NULL);
  g_autofree char *uri = g_strconcat(file != NULL ? file : path, "?immutable=1", NULL);
  g_autoptr(WsJournal) self = open_file(path, uri, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
  return ws_journal_read_alarms(self, NULL);
}

WsJournal *
ws_journal_open(const char *path, GError **error)
{
  create_private(path);
  WsJournal *self = open_file(path, path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
  if (self->failure == NULL) {
    sqlite3_busy_timeout(self->handle, LOCK_PATIENCE_MS);
    sqlite3_progress_handler(self->handle, STEPS_BETWEEN_CHECKS, is_cancelled, self);
    sqlite3_create_function(self->handle, "contains", 2, SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL,
                            contains, NULL, NULL);
  }
  ws_database_run_script(self, "PRAGMA cache_size = -1024; PRAGMA journal_size_limit = 8388608");
  if (ws_schema_prepare(self, error))
    return self;
  ws_journal_abandon(self);
  return NULL;
}

void
ws_journal_free(WsJournal *self)
{
  g_hash_table_unref(self->statements);
  sqlite3_close(self->handle);
  g_clear_object(&self->cancellable);
  g_clear_error(&self->failure);
  g_free(self->path);
  g_free(self);
}

void
ws_journal_abandon(WsJournal *self)
{
  if (self->handle != NULL)
    sqlite3_db_config(self->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
  ws_journal_free(self);
}

void
ws_journal_set_cancellable(WsJournal *self, GCancellable *cancellable)
{
  g_set_object(&self->cancellable, cancellable);
}

gboolean
ws_journal_has_moved(WsJournal *self)
{
  int moved = 0;
  sqlite3_file_control(self->handle, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

gboolean
ws_journal_is_read_only(WsJournal *self)
{
  return sqlite3_db_readonly(self->handle, "main") != 0;
}

static gint64
ask(WsJournal *self, const char *sql)
{
  gint64 answer = ws_database_run(self, sql, NULL);
  g_clear_error(&self->failure); /* the next write will meet it, and say so */
  return answer;
}

gint64
ws_journal_get_data_version(WsJournal *self)
{
  return ask(self, "PRAGMA data_version");
}

gint64
ws_journal_get_last_entry_id(WsJournal *self)
{
  return ask(self, "SELECT max(id) FROM entries");
}

static char *
choose_name(const char *path, gint64 now)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(now / G_TIME_SPAN_SECOND);
  g_autofree char *stamp = g_date_time_format(time, "%Y%m%dT%H%M%SZ");
  char *name = g_strdup_printf("%s.damaged-%s", path, stamp);
  for (guint i = 2; g_file_test(name, G_FILE_TEST_EXISTS); i++) {
    g_free(name);
    name = g_strdup_printf("%s.damaged-%s-%u", path, stamp, i);
  }
  return name;
}

char *
ws_journal_set_aside(const char *path, gint64 now, GError **error)
{
  /* The log holds the newest records. It goes first, or a new journal would delete it. */
  static const char *const suffixes[] = { "-wal", "-shm", "" };
  g_autofree char *kept = choose_name(path, now);
  for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++) {
    g_autofree char *from = g_strconcat(path, suffixes[i], NULL);
    g_autofree char *to = g_strconcat(kept, suffixes[i], NULL);
    if (g_rename(from, to) != 0 && errno != ENOENT) {
      const char *cause = g_strerror(errno);
      g_autofree char *name = ws_file_display_name(from);
      g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                  _("The journal %s is damaged, and could not be renamed (%s). Move it away."),
                  name, cause);
      return NULL;
    }
  }
  return g_steal_pointer(&kept);
}
