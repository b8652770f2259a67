#include "watch/event.h"

WsEvent *
ws_event_copy(const WsEvent *self)
{
  WsEvent *copy = g_memdup2(self, sizeof *self);
  copy->site = g_strdup(self->site);
  copy->message = g_strdup(self->message);
  copy->error = self->error != NULL ? g_error_copy(self->error) : NULL;
  copy->controllers = self->controllers != NULL ? ws_controllers_copy(self->controllers) : NULL;
  copy->reading = self->reading != NULL ? ws_reading_ref(self->reading) : NULL;
  copy->command = g_strdup(self->command);
  copy->settings = self->settings != NULL ? g_variant_ref(self->settings) : NULL;
  copy->updated = self->updated != NULL ? ws_site_copy(self->updated) : NULL;
  copy->callout = self->callout != NULL ? ws_callout_ref(self->callout) : NULL;
  copy->line = g_strdup(self->line);
  copy->traffic = self->traffic != NULL ? ws_traffic_copy(self->traffic) : NULL;
  copy->fault.label = g_strdup(self->fault.label);
  copy->connection = self->connection != NULL ? ws_connection_copy(self->connection) : NULL;
  copy->change.alarm = self->change.alarm != NULL ? ws_alarm_ref(self->change.alarm) : NULL;
  copy->controller = g_strdup(self->controller);
  return copy;
}

void
ws_event_free(WsEvent *self)
{
  g_free(self->site);
  g_free(self->message);
  g_clear_error(&self->error);
  g_clear_pointer(&self->controllers, g_ptr_array_unref);
  g_clear_pointer(&self->reading, ws_reading_unref);
  g_free(self->command);
  g_clear_pointer(&self->settings, g_variant_unref);
  g_clear_pointer(&self->updated, ws_site_free);
  g_clear_pointer(&self->callout, ws_callout_unref);
  g_free(self->line);
  g_clear_pointer(&self->traffic, ws_traffic_free);
  g_free(self->fault.label);
  g_clear_pointer(&self->connection, ws_connection_free);
  g_clear_pointer(&self->change.alarm, ws_alarm_unref);
  g_free(self->controller);
  g_free(self);
}
