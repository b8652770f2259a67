/* What is kept and what is passed on: one file, for the window and the command line alike. Loading
 * and saving block. */
#pragma once

#include "records/retention.h"

typedef struct {
  WsRetention retention;
} WsRecordSettings;

/* records.json under the XDG configuration directory. */
char *ws_record_settings_dup_default_path(void);

/* The defaults, which forward nothing. */
WsRecordSettings *ws_record_settings_new(void);

/* The defaults if there is no file. */
WsRecordSettings *ws_record_settings_load(const char *path, GError **error);
WsRecordSettings *ws_record_settings_copy(const WsRecordSettings *self);
void ws_record_settings_free(WsRecordSettings *self);

/* For a program that ends at once, and so has no state to keep up on a broker. */
void ws_record_settings_drop_broker(WsRecordSettings *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsRecordSettings, ws_record_settings_free)
