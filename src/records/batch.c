#include "records/batch.h"

void
ws_known_controller_free(WsKnownController *self)
{
  g_free(self->site);
  g_free(self->type);
  g_free(self->title);
  g_free(self);
}

WsStretch *
ws_stretch_new(const char *site, guint address, gint64 from)
{
  WsStretch *self = g_new(WsStretch, 1);
  *self = (WsStretch){ g_strdup(site), address, { from, from } };
  self->columns = g_array_new(FALSE, FALSE, sizeof(WsColumn));
  self->cells = g_array_new(FALSE, FALSE, sizeof(WsCell));
  return self;
}

void
ws_stretch_free(WsStretch *self)
{
  g_free(self->site);
  g_array_unref(self->columns);
  g_array_unref(self->cells);
  g_free(self);
}

static void
clear_change(gpointer change)
{
  ws_alarm_unref(((WsAlarmChange *) change)->alarm);
}

WsBatch *
ws_batch_new(void)
{
  WsBatch *self = g_new0(WsBatch, 1);
  self->controllers = g_ptr_array_new_with_free_func((GDestroyNotify) ws_known_controller_free);
  self->entries = g_ptr_array_new_with_free_func((GDestroyNotify) ws_entry_free);
  self->alarms = g_array_new(FALSE, FALSE, sizeof(WsAlarmChange));
  g_array_set_clear_func(self->alarms, clear_change);
  self->stretches = g_ptr_array_new_with_free_func((GDestroyNotify) ws_stretch_free);
  return self;
}

void
ws_batch_free(WsBatch *self)
{
  g_ptr_array_unref(self->controllers);
  g_ptr_array_unref(self->entries);
  g_array_unref(self->alarms);
  g_ptr_array_unref(self->stretches);
  g_free(self->renaming.site);
  g_free(self->renaming.new_name);
  g_free(self);
}

gboolean
ws_batch_is_empty(const WsBatch *self)
{
  return self->controllers->len + self->entries->len + self->alarms->len + self->stretches->len ==
         0;
}

void
ws_batch_add_controller(WsBatch *self, const WsKnownController *controller)
{
  WsKnownController *copy = g_new(WsKnownController, 1);
  *copy = (WsKnownController){ g_strdup(controller->site), controller->address,
                               g_strdup(controller->type), g_strdup(controller->title) };
  g_ptr_array_add(self->controllers, copy);
}

void
ws_batch_add_entry(WsBatch *self, const WsEntry *entry)
{
  g_ptr_array_add(self->entries, ws_entry_copy(entry));
}

void
ws_batch_add_alarm(WsBatch *self, const WsAlarmChange *change)
{
  ws_alarm_ref(change->alarm);
  g_array_append_vals(self->alarms, change, 1);
}
