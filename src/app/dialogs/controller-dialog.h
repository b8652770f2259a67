/* Add Controller, and a controller's Properties. OK writes to the document. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "app/document.h"
#include "app/live-sites.h"

#define WS_TYPE_CONTROLLER_DIALOG (ws_controller_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsControllerDialog, ws_controller_dialog, WS, CONTROLLER_DIALOG, WsFormDialog)

WsControllerDialog *ws_controller_dialog_new_add(WsDocument *document, const WsSite *site);

/* These two are for adding. The first shows Find, for a site that is reached by bypass. */
void ws_controller_dialog_offer_find(WsControllerDialog *self, WsLiveSites *live);
void ws_controller_dialog_suggest(WsControllerDialog *self, const WsController *controller);

/* `reading` gives the version and the fault labels, and may be NULL. */
WsControllerDialog *ws_controller_dialog_new_edit(WsDocument *document, const WsSite *site,
                                                  const WsController *controller,
                                                  const WsReading *reading);

void ws_controller_dialog_focus_rating(WsControllerDialog *self);
