/* Tools > Recording and Forwarding. It saves nothing itself. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "forward/settings.h"

#define WS_TYPE_FORWARDING_DIALOG (ws_forwarding_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsForwardingDialog, ws_forwarding_dialog, WS, FORWARDING_DIALOG, WsFormDialog)

WsForwardingDialog *ws_forwarding_dialog_new(const WsRecordSettings *settings);

/* Once it is accepted: what was typed, with the keys that this release does not know. */
const WsRecordSettings *ws_forwarding_dialog_get_settings(WsForwardingDialog *self);
