/* Connect To: the sites of the list, to choose from and to edit.
 *
 * Signal "chosen" (const char *site, gboolean connect): the dialog is closing with that site
 * selected. `connect` is set if the operator asked to connect to it. */
#pragma once

#include <adwaita.h>

#include "app/document.h"
#include "app/live-sites.h"

#define WS_TYPE_CONNECT_TO_DIALOG (ws_connect_to_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsConnectToDialog, ws_connect_to_dialog, WS, CONNECT_TO_DIALOG, AdwWindow)

/* `selected` may be NULL. */
WsConnectToDialog *ws_connect_to_dialog_new(WsDocument *document, WsLiveSites *live,
                                            const char *selected);
