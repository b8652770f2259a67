/* Modem Settings: the init string, and how calls are made and ended. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "sites/site.h"

#define WS_TYPE_MODEM_DIALOG (ws_modem_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsModemDialog, ws_modem_dialog, WS, MODEM_DIALOG, WsFormDialog)

/* OK writes to `connection`, which must last while the dialog is shown. */
WsModemDialog *ws_modem_dialog_new(WsConnection *connection);
