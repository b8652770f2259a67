/* Diagnose Connection: looks for a silent site, by reads alone. Closing it cancels the search.
 *
 * Signal "connect" (const char *site): the operator wants the site connected. The list has the
 * settings that it answered to, and the dialog is hidden. */
#pragma once

#include <adwaita.h>

#include "app/document.h"
#include "app/live-sites.h"

#define WS_TYPE_DIAGNOSE_DIALOG (ws_diagnose_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsDiagnoseDialog, ws_diagnose_dialog, WS, DIAGNOSE_DIALOG, AdwWindow)

/* The site is in the list, and has a connection. Show it with ws_dialog_present(). */
WsDiagnoseDialog *ws_diagnose_dialog_new(WsDocument *document, WsLiveSites *live,
                                         const char *site_name, gboolean may_edit);
