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

/* What the journal knew of a point, or of whether an alarm stood, just before the entry; or NULL.
 */
static char *
find_previous(WsJournal *self, const WsEntry *entry, gint64 site)
{
  sqlite3_stmt *row = ws_database_query(
      self,
      "SELECT value FROM entries WHERE site = ? AND address = ? AND name = ? AND time <= ? AND "
      "+kind = ? AND value NOT IN ('acknowledged', 'shelved', 'unshelved') "
      "ORDER BY time DESC, id DESC",
      WS_VALUES(WS_INT(site), WS_INT(entry->address), WS_TEXT(entry->name), WS_INT(entry->time),
                WS_INT(entry->kind)));
  return ws_database_step(self, row) ? ws_database_dup_text(row, 0) : NULL;
}

/* As after the clock has been set back. */
static gboolean
has_later(WsJournal *self, const WsEntry *entry, gint64 site)
{
  return ws_database_run(
             self, "SELECT 1 FROM entries WHERE site = ? AND address = ? AND name = ? AND time > ?",
             WS_VALUES(WS_INT(site), WS_INT(entry->address), WS_TEXT(entry->name),
                       WS_INT(entry->time))) != 0;
}

/* An entry repeats the one before after a restart, and when two programs watch one site. */
static void
write_entry(WsJournal *self, const WsEntry *entry)
{
  gboolean change = entry->kind >= WS_ENTRY_MODE && entry->kind <= WS_ENTRY_SIGNAL;
  gint64 site = ws_database_ensure_site(self, entry->site);
  g_autofree char *previous =
      change || entry->kind == WS_ENTRY_ALARM ? find_previous(self, entry, site) : NULL;
  if (previous != NULL && g_strcmp0(previous, entry->value) == 0 &&
      ((change && entry->since == 0) || !has_later(self, entry, site)))
    return;
  ws_database_run(self,
                  "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                  WS_VALUES(WS_INT(entry->time), WS_INT(entry->since), WS_INT(entry->kind),
                            WS_INT(site), WS_INT(entry->address), WS_TEXT(entry->name),
                            WS_TEXT(entry->value), WS_TEXT(change ? previous : NULL),
                            WS_TEXT(entry->label), WS_TEXT(entry->severity), WS_TEXT(entry->text),
                            WS_TEXT(entry->access), WS_TEXT(entry->user), WS_TEXT(entry->note)));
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
