/* Port Settings: speed, framing, signal type and the reply timeout. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "sites/site.h"

#define WS_TYPE_PORT_SETTINGS_DIALOG (ws_port_settings_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsPortSettingsDialog, ws_port_settings_dialog, WS, PORT_SETTINGS_DIALOG,
                     WsFormDialog)

/* OK writes to `connection`, which must last while the dialog is shown. */
WsPortSettingsDialog *ws_port_settings_dialog_new(WsConnection *connection);
