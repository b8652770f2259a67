/* The settings that a site keeps in its own equipment. A set of values is a GVariant "a{sv}" by
 * name: "u" for a number, "b" for a flag, and "s" for a text or the id of a choice. */
#pragma once

#include "model/point.h"

typedef enum {
  WS_SETTING_READ_ONLY = 1 << 0,
  WS_SETTING_SECRET = 1 << 1,
} WsSettingFlags;

/* A static row of a table. Pass `label` through gettext. */
typedef struct {
  const char *name;
  const char *label;
  WsPointKind kind;

  /* Of a number; of the length of a text; of the rows of `choices` that may be chosen. */
  guint min;
  guint max;
  const WsChoice *choices;
  const char *unit;
  WsSettingFlags flags;
} WsSetting;

typedef struct {
  /* What the settings are to be; NULL to read them only. Those that already are so are not written.
   */
  GVariant *values;
  gboolean initialise; /* in place of `values`: all as from the factory */
  gboolean confirmed;  /* the operator has been shown the warning and has agreed */
} WsSettingsOrder;
