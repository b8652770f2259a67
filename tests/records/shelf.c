#include "shelf.h"

#include <glib/gstdio.h>

static void
on_changed(gint64 time, const WsAlarmChange *change, gpointer data)
{
  ((Shelf *) data)->announced += change->announce ? 1 : 0;
}

void
shelf_restart(Shelf *self)
{
  g_autoptr(GError) error = NULL;
  g_clear_pointer(&self->scribe, ws_scribe_free);
  g_clear_pointer(&self->journal, ws_journal_free);
  self->journal = ws_journal_open(self->path, &error);
  g_assert_no_error(error);
  self->scribe = ws_scribe_new(on_changed, self);
  self->followed = 0;
  g_autoptr(GPtrArray) alarms = ws_journal_read_alarms(self->journal, &error);
  g_assert_no_error(error);
  ws_alarm_book_adopt(ws_scribe_get_alarms(self->scribe), alarms, FALSE, MONDAY);
}

Shelf *
shelf_new(void)
{
  Shelf *self = g_new0(Shelf, 1);
  self->folder = g_dir_make_tmp("watchstand-XXXXXX", NULL);
  self->path = g_build_filename(self->folder, "journal.db", NULL);
  shelf_restart(self);
  return self;
}

void
shelf_free(Shelf *self)
{
  ws_scribe_free(self->scribe);
  g_clear_pointer(&self->journal, ws_journal_free);
  g_autoptr(GDir) folder = g_dir_open(self->folder, 0, NULL);
  for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
    g_autofree char *path = g_build_filename(self->folder, name, NULL);
    g_unlink(path);
  }
  g_rmdir(self->folder);
  g_free(self->folder);
  g_free(self->path);
  g_free(self);
}

void
shelf_write(Shelf *self)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsBatch) batch = ws_scribe_take(self->scribe, TRUE);
  ws_journal_write(self->journal, batch, &error);
  g_assert_no_error(error);
}

void
shelf_follow(Shelf *self, Rig *rig)
{
  while (self->followed < rig->events->len)
    ws_scribe_follow(self->scribe, rig->events->pdata[self->followed++]);
  shelf_write(self);
}

char *
shelf_list_values(Shelf *self, WsEntryFilter filter)
{
  g_autoptr(GError) error = NULL;
  filter.oldest_first = TRUE;
  g_autoptr(GPtrArray) entries = ws_journal_read_entries(self->journal, &filter, &error);
  g_assert_no_error(error);
  GString *values = g_string_new(NULL);
  for (guint i = 0; i < entries->len; i++)
    g_string_append_printf(values, i > 0 ? " %s" : "%s", ((WsEntry *) entries->pdata[i])->value);
  return g_string_free(values, FALSE);
}
