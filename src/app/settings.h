/* The operator's preferences, and the recent site lists that are kept with them. */
#pragma once

#include <gio/gio.h>

#define WS_RECENT_CHANGED "changed::recent-files"

/* Fails if the schema is in neither the build folder nor the installation. */
GSettings *ws_settings_new(GError **error);

/* At most four paths, newest first. */
GStrv ws_settings_get_recent(GSettings *settings);
void ws_settings_add_recent(GSettings *settings, const char *path);
