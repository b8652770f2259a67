/* Auto-answer Settings. OK writes to the document, which must have a list. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "app/document.h"

#define WS_TYPE_ANSWER_DIALOG (ws_answer_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsAnswerDialog, ws_answer_dialog, WS, ANSWER_DIALOG, WsFormDialog)

WsAnswerDialog *ws_answer_dialog_new(WsDocument *document);
