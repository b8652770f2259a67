/* The rule for the monthly test, of the list or of one site. OK writes to the document. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "app/document.h"

#define WS_TYPE_RULE_DIALOG (ws_rule_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsRuleDialog, ws_rule_dialog, WS, RULE_DIALOG, WsFormDialog)

/* With a NULL `site` it offers only the list's rule. */
WsRuleDialog *ws_rule_dialog_new(WsDocument *document, const WsSite *site);
