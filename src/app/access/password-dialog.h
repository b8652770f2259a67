/* Asks for a new password, twice. It saves nothing. */
#pragma once

#include "app/dialogs/form-dialog.h"

#define WS_TYPE_PASSWORD_DIALOG (ws_password_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsPasswordDialog, ws_password_dialog, WS, PASSWORD_DIALOG, WsFormDialog)

WsPasswordDialog *ws_password_dialog_new(const char *title);

/* Once accepted, never empty. */
const char *ws_password_dialog_get_password(WsPasswordDialog *self);
