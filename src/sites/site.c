#include "sites/site.h"

#include "line/hayes.h"

enum {
  MODBUS_TCP_PORT = 502,
  FACTORY_CIM_ID = 1,
  USUAL_REDIALS = 2,
};

WsConnection *
ws_connection_new(void)
{
  const WsConnection defaults = { .port = "",
                                  .settings = ws_default_port_settings,
                                  .host = "",
                                  .tcp_port = MODBUS_TCP_PORT,
                                  .init = WS_DEFAULT_MODEM_INIT,
                                  .redials = USUAL_REDIALS,
                                  .extra = "" };
  return ws_connection_copy(&defaults);
}

WsConnection *
ws_connection_copy(const WsConnection *self)
{
  WsConnection *copy = g_memdup2(self, sizeof *self);
  copy->port = g_strdup(self->port);
  copy->host = g_strdup(self->host);
  copy->init = g_strdup(self->init);
  copy->extra = g_strdup(self->extra);
  return copy;
}

void
ws_connection_free(WsConnection *self)
{
  g_free(self->port);
  g_free(self->host);
  g_free(self->init);
  g_free(self->extra);
  g_free(self);
}

WsPortSettings
ws_connection_get_port_settings(const WsConnection *self)
{
  WsPortSettings settings = self->settings;
  if (self->bypass)
    settings.baud = WS_BYPASS_BAUD;
  if (self->method == WS_METHOD_MODEM)
    settings.signal = WS_SIGNAL_RS232;
  return settings;
}

GTimeSpan
ws_connection_get_timeout(const WsConnection *self)
{
  if (self->timeout_ms != 0)
    return self->timeout_ms * G_TIME_SPAN_MILLISECOND;
  return (self->method == WS_METHOD_DIRECT ? 1 : 2) * G_TIME_SPAN_SECOND;
}

char *
ws_connection_describe(const WsConnection *self)
{
  if (self->method == WS_METHOD_TCP)
    return g_strdup_printf("%s:%u", self->host, self->tcp_port);
  WsPortSettings used = ws_connection_get_port_settings(self);
  g_autofree char *settings = ws_port_settings_describe(&used);
  return g_strdup_printf("%s, %s", self->port, settings);
}

WsController *
ws_controller_new(guint address, const char *type, const char *description)
{
  const WsController fields = { .address = address,
                                .type = (char *) type,
                                .description = (char *) description,
                                .map = "",
                                .extra = "" };
  return ws_controller_copy(&fields);
}

WsController *
ws_controller_copy(const WsController *self)
{
  WsController *copy = g_memdup2(self, sizeof *self);
  copy->type = g_strdup(self->type);
  copy->description = g_strdup(self->description);
  copy->map = g_strdup(self->map);
  copy->extra = g_strdup(self->extra);
  return copy;
}

void
ws_controller_free(WsController *self)
{
  g_free(self->type);
  g_free(self->description);
  g_free(self->map);
  g_free(self->extra);
  g_free(self);
}

GPtrArray *
ws_controllers_new(void)
{
  return g_ptr_array_new_with_free_func((GDestroyNotify) ws_controller_free);
}

GPtrArray *
ws_controllers_copy(const GPtrArray *controllers)
{
  GPtrArray *copy = ws_controllers_new();
  for (guint i = 0; controllers != NULL && i < controllers->len; i++)
    g_ptr_array_add(copy, ws_controller_copy(controllers->pdata[i]));
  return copy;
}

WsController *
ws_controllers_find(const GPtrArray *controllers, guint address)
{
  for (guint i = 0; i < controllers->len; i++) {
    WsController *controller = controllers->pdata[i];
    if (controller->address == address)
      return controller;
  }
  return NULL;
}

WsSite *
ws_site_new(const char *name)
{
  const WsSite defaults = { .name = (char *) name,
                            .password = "user",
                            .description = "",
                            .phone = "",
                            .family = "thomson",
                            .cim_id = FACTORY_CIM_ID,
                            .extra = "" };
  return ws_site_copy(&defaults);
}

WsSite *
ws_site_copy(const WsSite *self)
{
  WsSite *copy = g_memdup2(self, sizeof *self);
  copy->name = g_strdup(self->name);
  copy->password = g_strdup(self->password);
  copy->description = g_strdup(self->description);
  copy->phone = g_strdup(self->phone);
  copy->family = g_strdup(self->family);
  copy->connection = self->connection != NULL ? ws_connection_copy(self->connection) : NULL;
  copy->controllers = ws_controllers_copy(self->controllers);
  copy->test_rule = ws_test_rule_copy(self->test_rule);
  copy->extra = g_strdup(self->extra);
  return copy;
}

void
ws_site_free(WsSite *self)
{
  g_free(self->name);
  g_free(self->password);
  g_free(self->description);
  g_free(self->phone);
  g_free(self->family);
  g_clear_pointer(&self->connection, ws_connection_free);
  g_ptr_array_unref(self->controllers);
  g_clear_pointer(&self->test_rule, ws_test_rule_free);
  g_free(self->extra);
  g_free(self);
}

gboolean
ws_site_names_equal(const char *a, const char *b)
{
  return g_ascii_strcasecmp(a, b) == 0;
}
