/* Reads a CIM's settings, writes those that are to change, and reads them back. */
#pragma once

#include "devices/thomson/cim-registers.h"

/* How the host stands with the CIM. Changing the settings can change this. */
typedef struct {
  guint8 unit;    /* the ID that it answers to */
  gboolean fixed; /* in Fixed Modbus mode */
  gboolean held;  /* logged in, or may be */
} WsCimLogin;

typedef struct WsCimSetup WsCimSetup;

/* It serves the gateway's `configure` and `abandon_configure`. */
WsCimSetup *ws_cim_setup_new(WsGateway *gateway, WsCimLogin *login);
void ws_cim_setup_free(WsCimSetup *self);
void ws_cim_setup_start(WsCimSetup *self, const WsSettingsOrder *order);
gboolean ws_cim_setup_abandon(WsCimSetup *self);
