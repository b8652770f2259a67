/* Questions and errors in a modal dialog. Their texts are plain, never markup. */
#pragma once

#include <adwaita.h>

/* The response that is the default and that Escape gives: it must do nothing. */
#define WS_RESPONSE_CANCEL "cancel"

/* A dialog with one response, WS_RESPONSE_CANCEL. Add the others, then present it. */
AdwMessageDialog *ws_message_new(gpointer parent, const char *heading, const char *body,
                                 const char *cancel_label);
void ws_message_add(AdwMessageDialog *dialog, const char *id, const char *label,
                    AdwResponseAppearance appearance);

void ws_message_show_error(gpointer parent, const char *heading, const GError *error);

/* Shows any dialog over its parent, with which it is destroyed. */
void ws_dialog_present(gpointer dialog, gpointer parent);

/* A modal dialog that is over `parent`, or NULL. */
GtkWindow *ws_dialog_find(gpointer parent);

/* Closes every other window of the program, whatever it was asking. */
void ws_dialog_close_all_but(gpointer window);

/* Leaves a form to be looked at: its entries take no typing, and its OK is greyed. */
void ws_dialog_make_read_only(GtkWindow *dialog);
