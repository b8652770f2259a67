#include "app/dialogs/message.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

AdwMessageDialog *
ws_message_new(gpointer parent, const char *heading, const char *body, const char *cancel_label)
{
  g_autofree char *valid_body = g_utf8_make_valid(body, -1);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, valid_body));
  adw_message_dialog_add_response(dialog, WS_RESPONSE_CANCEL, cancel_label);
  adw_message_dialog_set_default_response(dialog, WS_RESPONSE_CANCEL);
  adw_message_dialog_set_close_response(dialog, WS_RESPONSE_CANCEL);
  gtk_window_set_title(GTK_WINDOW(dialog), heading);
  ws_widget_set_spoken_name(GTK_WIDGET(dialog), heading);
  return dialog;
}

void
ws_message_add(AdwMessageDialog *dialog, const char *id, const char *label,
               AdwResponseAppearance appearance)
{
  adw_message_dialog_add_response(dialog, id, label);
  adw_message_dialog_set_response_appearance(dialog, id, appearance);
}

void
ws_message_show_error(gpointer parent, const char *heading, const GError *error)
{
  ws_dialog_present(ws_message_new(parent, heading, error->message, _("_Close")), parent);
}

void
ws_dialog_present(gpointer dialog, gpointer parent)
{
  gtk_window_set_transient_for(dialog, parent);
  gtk_window_set_modal(dialog, TRUE);
  gtk_window_set_destroy_with_parent(dialog, TRUE);
  gtk_window_present(dialog);
}

GtkWindow *
ws_dialog_find(gpointer parent)
{
  GListModel *windows = gtk_window_get_toplevels();
  for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
    g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
    if (gtk_window_get_transient_for(window) == parent && gtk_window_get_modal(window) &&
        gtk_widget_get_visible(GTK_WIDGET(window)))
      return window;
  }
  return NULL;
}
