/* Connect Using: the port or host through which sites are reached. OK writes to the document. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "app/document.h"

#define WS_TYPE_CONNECTION_DIALOG (ws_connection_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsConnectionDialog, ws_connection_dialog, WS, CONNECTION_DIALOG, WsFormDialog)

/* Edits the site's own connection if it has one, else the list's. `site_name` may be NULL. */
WsConnectionDialog *ws_connection_dialog_new(WsDocument *document, const char *site_name);
