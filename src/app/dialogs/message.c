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

/* GTK's own dialogs, and windows that are kept for later, expect to be asked. One of our modal
 * dialogs would take that for an answer, or ask a question in turn. */
static void
close_window(GtkWindow *window)
{
  if (GTK_IS_DIALOG(window) || !gtk_window_get_modal(window))
    gtk_window_close(window);
  if (gtk_widget_get_visible(GTK_WIDGET(window)))
    gtk_window_destroy(window);
}

/* The newest, so that a dialog goes before the one under it. */
static GtkWindow *
find_other(gpointer kept)
{
  GListModel *windows = gtk_window_get_toplevels();
  for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
    g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i - 1);
    if (window != kept && gtk_widget_get_visible(GTK_WIDGET(window)))
      return window;
  }
  return NULL;
}

void
ws_dialog_close_all_but(gpointer window)
{
  for (GtkWindow *other; (other = find_other(window)) != NULL;) {
    g_autoptr(GtkWindow) held = g_object_ref(other);
    close_window(held);
  }
}

void
ws_dialog_make_read_only(GtkWindow *dialog)
{
  GtkWidget *root = GTK_WIDGET(dialog);
  gtk_widget_set_sensitive(gtk_window_get_default_widget(dialog), FALSE);
  for (GtkWidget *widget = root; widget != NULL; widget = ws_widget_walk(root, widget)) {
    if (GTK_IS_ENTRY(widget))
      gtk_widget_set_sensitive(widget, FALSE);
  }
}
