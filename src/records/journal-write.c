/* Writing entries and the alarm list. */
#include "records/batch.h"

#include "records/database.h"
#include "records/samples.h"

static void
write_controller(WsJournal *self, const WsKnownController *controller)
{
  gint64 id = ws_database_ensure_controller(self, controller->site, controller->address);
  ws_database_run(self, "UPDATE controllers SET type = ?, title = ? WHERE id = ?",
                  WS_VALUES(WS_TEXT(controller->type), WS_TEXT(controller->title), WS_INT(id)));
}

/* Stores the point's new value, and returns the one before, or NULL. */
static char *
swap_state(WsJournal *self, const WsEntry *entry)
{
  gint64 controller = ws_database_ensure_controller(self, entry->site, entry->address);
  const WsSqlValue *values =
      WS_VALUES(WS_INT(controller), WS_TEXT(entry->name), WS_TEXT(entry->value));
  sqlite3_stmt *row =
      ws_database_query(self, "SELECT value FROM states WHERE controller = ? AND name = ?", values);
  char *previous = ws_database_step(self, row) ? ws_database_dup_text(row, 0) : NULL;
  if (g_strcmp0(previous, entry->value) != 0)
    ws_database_run(self, "REPLACE INTO states VALUES (?, ?, ?)", values);
  return previous;
}

/* As when two programs watch one site. */
static gboolean
is_known_alarm(WsJournal *self, const WsEntry *entry, gint64 site)
{
  gboolean raised = g_strcmp0(entry->value, WS_ALARM_RAISED) == 0;
  if (entry->kind != WS_ENTRY_ALARM || (!raised && g_strcmp0(entry->value, WS_ALARM_CLEARED) != 0))
    return FALSE;
  return ws_database_run(
             self,
             "UPDATE alarms SET active = ?4 WHERE site = ?1 AND address = ?2 AND name = ?3 AND "
             "active <> ?4 RETURNING 1",
             WS_VALUES(WS_INT(site), WS_INT(entry->address), WS_TEXT(entry->name),
                       WS_INT(raised))) == 0 &&
         ws_database_run(self,
                         "SELECT 1 FROM alarms WHERE site = ? AND address = ? AND name = ? AND "
                         "severity = ?",
                         WS_VALUES(WS_INT(site), WS_INT(entry->address), WS_TEXT(entry->name),
                                   WS_TEXT(entry->severity))) != 0;
}

static void
write_entry(WsJournal *self, const WsEntry *entry)
{
  gboolean change = entry->kind >= WS_ENTRY_MODE && entry->kind <= WS_ENTRY_SIGNAL;
  g_autofree char *previous = change ? swap_state(self, entry) : NULL;
  gint64 site = ws_database_ensure_site(self, entry->site);
  if (change ? g_strcmp0(previous, entry->value) == 0 : is_known_alarm(self, entry, site))
    return;
  ws_database_run(self,
                  "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                  WS_VALUES(WS_INT(entry->time), WS_INT(entry->since), WS_INT(entry->kind),
                            WS_INT(site), WS_INT(entry->address), WS_TEXT(entry->name),
                            WS_TEXT(entry->value), WS_TEXT(previous), WS_TEXT(entry->label),
                            WS_TEXT(entry->severity), WS_TEXT(entry->text), WS_TEXT(entry->access),
                            WS_TEXT(entry->user), WS_TEXT(entry->note)));
}

static void
write_alarm(WsJournal *self, const WsAlarm *alarm)
{
  ws_database_run(
      self,
      ws_alarm_get_state(alarm) == WS_ALARM_STATE_NORMAL
          ? "DELETE FROM alarms WHERE site = ? AND address = ? AND name = ?"
          : "REPLACE INTO alarms VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      WS_VALUES(WS_INT(ws_database_ensure_site(self, alarm->site)), WS_INT(alarm->address),
                WS_TEXT(alarm->name), WS_TEXT(alarm->controller), WS_TEXT(alarm->label),
                WS_TEXT(ws_severity_id(alarm->severity)), WS_INT(alarm->active),
                WS_INT(alarm->acknowledged), WS_INT(alarm->raised), WS_INT(alarm->changed),
                WS_INT(alarm->count), WS_INT(alarm->shelved_until), WS_TEXT(alarm->note)));
}

/* Where the new name has a history of its own, only the alarms move. */
static void
rename_site(WsJournal *self, const WsRenaming *renaming)
{
  const WsSqlValue *names = WS_VALUES(WS_TEXT(renaming->site), WS_TEXT(renaming->new_name));
  ws_database_run(self, "UPDATE OR IGNORE sites SET name = ?2 WHERE name = ?1", names);
  ws_database_run(self,
                  "UPDATE OR REPLACE alarms SET site = (SELECT id FROM sites WHERE name = ?2) "
                  "WHERE site = (SELECT id FROM sites WHERE name = ?1)",
                  names);
}

static void
write_batch(WsJournal *self, const WsBatch *batch)
{
  for (guint i = 0; i < batch->controllers->len; i++)
    write_controller(self, batch->controllers->pdata[i]);
  for (guint i = 0; i < batch->entries->len; i++)
    write_entry(self, batch->entries->pdata[i]);
  for (guint i = 0; i < batch->alarms->len; i++)
    write_alarm(self, batch->alarms->pdata[i]);
  for (guint i = 0; i < batch->stretches->len; i++)
    ws_samples_write(self, batch->stretches->pdata[i]);
  if (batch->renaming.site != NULL)
    rename_site(self, &batch->renaming);
}

gboolean
ws_journal_write_all(WsJournal *self, const WsBatch *const *batches, guint count, GError **error)
{
  gboolean urgent = FALSE;
  for (guint i = 0; i < count; i++)
    urgent = urgent || batches[i]->urgent;
  ws_database_begin(self, urgent ? WS_BEGIN_WRITE_TO_DISK : WS_BEGIN_WRITE);
  for (guint i = 0; i < count; i++)
    write_batch(self, batches[i]);
  return ws_database_end(self, error);
}

gboolean
ws_journal_write(WsJournal *self, const WsBatch *batch, GError **error)
{
  return ws_journal_write_all(self, &batch, batch != NULL ? 1 : 0, error);
}

gboolean
ws_journal_note(const char *path, const WsEntry *entry, GError **error)
{
  WsEntry stamped = *entry;
  stamped.time = g_get_real_time();
  stamped.user = (char *) g_get_user_name();
  g_autoptr(WsBatch) batch = ws_batch_new();
  batch->urgent = TRUE;
  ws_batch_add_entry(batch, &stamped);
  g_autoptr(WsJournal) journal = ws_journal_open(path, error);
  return journal != NULL && ws_journal_write(journal, batch, error);
}
