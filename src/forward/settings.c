#include "forward/settings.h"

char *
ws_record_settings_dup_default_path(void)
{
  return g_build_filename(g_get_user_config_dir(), "watchstand", "records.json", NULL);
}

WsRecordSettings *
ws_record_settings_new(void)
{
  return ws_record_settings_copy(&(WsRecordSettings){ WS_DEFAULT_RETENTION });
}

WsRecordSettings *
ws_record_settings_load(const char *path, GError **error)
{
  return ws_record_settings_new();
}

WsRecordSettings *
ws_record_settings_copy(const WsRecordSettings *self)
{
  return g_memdup2(self, sizeof *self);
}

void
ws_record_settings_free(WsRecordSettings *self)
{
  g_free(self);
}

void
ws_record_settings_drop_broker(WsRecordSettings *self)
{
}
