#include "forward/settings.h"

#include <string.h>

enum {
  MQTT_PORT = 1883,
  MQTT_TLS_PORT = 8883,
};

#define AT(member) offsetof(WsRecordSettings, member)
static const gsize texts[] = {
  AT(retention_extra), AT(program.path),    AT(program.extra), AT(broker.host),  AT(broker.ca_file),
  AT(broker.user),     AT(broker.password), AT(broker.prefix), AT(broker.extra), AT(extra),
};
#undef AT

char *
ws_record_settings_dup_default_path(void)
{
  return g_build_filename(g_get_user_config_dir(), "watchstand", "records.json", NULL);
}

WsRecordSettings *
ws_record_settings_new(void)
{
  return ws_record_settings_copy(&(WsRecordSettings){
      .retention = WS_DEFAULT_RETENTION,
      .program = { .arguments = (char *[]){ NULL }, .timeout_seconds = 30 },
      .broker = { .tls = TRUE, .prefix = "watchstand", .interval_seconds = 5 },
  });
}

WsRecordSettings *
ws_record_settings_copy(const WsRecordSettings *self)
{
  WsRecordSettings *copy = g_memdup2(self, sizeof *self);
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    char **text = G_STRUCT_MEMBER_P(copy, texts[i]);
    *text = g_strdup(*text != NULL ? *text : "");
  }
  copy->program.arguments = g_strdupv(self->program.arguments);
  return copy;
}

void
ws_record_settings_free(WsRecordSettings *self)
{
  if (self == NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(G_STRUCT_MEMBER(char *, self, texts[i]));
  g_strfreev(self->program.arguments);
  g_free(self);
}

guint
ws_broker_settings_get_port(const WsBrokerSettings *self)
{
  if (self->port != 0)
    return self->port;
  return self->tls ? MQTT_TLS_PORT : MQTT_PORT;
}

char *
ws_broker_settings_describe(const WsBrokerSettings *self)
{
  return g_strdup_printf(strchr(self->host, ':') != NULL ? "[%s]:%u" : "%s:%u", self->host,
                         ws_broker_settings_get_port(self));
}
