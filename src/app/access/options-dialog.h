/* Options: the three passwords, and Show site password. OK saves all of them or none. It is no
 * WsFormDialog, because hashing takes too long for the main thread.
 *
 * Signal "saved" (const char *changes): sentences on what has changed, which hold no password and
 * are empty if nothing has. The dialog is destroyed next. */
#pragma once

#include <adwaita.h>

#include "sites/passwords.h"

#define WS_TYPE_OPTIONS_DIALOG (ws_options_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsOptionsDialog, ws_options_dialog, WS, OPTIONS_DIALOG, AdwWindow)

/* `access` is the operator's level. */
WsOptionsDialog *ws_options_dialog_new(const WsPasswordStatus *status, WsAccess access);
