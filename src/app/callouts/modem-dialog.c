#include "app/callouts/modem-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "line/hayes.h"
#include "model/error.h"

struct _WsModemDialog {
  WsFormDialog parent_instance;
  WsConnection *connection;

  GtkEditable *init_entry;
  AdwComboRow *dialing_row; /* in the order of WsDialing */
  GtkEditable *redials_entry;
  GtkEditable *idle_entry;
};

G_DEFINE_FINAL_TYPE(WsModemDialog, ws_modem_dialog, WS_TYPE_FORM_DIALOG)

static void
restore_init(WsModemDialog *self)
{
  gtk_editable_set_text(self->init_entry, WS_DEFAULT_MODEM_INIT);
}

static gboolean
get_redials(WsModemDialog *self, guint *redials, GError **error)
{
  if (ws_entry_get_number(self->redials_entry, 0, WS_MAX_REDIALS, redials))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("Redials must be a whole number from 0 to %d."),
              WS_MAX_REDIALS);
  return FALSE;
}

static gboolean
get_idle_time(WsModemDialog *self, guint *seconds, GError **error)
{
  g_autofree char *typed = ws_entry_dup_trimmed(self->idle_entry);
  if (*typed == '\0' || ws_entry_get_number(self->idle_entry, 0, WS_MAX_CALL_SECONDS, seconds))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("The idle time must be a whole number of seconds, up to %d. Leave it empty never "
                "to hang up."),
              WS_MAX_CALL_SECONDS);
  return FALSE;
}

static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsModemDialog *self = WS_MODEM_DIALOG(dialog);
  g_autofree char *init = ws_entry_dup_trimmed(self->init_entry);
  guint redials = 0;
  guint idle_seconds = 0;
  if (!ws_hayes_check_init(init, error) || !get_redials(self, &redials, error) ||
      !get_idle_time(self, &idle_seconds, error))
    return FALSE;

  g_free(self->connection->init);
  self->connection->init = g_steal_pointer(&init);
  self->connection->dialing = (WsDialing) adw_combo_row_get_selected(self->dialing_row);
  self->connection->redials = redials;
  self->connection->idle_seconds = idle_seconds;
  return TRUE;
}

static void
ws_modem_dialog_class_init(WsModemDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("callouts/modem-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsModemDialog, init_entry);
  gtk_widget_class_bind_template_child(widget_class, WsModemDialog, dialing_row);
  gtk_widget_class_bind_template_child(widget_class, WsModemDialog, redials_entry);
  gtk_widget_class_bind_template_child(widget_class, WsModemDialog, idle_entry);
  gtk_widget_class_bind_template_callback(widget_class, restore_init);
}

static void
ws_modem_dialog_init(WsModemDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsModemDialog *
ws_modem_dialog_new(WsConnection *connection)
{
  WsModemDialog *self = g_object_new(WS_TYPE_MODEM_DIALOG, NULL);
  self->connection = connection;
  gtk_editable_set_text(self->init_entry, connection->init);
  adw_combo_row_set_selected(self->dialing_row, connection->dialing);
  ws_entry_set_number(self->redials_entry, connection->redials);
  if (connection->idle_seconds > 0)
    ws_entry_set_number(self->idle_entry, connection->idle_seconds);
  gtk_widget_grab_focus(GTK_WIDGET(self->init_entry));
  return self;
}
