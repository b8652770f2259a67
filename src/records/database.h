/* SQL for the journal's own files. The first failure sticks: later statements do nothing, and
 * ws_database_end() reports it. */
#pragma once

#include <sqlite3.h>

#include "records/journal.h"

struct WsJournal {
  sqlite3 *handle;
  char *path;
  GHashTable *statements; /* by their SQL */
  GCancellable *cancellable;
  GError *failure;
};

typedef enum {
  WS_SQL_END,
  WS_SQL_INTEGER,
  WS_SQL_TEXT, /* NULL is SQL's NULL */
  WS_SQL_BLOB,
} WsSqlType;

typedef struct {
  WsSqlType type;
  gint64 integer;
  const void *pointer;
} WsSqlValue;

#define WS_INT(value) ((WsSqlValue){ WS_SQL_INTEGER, (gint64) (value) })
#define WS_TEXT(value) ((WsSqlValue){ WS_SQL_TEXT, 0, (value) })
#define WS_BLOB(array) ((WsSqlValue){ WS_SQL_BLOB, (array)->len, (array)->data })
#define WS_VALUES(...) ((const WsSqlValue[]){ __VA_ARGS__, { WS_SQL_END } })

/* `values` may be NULL. The statement is good until the same SQL is asked for again. */
sqlite3_stmt *ws_database_query(WsJournal *self, const char *sql, const WsSqlValue *values);

/* TRUE while there is a row. */
gboolean ws_database_step(WsJournal *self, sqlite3_stmt *statement);

/* The first column of the first row, or 0. */
gint64 ws_database_run(WsJournal *self, const char *sql, const WsSqlValue *values);

/* Several statements, with no values. */
void ws_database_run_script(WsJournal *self, const char *sql);

/* Valid UTF-8 even from a damaged file, or NULL. */
char *ws_database_dup_text(sqlite3_stmt *statement, int column);

typedef enum {
  WS_BEGIN_READ,
  WS_BEGIN_WRITE,         /* survives the program's end, but perhaps not a power cut */
  WS_BEGIN_WRITE_TO_DISK, /* survives both */
} WsBegin;

void ws_database_begin(WsJournal *self, WsBegin how);

/* Commits, or else rolls back. */
gboolean ws_database_end(WsJournal *self, GError **error);

/* Ends a read, and returns `rows`, or frees it and returns NULL. */
GPtrArray *ws_database_end_with_rows(WsJournal *self, GPtrArray *rows, GError **error);
GArray *ws_database_end_with_values(WsJournal *self, GArray *values, GError **error);

/* Notes the failure of a call on `handle`. */
void ws_database_check(WsJournal *self, int result);

/* These add the row if there is none. A NULL site is 0. */
gint64 ws_database_ensure_site(WsJournal *self, const char *site);
gint64 ws_database_ensure_controller(WsJournal *self, const char *site, guint address);

/* 0 if there is none. */
gint64 ws_database_find_controller(WsJournal *self, const char *site, guint address);
