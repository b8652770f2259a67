/* Reading all but the samples. */
#include "records/journal.h"

#include "records/batch.h"
#include "records/database.h"

#define ALL_KINDS (WS_ENTRY_BIT(WS_N_ENTRY_KINDS) - 1)

/* Reads a row's columns in turn. */
typedef struct {
  sqlite3_stmt *statement;
  int column;
} Row;

static gint64
next_number(Row *row)
{
  return sqlite3_column_int64(row->statement, row->column++);
}

static char *
next_text(Row *row)
{
  return ws_database_dup_text(row->statement, row->column++);
}

static char *
next_text_or_empty(Row *row)
{
  char *text = next_text(row);
  return text != NULL ? text : g_strdup("");
}

static GPtrArray *
read_rows(WsJournal *self, const char *sql, const WsSqlValue *values, gpointer (*read)(Row *row),
          GDestroyNotify free_item, GError **error)
{
  GPtrArray *items = g_ptr_array_new_with_free_func(free_item);
  sqlite3_stmt *statement = ws_database_query(self, sql, values);
  while (ws_database_step(self, statement))
    g_ptr_array_add(items, read(&(Row){ statement }));
  return ws_database_end_with_rows(self, items, error);
}

static gpointer
read_entry(Row *row)
{
  WsEntry *entry = g_new(WsEntry, 1);
  entry->id = next_number(row);
  entry->time = next_number(row);
  entry->since = next_number(row);
  entry->kind = (WsEntryKind) next_number(row);
  entry->address = (guint) next_number(row);
  char **const texts[] = { &entry->site,     &entry->controller, &entry->name,     &entry->value,
                           &entry->previous, &entry->label,      &entry->severity, &entry->text,
                           &entry->access,   &entry->user,       &entry->note };
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    *texts[i] = next_text(row);
  return entry;
}

/* The unary plus keeps SQLite off an index that would leave the rows to be sorted. */
static void
append_kinds(GString *sql, const WsEntryFilter *filter)
{
  guint kinds = filter->kinds != 0 ? filter->kinds & ALL_KINDS : ALL_KINDS;
  if (filter->site == NULL && kinds != 0 && (kinds & (kinds - 1)) == 0)
    g_string_append_printf(sql, " AND e.kind = %d", g_bit_nth_lsf(kinds, -1));
  else
    g_string_append_printf(sql, " AND (1 << +e.kind) & %u", kinds);
}

static char *
build_entry_query(const WsEntryFilter *filter)
{
  GString *sql = g_string_new(
      "SELECT e.id, time, since, kind, e.address, s.name, nullif(c.title, ''), e.name, value, "
      "previous, label, severity, text, access, user, note FROM entries e "
      "LEFT JOIN sites s ON s.id = e.site "
      "LEFT JOIN controllers c ON c.site = e.site AND c.address = e.address "
      "WHERE time >= ?1 AND time < ?2");
  append_kinds(sql, filter);
  if (filter->site != NULL)
    g_string_append(sql, " AND e.site = (SELECT id FROM sites WHERE name = ?3)");
  if (filter->address != 0)
    g_string_append(sql, " AND e.address = ?4");
  if (filter->name != NULL)
    g_string_append(sql, " AND e.name = ?5");
  if (filter->text != NULL && *filter->text != '\0')
    g_string_append(sql, " AND (contains(text, ?6) OR user NOTNULL AND (contains(user, ?6) OR "
                         "contains(note, ?6)) OR e.site IN (SELECT id FROM sites WHERE "
                         "contains(name, ?6)) OR e.site * 65536 + e.address IN (SELECT "
                         "site * 65536 + address FROM controllers WHERE contains(title, ?6)))");
  if (filter->after != NULL)
    g_string_append_printf(sql, " AND (time <> ?7 OR e.id %s ?8)",
                           filter->oldest_first ? ">" : "<");
  const char *order = filter->oldest_first ? "ASC" : "DESC";
  g_string_append_printf(sql, " ORDER BY time %s, e.id %s LIMIT ?9", order, order);
  return g_string_free(sql, FALSE);
}

GPtrArray *
ws_journal_read_entries(WsJournal *self, const WsEntryFilter *filter, GError **error)
{
  const WsEntry *after = filter->after != NULL ? filter->after : &(WsEntry){ 0 };
  gint64 from = filter->from;
  gint64 to = filter->to != 0 ? filter->to : G_MAXINT64;
  if (filter->after != NULL && filter->oldest_first)
    from = MAX(from, after->time);
  else if (filter->after != NULL)
    to = MIN(to, after->time + 1);

  g_autofree char *sql = build_entry_query(filter);
  g_autofree char *valid = g_utf8_make_valid(filter->text != NULL ? filter->text : "", -1);
  g_autofree char *folded = g_utf8_casefold(valid, -1);
  return read_rows(self, sql,
                   WS_VALUES(WS_INT(from), WS_INT(to), WS_TEXT(filter->site),
                             WS_INT(filter->address), WS_TEXT(filter->name), WS_TEXT(folded),
                             WS_INT(after->time), WS_INT(after->id),
                             WS_INT(filter->most != 0 ? filter->most : G_MAXINT64)),
                   read_entry, (GDestroyNotify) ws_entry_free, error);
}

static gpointer
read_alarm(Row *row)
{
  g_autofree char *site = next_text(row);
  g_autofree char *controller = next_text(row);
  g_autofree char *name = next_text(row);
  g_autofree char *label = next_text(row);
  g_autofree char *note = next_text(row);
  WsAlarm alarm = { site, .controller = controller, .name = name, .label = label, .note = note };
  alarm.address = (guint) next_number(row);
  alarm.severity = next_number(row) != 0 ? WS_SEVERITY_SHUTDOWN : WS_SEVERITY_ALARM;
  alarm.active = next_number(row) != 0;
  alarm.acknowledged = next_number(row) != 0;
  alarm.raised = next_number(row);
  alarm.changed = next_number(row);
  alarm.count = (guint) next_number(row);
  alarm.shelved_until = next_number(row);
  return ws_alarm_new(&alarm);
}

GPtrArray *
ws_journal_read_alarms(WsJournal *self, GError **error)
{
  return read_rows(self,
                   "SELECT s.name, controller, a.name, label, note, address, "
                   "severity = 'shutdown', active, acknowledged, raised, changed, count, "
                   "shelved_until FROM alarms a LEFT JOIN sites s ON s.id = a.site",
                   NULL, read_alarm, (GDestroyNotify) ws_alarm_unref, error);
}

static gpointer
read_controller(Row *row)
{
  WsKnownController *controller = g_new(WsKnownController, 1);
  controller->site = next_text_or_empty(row);
  controller->address = (guint) next_number(row);
  controller->type = next_text_or_empty(row);
  controller->title = next_text_or_empty(row);
  return controller;
}

GPtrArray *
ws_journal_read_controllers(WsJournal *self, const char *site, GError **error)
{
  return read_rows(self,
                   "SELECT name, address, type, title FROM sites s JOIN controllers c ON "
                   "c.site = s.id WHERE ?1 ISNULL OR name = ?1 ORDER BY name, address",
                   WS_VALUES(WS_TEXT(site)), read_controller,
                   (GDestroyNotify) ws_known_controller_free, error);
}

static gpointer
read_site(Row *row)
{
  return next_text_or_empty(row);
}

GPtrArray *
ws_journal_read_sites(WsJournal *self, GError **error)
{
  return read_rows(self, "SELECT name FROM sites ORDER BY name", NULL, read_site, g_free, error);
}

WsSeries *
ws_series_copy(const WsSeries *self)
{
  WsSeries *copy = g_memdup2(self, sizeof *self);
  copy->name = g_strdup(self->name);
  copy->label = g_strdup(self->label);
  copy->unit = g_strdup(self->unit);
  return copy;
}

void
ws_series_free(WsSeries *self)
{
  g_free(self->name);
  g_free(self->label);
  g_free(self->unit);
  g_free(self);
}

static gpointer
read_series(Row *row)
{
  WsSeries *series = g_new(WsSeries, 1);
  series->id = next_number(row);
  series->controller_id = next_number(row);
  series->number = next_number(row);
  series->name = next_text_or_empty(row);
  series->label = next_text_or_empty(row);
  series->unit = next_text_or_empty(row);
  series->decimals = (guint) next_number(row);
  return series;
}

GPtrArray *
ws_journal_read_series(WsJournal *self, const char *site, guint address, GError **error)
{
  return read_rows(self,
                   "SELECT id, controller, number, name, label, unit, decimals FROM series "
                   "WHERE controller = ? ORDER BY id",
                   WS_VALUES(WS_INT(ws_database_find_controller(self, site, address))), read_series,
                   (GDestroyNotify) ws_series_free, error);
}

GArray *
ws_journal_read_watched(WsJournal *self, const char *site, guint address, gint64 from, gint64 to,
                        GError **error)
{
  GArray *periods = g_array_new(FALSE, FALSE, sizeof(WsPeriod));
  sqlite3_stmt *row = ws_database_query(
      self,
      "SELECT first, last FROM watched WHERE controller = ? AND last >= ? AND first <= ? "
      "ORDER BY first",
      WS_VALUES(WS_INT(ws_database_find_controller(self, site, address)), WS_INT(from),
                WS_INT(to)));
  while (ws_database_step(self, row)) {
    WsPeriod period = { sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1) };
    WsPeriod *last = periods->len > 0 ? &g_array_index(periods, WsPeriod, periods->len - 1) : NULL;
    if (last != NULL && period.from <= last->to)
      last->to = MAX(last->to, period.to);
    else
      g_array_append_val(periods, period);
  }
  return ws_database_end_with_values(self, periods, error);
}
