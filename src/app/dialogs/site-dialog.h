/* Site Properties. OK writes to the document. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "app/document.h"

#define WS_TYPE_SITE_DIALOG (ws_site_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsSiteDialog, ws_site_dialog, WS, SITE_DIALOG, WsFormDialog)

/* A NULL `name` adds a site, which needs the list to have a connection. A site that is `in_use`
 * cannot be renamed. */
WsSiteDialog *ws_site_dialog_new(WsDocument *document, const char *name, gboolean in_use);

/* Once accepted, the name that the site has now. */
const char *ws_site_dialog_get_name(WsSiteDialog *self);
