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

static gboolean
is_unshelved_already(WsJournal *self, const WsEntry *entry, gint64 site)
{
  return entry->kind == WS_ENTRY_ALARM && g_strcmp0(entry->value, WS_ALARM_UNSHELVED) == 0 &&
         ws_database_run(
             self, "SELECT shelved_until FROM alarms WHERE site = ? AND address = ? AND name = ?",
             WS_VALUES(WS_INT(site), WS_INT(entry->address), WS_TEXT(entry->name))) == 0;
}

/* An entry repeats the one before after a restart, and when two programs watch one site. */
static void
write_entry(WsJournal *self, const WsEntry *entry)
{
  gboolean change = entry->kind >= WS_ENTRY_MODE && entry->kind <= WS_ENTRY_SIGNAL;
  gint64 site = ws_database_ensure_site(self, entry->site);
  if (is_unshelved_already(self, entry, site))
    return;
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

#define ALARM_ROW "alarms VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13)"
#define THIS_ALARM " WHERE site = ?1 AND address = ?2 AND name = ?3"

/* Each touches only its own columns, since another program may have just changed the rest. */
static const char *
choose_alarm_sql(const char *what)
{
  static const struct {
    const char *what;
    const char *sql;
  } rows[] = {
    { WS_ALARM_RAISED,
      "INSERT INTO " ALARM_ROW " ON CONFLICT DO UPDATE SET controller = ?4, label = ?5, "
      "severity = ?6, active = 1, acknowledged = 0, raised = ?9, changed = ?10, "
      "count = count + 1, shelved_until = iif(?6 > severity, 0, shelved_until) WHERE NOT active" },
    { WS_ALARM_CLEARED, "UPDATE alarms SET active = 0, changed = ?10" THIS_ALARM " AND active" },
    { WS_ALARM_ACKNOWLEDGED,
      "UPDATE alarms SET acknowledged = 1, note = ?13" THIS_ALARM " AND raised <= ?9" },
    { WS_ALARM_SHELVED, "UPDATE alarms SET shelved_until = ?12, note = ?13" THIS_ALARM },
    { WS_ALARM_UNSHELVED, "UPDATE alarms SET shelved_until = 0, acknowledged = NOT active, raised "
                          "= ?9, note = ?13" THIS_ALARM " AND shelved_until" },
    { WS_ALARM_WITHDRAWN, "DELETE FROM alarms" THIS_ALARM },
  };
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    if (g_strcmp0(rows[i].what, what) == 0)
      return rows[i].sql;
  }
  return "INSERT OR IGNORE INTO " ALARM_ROW;
}

static void
write_alarm(WsJournal *self, const WsAlarmChange *change, GPtrArray *repeated)
{
  WsAlarm *alarm = change->alarm;
  const WsSqlValue *values =
      WS_VALUES(WS_INT(ws_database_ensure_site(self, alarm->site)), WS_INT(alarm->address),
                WS_TEXT(alarm->name), WS_TEXT(alarm->controller), WS_TEXT(alarm->label),
                WS_TEXT(ws_severity_id(alarm->severity)), WS_INT(alarm->active),
                WS_INT(alarm->acknowledged), WS_INT(alarm->raised), WS_INT(alarm->changed),
                WS_INT(alarm->count), WS_INT(alarm->shelved_until), WS_TEXT(alarm->note));
  ws_database_run(self, choose_alarm_sql(change->what), values);
  if (repeated != NULL && change->announce && sqlite3_changes(self->handle) == 0)
    g_ptr_array_add(repeated, ws_alarm_ref(alarm));
  ws_database_run(self,
                  "DELETE FROM alarms" THIS_ALARM
                  " AND acknowledged AND NOT active AND NOT shelved_until",
                  values);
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
write_batch(WsJournal *self, const WsBatch *batch, GPtrArray *repeated)
{
  for (guint i = 0; i < batch->controllers->len; i++)
    write_controller(self, batch->controllers->pdata[i]);
  for (guint i = 0; i < batch->entries->len; i++)
    write_entry(self, batch->entries->pdata[i]);
  for (guint i = 0; i < batch->alarms->len; i++)
    write_alarm(self, &g_array_index(batch->alarms, WsAlarmChange, i), repeated);
  for (guint i = 0; i < batch->stretches->len; i++)
    ws_samples_write(self, batch->stretches->pdata[i]);
  if (batch->renaming.site != NULL)
    rename_site(self, &batch->renaming);
}

gboolean
ws_journal_write_all(WsJournal *self, const WsBatch *const *batches, guint count,
                     GPtrArray *repeated, GError **error)
{
  gboolean urgent = FALSE;
  for (guint i = 0; i < count; i++)
    urgent = urgent || batches[i]->urgent;
  ws_database_begin(self, urgent ? WS_BEGIN_WRITE_TO_DISK : WS_BEGIN_WRITE);
  for (guint i = 0; i < count; i++)
    write_batch(self, batches[i], repeated);
  return ws_database_end(self, error);
}

gboolean
ws_journal_write(WsJournal *self, const WsBatch *batch, GError **error)
{
  return ws_journal_write_all(self, &batch, batch != NULL ? 1 : 0, NULL, error);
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
