/* Paper size and orientation. GTK 4.8's own dialog starts with three orientations chosen at once,
 * and then gives portrait whichever is pressed. */
#pragma once

#include "app/dialogs/form-dialog.h"

#define WS_TYPE_PAGE_SETUP_DIALOG (ws_page_setup_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsPageSetupDialog, ws_page_setup_dialog, WS, PAGE_SETUP_DIALOG, WsFormDialog)

WsPageSetupDialog *ws_page_setup_dialog_new(GtkPageSetup *paper);
GtkPageSetup *ws_page_setup_dialog_dup_paper(WsPageSetupDialog *self);
