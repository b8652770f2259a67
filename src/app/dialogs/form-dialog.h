/* The base of a dialog with fields, Cancel and OK. A subclass's template sets "form" to its fields,
 * and may set "accept-label". Show it with ws_dialog_present().
 *
 * Signal "accepted": `apply` succeeded. The dialog is hidden, and is destroyed next. */
#pragma once

#include <adwaita.h>

#define WS_TYPE_FORM_DIALOG (ws_form_dialog_get_type())
G_DECLARE_DERIVABLE_TYPE(WsFormDialog, ws_form_dialog, WS, FORM_DIALOG, AdwWindow)

struct _WsFormDialogClass {
  AdwWindowClass parent_class;

  /* On failure the dialog shows the error and stays open, with what was typed. May be NULL. */
  gboolean (*apply)(WsFormDialog *self, GError **error);
};

/* As if OK were pressed. */
void ws_form_dialog_accept(WsFormDialog *self);

void ws_form_dialog_set_destructive(WsFormDialog *self);

/* The entry's text without the spaces around it. */
char *ws_entry_dup_trimmed(gpointer entry);

void ws_entry_set_number(gpointer entry, guint number);

/* FALSE, with the focus moved to the entry, unless it holds a whole number in the range. */
gboolean ws_entry_get_number(gpointer entry, guint min, guint max, guint *number);
