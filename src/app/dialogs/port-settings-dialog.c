#include "app/dialogs/port-settings-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "model/error.h"

enum {
  FEWEST_DATA_BITS = 7,
  FEWEST_STOP_BITS = 1,
  MAX_TIMEOUT_MS = 60000,
};

/* The template lists each row's choices in the order of their enum. */
struct _WsPortSettingsDialog {
  WsFormDialog parent_instance;
  WsConnection *connection;

  AdwPreferencesGroup *group;
  GtkStringList *baud_rates;
  AdwComboRow *baud_row;
  AdwComboRow *data_bits_row;
  AdwComboRow *parity_row;
  AdwComboRow *stop_bits_row;
  AdwComboRow *signal_row;
  AdwComboRow *rts_row;
  GtkEditable *timeout_entry;
};

G_DEFINE_FINAL_TYPE(WsPortSettingsDialog, ws_port_settings_dialog, WS_TYPE_FORM_DIALOG)

static void
on_signal_selected(WsPortSettingsDialog *self)
{
  gtk_widget_set_sensitive(GTK_WIDGET(self->rts_row),
                           adw_combo_row_get_selected(self->signal_row) == WS_SIGNAL_RS485);
}

static void
show_settings(WsPortSettingsDialog *self, const WsPortSettings *wanted, guint timeout_ms)
{
  WsConnection connection = *self->connection;
  connection.settings = *wanted;
  const WsPortSettings used = ws_connection_get_port_settings(&connection);
  for (guint i = 0; i < WS_N_BAUD_RATES; i++) {
    if (ws_baud_rates[i] == used.baud)
      adw_combo_row_set_selected(self->baud_row, i);
  }
  adw_combo_row_set_selected(self->data_bits_row, used.data_bits - FEWEST_DATA_BITS);
  adw_combo_row_set_selected(self->parity_row, used.parity);
  adw_combo_row_set_selected(self->stop_bits_row, used.stop_bits - FEWEST_STOP_BITS);
  adw_combo_row_set_selected(self->signal_row, used.signal);
  adw_combo_row_set_selected(self->rts_row, used.rts);
  on_signal_selected(self);
  if (timeout_ms > 0)
    ws_entry_set_number(self->timeout_entry, timeout_ms);
  else
    gtk_editable_set_text(self->timeout_entry, "");
}

static void
restore_defaults(WsPortSettingsDialog *self)
{
  show_settings(self, &ws_default_port_settings, 0);
}

static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsPortSettingsDialog *self = WS_PORT_SETTINGS_DIALOG(dialog);
  g_autofree char *typed = ws_entry_dup_trimmed(self->timeout_entry);
  guint timeout_ms = 0;
  if (*typed != '\0' && !ws_entry_get_number(self->timeout_entry, 0, MAX_TIMEOUT_MS, &timeout_ms)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The reply timeout must be a whole number of milliseconds, up to %d. Leave it "
                  "empty to have it chosen for you."),
                MAX_TIMEOUT_MS);
    return FALSE;
  }
  self->connection->timeout_ms = timeout_ms;
  WsPortSettings chosen = {
    .baud = ws_baud_rates[adw_combo_row_get_selected(self->baud_row)],
    .data_bits = adw_combo_row_get_selected(self->data_bits_row) + FEWEST_DATA_BITS,
    .stop_bits = adw_combo_row_get_selected(self->stop_bits_row) + FEWEST_STOP_BITS,
    .parity = (WsParity) adw_combo_row_get_selected(self->parity_row),
    .signal = (WsSignal) adw_combo_row_get_selected(self->signal_row),
    .rts = (WsRtsLevel) adw_combo_row_get_selected(self->rts_row),
  };
  /* What a bypass or a modem overrides is kept for when it is turned off. */
  if (self->connection->bypass)
    chosen.baud = self->connection->settings.baud;
  if (self->connection->method == WS_METHOD_MODEM)
    chosen.signal = self->connection->settings.signal;
  self->connection->settings = chosen;
  return TRUE;
}

static void
ws_port_settings_dialog_class_init(WsPortSettingsDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("dialogs/port-settings-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, group);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, baud_rates);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, baud_row);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, data_bits_row);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, parity_row);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, stop_bits_row);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, signal_row);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, rts_row);
  gtk_widget_class_bind_template_child(widget_class, WsPortSettingsDialog, timeout_entry);
  gtk_widget_class_bind_template_callback(widget_class, on_signal_selected);
  gtk_widget_class_bind_template_callback(widget_class, restore_defaults);
}

static void
ws_port_settings_dialog_init(WsPortSettingsDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  for (guint i = 0; i < WS_N_BAUD_RATES; i++)
    gtk_string_list_take(self->baud_rates, g_strdup_printf("%u", ws_baud_rates[i]));
}

static void
fix_row(AdwComboRow *row, const char *reason)
{
  adw_action_row_set_subtitle(ADW_ACTION_ROW(row), reason);
  gtk_widget_set_sensitive(GTK_WIDGET(row), FALSE);
}

WsPortSettingsDialog *
ws_port_settings_dialog_new(WsConnection *connection)
{
  WsPortSettingsDialog *self = g_object_new(WS_TYPE_PORT_SETTINGS_DIALOG, NULL);
  self->connection = connection;
  show_settings(self, &connection->settings, connection->timeout_ms);
  if (connection->method == WS_METHOD_MODEM) {
    fix_row(self->signal_row, _("Fixed by the modem"));
    adw_preferences_group_set_description(self->group,
                                          _("These are for the line to this machine’s modem."));
  } else if (connection->method == WS_METHOD_TCP) {
    fix_row(self->signal_row, _("Set in the device server"));
    gtk_widget_hide(GTK_WIDGET(self->rts_row));
    adw_preferences_group_set_description(
        self->group, _("Give the settings of the device server’s serial side. They time the "
                       "requests, and change nothing in the server."));
  } else if (connection->bypass) {
    adw_preferences_group_set_description(self->group, _("These must match the controller."));
  }
  if (connection->bypass)
    fix_row(self->baud_row, _("Fixed by the bypass"));
  gtk_widget_grab_focus(GTK_WIDGET(connection->bypass ? self->data_bits_row : self->baud_row));
  return self;
}
