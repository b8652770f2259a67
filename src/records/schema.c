#include "records/schema.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "records/database.h"
#include "sites/files.h"

enum {
  APPLICATION_ID = 0x57534A4C, /* "WSJL" */
  WAL_TRIES = 50,
  WAL_PAUSE_MS = 20,
};

/* A released step never changes: add another. */
static const char *const migrations[] = {
  "CREATE TABLE sites (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE COLLATE NOCASE);"

  "CREATE TABLE controllers (id INTEGER PRIMARY KEY, site INTEGER NOT NULL,"
  " address INTEGER NOT NULL, type TEXT NOT NULL DEFAULT '', title TEXT NOT NULL DEFAULT '',"
  " UNIQUE (site, address));"

  "CREATE TABLE entries (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, since INTEGER NOT NULL,"
  " kind INTEGER NOT NULL, site INTEGER NOT NULL, address INTEGER NOT NULL, name TEXT, value TEXT,"
  " previous TEXT, label TEXT, severity TEXT, text TEXT, access TEXT, user TEXT, note TEXT);"
  "CREATE INDEX entries_by_time ON entries (time);"
  "CREATE INDEX entries_by_site ON entries (site, time);"
  "CREATE INDEX entries_by_kind ON entries (kind, time);"
  "CREATE INDEX entries_by_name ON entries (site, address, name, time);"

  "CREATE TABLE alarms (site INTEGER, address INTEGER, name TEXT, controller TEXT, label TEXT,"
  " severity TEXT, active INTEGER, acknowledged INTEGER, raised INTEGER, changed INTEGER,"
  " count INTEGER, shelved_until INTEGER, note TEXT,"
  " PRIMARY KEY (site, address, name)) WITHOUT ROWID;"

  "CREATE TABLE watched (controller INTEGER, last INTEGER, first INTEGER NOT NULL,"
  " PRIMARY KEY (controller, last)) WITHOUT ROWID;"

  "CREATE TABLE series (id INTEGER PRIMARY KEY, controller INTEGER NOT NULL,"
  " number INTEGER NOT NULL, name TEXT NOT NULL, unit TEXT NOT NULL, decimals INTEGER NOT NULL, "
  "label TEXT NOT NULL,"
  " UNIQUE (controller, name, unit, decimals));"

  "CREATE TABLE readings (id INTEGER PRIMARY KEY, block BLOB NOT NULL);"
  "CREATE TABLE run_readings (id INTEGER PRIMARY KEY, block BLOB NOT NULL);"
  "CREATE TABLE minutes (id INTEGER PRIMARY KEY, block BLOB NOT NULL);"
  "CREATE TABLE hours (id INTEGER PRIMARY KEY, block BLOB NOT NULL);"
  "CREATE TABLE expiry (id INTEGER PRIMARY KEY, time INTEGER NOT NULL);"
  "CREATE TABLE unthinned (tier INTEGER, id INTEGER, PRIMARY KEY (tier, id)) WITHOUT ROWID;",
};

/* 0 for an empty file. */
static guint
read_version(WsJournal *journal, guint newest)
{
  gint64 version = ws_database_run(journal, "PRAGMA user_version", NULL);
  gboolean ours = ws_database_run(journal, "PRAGMA application_id", NULL) == APPLICATION_ID;
  if (ours ? version < 1
           : version != 0 || ws_database_run(journal, "SELECT count(*) FROM sqlite_master", NULL))
    ws_database_check(journal, SQLITE_NOTADB);

  if (version > newest && journal->failure == NULL) {
    g_autofree char *name = ws_file_display_name(journal->path);
    g_set_error(&journal->failure, WS_ERROR, WS_ERROR_UNSUPPORTED,
                _("The journal %s was written by a newer release of Watchstand, and is left as it "
                  "is. Use that release."),
                name);
  }
  return (guint) version;
}

/* SQLite does not wait when two programs make this change at once. */
static void
use_write_ahead_log(WsJournal *journal)
{
  int result = SQLITE_BUSY;
  for (guint i = 0; i < WAL_TRIES && result == SQLITE_BUSY; i++) {
    if (i > 0)
      sqlite3_sleep(WAL_PAUSE_MS);
    result = sqlite3_exec(journal->handle, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
  }
  ws_database_check(journal, result);
}

gboolean
ws_schema_migrate(WsJournal *journal, const char *const *steps, guint count, GError **error)
{
  ws_database_begin(journal, WS_BEGIN_READ);
  guint version = read_version(journal, count);
  if (!ws_database_end(journal, error))
    return FALSE;
  use_write_ahead_log(journal);
  if (version == count)
    return ws_database_end(journal, error);

  /* Another program may have done it meanwhile. */
  ws_database_begin(journal, WS_BEGIN_WRITE_TO_DISK);
  for (version = read_version(journal, count); version < count; version++)
    ws_database_run_script(journal, steps[version]);
  g_autofree char *stamp = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %u",
                                           APPLICATION_ID, count);
  ws_database_run_script(journal, stamp);
  return ws_database_end(journal, error);
}

gboolean
ws_schema_prepare(WsJournal *journal, GError **error)
{
  return ws_schema_migrate(journal, migrations, G_N_ELEMENTS(migrations), error);
}
