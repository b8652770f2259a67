#include "records/database.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "model/text.h"
#include "sites/files.h"

enum {
  PRIMARY_CODE = 0xFF,
};

static GError *
describe_failure(WsJournal *self, int result)
{
  g_autofree char *name = ws_file_display_name(self->path);
  int cause = sqlite3_system_errno(self->handle);
  switch (result & PRIMARY_CODE) {
  case SQLITE_CORRUPT:
  case SQLITE_NOTADB:
    return g_error_new(WS_ERROR, WS_ERROR_DAMAGED,
                       _("The journal %s is damaged. Watchstand sets it aside, and starts a new "
                         "one, when it next meets that while recording."),
                       name);
  case SQLITE_FULL:
    return g_error_new(WS_ERROR, WS_ERROR_FAILED,
                       _("The disk that holds the journal %s is full. Free some space."), name);
  case SQLITE_BUSY:
    return g_error_new(WS_ERROR, WS_ERROR_FAILED,
                       _("Another program is keeping the journal %s locked. Close it."), name);
  case SQLITE_INTERRUPT:
    return g_error_new_literal(WS_ERROR, WS_ERROR_CANCELLED, _("The search was cancelled."));
  case SQLITE_IOERR:
  case SQLITE_CANTOPEN:
    break;
  default:
    cause = 0;
  }
  return g_error_new(WS_ERROR, WS_ERROR_FAILED,
                     _("The journal %s cannot be used (%s). Check its permissions, and the free "
                       "space on its disk."),
                     name, cause != 0 ? g_strerror(cause) : sqlite3_errmsg(self->handle));
}

void
ws_database_check(WsJournal *self, int result)
{
  if (self->failure == NULL && result != SQLITE_OK && result != SQLITE_DONE && result != SQLITE_ROW)
    self->failure = describe_failure(self, result);
}

static int
bind(sqlite3_stmt *statement, int index, const WsSqlValue *value)
{
  if (value->type == WS_SQL_INTEGER)
    return sqlite3_bind_int64(statement, index, value->integer);
  if (value->type == WS_SQL_TEXT)
    return sqlite3_bind_text(statement, index, value->pointer, -1, SQLITE_TRANSIENT);
  return sqlite3_bind_blob(statement, index, value->pointer, (int) value->integer,
                           SQLITE_TRANSIENT);
}

sqlite3_stmt *
ws_database_query(WsJournal *self, const char *sql, const WsSqlValue *values)
{
  if (g_cancellable_is_cancelled(self->cancellable))
    ws_database_check(self, SQLITE_INTERRUPT);
  sqlite3_stmt *statement = g_hash_table_lookup(self->statements, sql);
  if (statement == NULL && self->failure == NULL) {
    ws_database_check(self, sqlite3_prepare_v2(self->handle, sql, -1, &statement, NULL));
    if (statement != NULL)
      g_hash_table_insert(self->statements, g_strdup(sql), statement);
  }
  if (self->failure != NULL)
    return NULL;

  sqlite3_reset(statement);
  int wanted = sqlite3_bind_parameter_count(statement);
  for (int i = 0; values != NULL && i < wanted && values[i].type != WS_SQL_END; i++)
    ws_database_check(self, bind(statement, i + 1, &values[i]));
  return statement;
}

gboolean
ws_database_step(WsJournal *self, sqlite3_stmt *statement)
{
  if (self->failure != NULL)
    return FALSE;
  int result = sqlite3_step(statement);
  ws_database_check(self, result);
  return result == SQLITE_ROW;
}

gint64
ws_database_run(WsJournal *self, const char *sql, const WsSqlValue *values)
{
  sqlite3_stmt *statement = ws_database_query(self, sql, values);
  if (!ws_database_step(self, statement))
    return 0;
  gint64 first = sqlite3_column_int64(statement, 0);
  ws_database_check(self, sqlite3_reset(statement));
  return first;
}

void
ws_database_run_script(WsJournal *self, const char *sql)
{
  if (self->failure == NULL)
    ws_database_check(self, sqlite3_exec(self->handle, sql, NULL, NULL, NULL));
}

char *
ws_database_dup_text(sqlite3_stmt *statement, int column)
{
  const char *text = (const char *) sqlite3_column_text(statement, column);
  return text != NULL ? ws_text_printable(text) : NULL;
}

void
ws_database_begin(WsJournal *self, WsBegin how)
{
  static const char *const scripts[] = {
    [WS_BEGIN_READ] = "BEGIN",
    [WS_BEGIN_WRITE] = "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE",
    [WS_BEGIN_WRITE_TO_DISK] = "PRAGMA synchronous = FULL; BEGIN IMMEDIATE",
  };
  ws_database_run_script(self, scripts[how]);
}

static void
reset(gpointer sql, gpointer statement, gpointer data)
{
  sqlite3_reset(statement);
}

gboolean
ws_database_end(WsJournal *self, GError **error)
{
  g_hash_table_foreach(self->statements, reset, NULL);
  if (!sqlite3_get_autocommit(self->handle))
    ws_database_run_script(self, "COMMIT");
  if (self->failure == NULL)
    return TRUE;
  if (!sqlite3_get_autocommit(self->handle))
    sqlite3_exec(self->handle, "ROLLBACK", NULL, NULL, NULL);
  g_propagate_error(error, g_steal_pointer(&self->failure));
  return FALSE;
}

GPtrArray *
ws_database_end_with_rows(WsJournal *self, GPtrArray *rows, GError **error)
{
  if (!ws_database_end(self, error))
    g_clear_pointer(&rows, g_ptr_array_unref);
  return rows;
}

GArray *
ws_database_end_with_values(WsJournal *self, GArray *values, GError **error)
{
  if (!ws_database_end(self, error))
    g_clear_pointer(&values, g_array_unref);
  return values;
}

gint64
ws_database_ensure_site(WsJournal *self, const char *site)
{
  if (site == NULL || *site == '\0')
    return 0;
  gint64 id =
      ws_database_run(self, "SELECT id FROM sites WHERE name = ?", WS_VALUES(WS_TEXT(site)));
  return id != 0 ? id
                 : ws_database_run(self, "INSERT INTO sites (name) VALUES (?) RETURNING id",
                                   WS_VALUES(WS_TEXT(site)));
}

gint64
ws_database_find_controller(WsJournal *self, const char *site, guint address)
{
  return ws_database_run(self,
                         "SELECT id FROM controllers "
                         "WHERE site = (SELECT id FROM sites WHERE name = ?) AND address = ?",
                         WS_VALUES(WS_TEXT(site), WS_INT(address)));
}

gint64
ws_database_ensure_controller(WsJournal *self, const char *site, guint address)
{
  gint64 id = ws_database_find_controller(self, site, address);
  if (id != 0)
    return id;
  return ws_database_run(self, "INSERT INTO controllers (site, address) VALUES (?, ?) RETURNING id",
                         WS_VALUES(WS_INT(ws_database_ensure_site(self, site)), WS_INT(address)));
}
