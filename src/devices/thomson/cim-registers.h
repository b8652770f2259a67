/* Where a CIM keeps its settings, and how it is logged in to. */
#pragma once

#include "devices/thomson/cim-settings.h"
#include "devices/thomson/thomson.h"

enum {
  WS_CIM_LOGIN = 0x180,
  WS_CIM_TEXT_LENGTH = WS_MAX_CIM_TEXT / 2,
};

typedef enum {
  WS_CIM_MODBUS = 1,
  WS_CIM_FIXED_MODBUS = 2,
} WsCimLinkProtocol;

/* With a NULL connection, it logs off. The caller sets the unit. */
WsRequest ws_cim_login_request(WsCimLinkProtocol protocol, const WsConnection *connection,
                               const char *password);

extern const WsRegisterMap ws_cim_settings_map;

/* A setting whose registers are unknown is left out. */
GVariant *ws_cim_settings_decode(const WsRegisters *registers);

/* The write that gives `setting` its value in `values`, which also has any setting that shares its
 * register. Not for Fixed Modbus mode, which is set by logging in. The caller sets the unit. */
WsRequest ws_cim_setting_request(const WsSetting *setting, GVariant *values);
