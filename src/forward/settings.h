/* What is kept and what is passed on: one file, for the window and the command line alike. Loading
 * and saving block. docs/forwarding.md gives the format. */
#pragma once

#include "records/retention.h"

enum {
  WS_MAX_RETENTION_DAYS = 36500,
  WS_MAX_PROGRAM_SECONDS = 3600,
  WS_MAX_PUBLISH_SECONDS = 3600,
};

/* In these three no text is NULL, and `extra` holds the keys that this release does not know. */
typedef struct {
  gboolean enabled;
  char *path;
  GStrv arguments;
  guint timeout_seconds;
  char *extra;
} WsProgramSettings;

typedef struct {
  gboolean enabled;
  char *host;
  guint port; /* 0 for the usual one */
  gboolean tls;
  char *ca_file; /* empty for the system's authorities */
  char *user;
  char *password;
  char *prefix;
  guint interval_seconds;
  char *extra;
} WsBrokerSettings;

typedef struct {
  WsRetention retention;
  char *retention_extra;
  WsProgramSettings program;
  WsBrokerSettings broker;
  char *extra;
} WsRecordSettings;

/* records.json under the XDG configuration directory. */
char *ws_record_settings_dup_default_path(void);

/* The defaults, which forward nothing. */
WsRecordSettings *ws_record_settings_new(void);

/* The defaults if there is no file. */
WsRecordSettings *ws_record_settings_load(const char *path, GError **error);
WsRecordSettings *ws_record_settings_copy(const WsRecordSettings *self);
void ws_record_settings_free(WsRecordSettings *self);

/* `name` is for messages. */
WsRecordSettings *ws_record_settings_parse(GBytes *contents, const char *name, GError **error);
char *ws_record_settings_format(const WsRecordSettings *self);

/* Fails with WS_ERROR_INVALID if a file with these settings would be refused. */
gboolean ws_record_settings_check(const WsRecordSettings *self, GError **error);

/* Fails, and leaves it alone, if the file that is there cannot be loaded. */
gboolean ws_record_settings_save(const WsRecordSettings *self, const char *path, GError **error);

/* The keys that differ, such as "broker.port: 1883 → 8883, broker.password". The values of the
 * password and the arguments are left out. Empty if nothing differs. */
char *ws_record_settings_list_changes(const WsRecordSettings *before,
                                      const WsRecordSettings *after);

gboolean ws_record_settings_have_same_broker(const WsRecordSettings *a, const WsRecordSettings *b);
guint ws_broker_settings_get_port(const WsBrokerSettings *self);

/* "mqtt.example.org:8883". */
char *ws_broker_settings_describe(const WsBrokerSettings *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsRecordSettings, ws_record_settings_free)
