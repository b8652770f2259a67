/* The settings of a CIM 3.0. docs/cim-settings.md lists their names. Sets of values are as in
 * model/setting.h; those returned here are not floating. */
#pragma once

#include "model/setting.h"

/* NULL past the last one, or if there is none of that name. */
const WsSetting *ws_cim_setting_nth(guint index);
const WsSetting *ws_cim_setting_find(const char *name);

/* The factory value of every setting that can be written. */
GVariant *ws_cim_settings_factory(void);

/* Those of `wanted` that differ from `present`. Read-only settings are left out. */
GVariant *ws_cim_settings_diff(GVariant *present, GVariant *wanted);

/* Checks each of `changes` against the manual's range, and against the settings in `present` that
 * stay. `present` may be NULL. Fails with WS_ERROR_INVALID, and sets `culprit` unless that is NULL.
 */
gboolean ws_cim_settings_check(GVariant *changes, GVariant *present, const WsSetting **culprit,
                               GError **error);

GVariant *ws_cim_settings_without_secrets(GVariant *values);

/* A JSON file of the settings that can be written, for a replacement CIM. It holds the passwords,
 * so it is saved like a site list: atomically, with mode 0600. These two block. */
gboolean ws_cim_settings_save(GVariant *values, const char *path, GError **error);
GVariant *ws_cim_settings_load(const char *path, GError **error);
