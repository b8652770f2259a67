#include "app/dialogs/connection-dialog.h"

#include <glib/gi18n.h>

#include "app/callouts/modem-dialog.h"
#include "app/dialogs/message.h"
#include "app/dialogs/port-settings-dialog.h"
#include "app/widgets.h"
#include "line/ports.h"
#include "model/error.h"

enum {
  MAX_ROUND_SECONDS = 7 * WS_MAX_CALL_SECONDS,
};

struct _WsConnectionDialog {
  WsFormDialog parent_instance;
  WsDocument *document;
  char *site_name;
  WsConnection *connection; /* as edited so far */
  GPtrArray *ports;         /* WsPortInfo, one for each row; NULL until they are listed */
  GCancellable *listing;

  GtkLabel *scope_label;
  GtkWidget *ports_box;
  GtkListBox *port_list;
  GtkLabel *no_ports_label;
  GtkWidget *port_row;
  GtkEditable *port_entry;
  GtkWidget *host_row;
  GtkEditable *host_entry;
  GtkWidget *tcp_port_row;
  GtkEditable *tcp_port_entry;
  GtkWidget *gateway_row;
  GtkSwitch *gateway_switch;
  GtkWidget *round_row;
  GtkEditable *round_entry;
  AdwActionRow *settings_row;
  GtkCheckButton *modem_choice;
  GtkCheckButton *tcp_choice;
  GtkWidget *modem_button;
  GtkWidget *bypass_row;
  GtkSwitch *bypass_switch;
};

G_DEFINE_FINAL_TYPE(WsConnectionDialog, ws_connection_dialog, WS_TYPE_FORM_DIALOG)

static void
mark_chosen_port(WsConnectionDialog *self)
{
  g_autofree char *path = ws_entry_dup_trimmed(self->port_entry);
  for (guint i = 0; self->ports != NULL && i < self->ports->len; i++) {
    const WsPortInfo *port = self->ports->pdata[i];
    ws_widget_set_class(GTK_WIDGET(gtk_list_box_get_row_at_index(self->port_list, (int) i)),
                        "chosen",
                        g_str_equal(path, port->stable_name) || g_str_equal(path, port->device));
  }
}

static void
on_port_activated(WsConnectionDialog *self, GtkListBoxRow *row)
{
  const WsPortInfo *port = self->ports->pdata[gtk_list_box_row_get_index(row)];
  gtk_editable_set_text(self->port_entry, port->stable_name);
}

static void
show_ports(WsConnectionDialog *self)
{
  ws_list_box_remove_all(self->port_list);
  for (guint i = 0; self->ports != NULL && i < self->ports->len; i++) {
    const WsPortInfo *port = self->ports->pdata[i];
    AdwActionRow *row = ws_text_row_new(port->description, port->device);
    adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("ws-done-symbolic"));
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    gtk_list_box_append(self->port_list, GTK_WIDGET(row));
  }
  mark_chosen_port(self);
}

static void
on_ports_listed(GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr(GError) error = NULL;
  GPtrArray *ports = g_task_propagate_pointer(G_TASK(result), &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  WsConnectionDialog *self = data;
  g_clear_pointer(&self->ports, g_ptr_array_unref);
  self->ports = ports;
  gtk_label_set_text(self->no_ports_label,
                     error != NULL ? error->message
                                   : _("No serial port was found. Plug in the adapter and look "
                                       "again, or type the port’s path below."));
  show_ports(self);
}

static void
list_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  GError *error = NULL;
  GPtrArray *ports = ws_ports_list(&error);
  if (ports != NULL)
    g_task_return_pointer(task, ports, (GDestroyNotify) g_ptr_array_unref);
  else
    g_task_return_error(task, error);
}

static void
list_ports(WsConnectionDialog *self)
{
  g_autoptr(GTask) task = g_task_new(NULL, self->listing, on_ports_listed, self);
  g_task_run_in_thread(task, list_in_thread);
}

static char *
describe_settings(const WsConnection *connection)
{
  WsPortSettings used = ws_connection_get_port_settings(connection);
  g_autofree char *settings = ws_port_settings_describe(&used);
  return g_strdup_printf(_("%s, reply timeout %d ms"), settings,
                         (int) (ws_connection_get_timeout(connection) / G_TIME_SPAN_MILLISECOND));
}

static void
show_settings(WsConnectionDialog *self)
{
  gboolean tcp = self->connection->method == WS_METHOD_TCP;
  gboolean modem = self->connection->method == WS_METHOD_MODEM;
  g_autofree char *settings = describe_settings(self->connection);
  adw_action_row_set_subtitle(self->settings_row, settings);
  gtk_widget_set_visible(self->ports_box, !tcp);
  gtk_widget_set_visible(self->port_row, !tcp);
  gtk_widget_set_visible(self->host_row, tcp);
  gtk_widget_set_visible(self->tcp_port_row, tcp);
  gtk_widget_set_visible(self->gateway_row, tcp);
  gtk_widget_set_visible(self->round_row, modem);
  gtk_widget_set_sensitive(self->modem_button, modem);
  ws_widget_set_class(self->bypass_row, "unproven", self->connection->bypass);
}

static void
on_method_chosen(WsConnectionDialog *self)
{
  if (gtk_check_button_get_active(self->tcp_choice))
    self->connection->method = WS_METHOD_TCP;
  else if (gtk_check_button_get_active(self->modem_choice))
    self->connection->method = WS_METHOD_MODEM;
  else
    self->connection->method = WS_METHOD_DIRECT;
  show_settings(self);
}

static void
on_bypass_switched(WsConnectionDialog *self)
{
  self->connection->bypass = gtk_switch_get_active(self->bypass_switch);
  show_settings(self);
}

static void
edit_modem(WsConnectionDialog *self)
{
  if (ws_dialog_find(self) == NULL)
    ws_dialog_present(ws_modem_dialog_new(self->connection), self);
}

static void
edit_settings(WsConnectionDialog *self)
{
  if (ws_dialog_find(self) != NULL)
    return;
  WsPortSettingsDialog *dialog = ws_port_settings_dialog_new(self->connection);
  g_signal_connect_object(dialog, "accepted", G_CALLBACK(show_settings), self, G_CONNECT_SWAPPED);
  ws_dialog_present(dialog, self);
}

/* An IPv6 address is the only host with a colon in it. */
static gboolean
take_host(WsConnectionDialog *self, WsConnection *connection, GError **error)
{
  g_free(connection->host);
  connection->host = ws_entry_dup_trimmed(self->host_entry);
  g_autofree char *unscoped = g_strndup(connection->host, strcspn(connection->host, "%"));
  if (strpbrk(unscoped, ":/ ") == NULL || g_hostname_is_ip_address(unscoped))
    return TRUE;
  gtk_widget_grab_focus(GTK_WIDGET(self->host_entry));
  g_set_error_literal(
      error, WS_ERROR, WS_ERROR_INVALID,
      _("The host must be a name or an IP address alone. Its port number goes under TCP port."));
  return FALSE;
}

static gboolean
take_tcp(WsConnectionDialog *self, WsConnection *connection, GError **error)
{
  if (gtk_switch_get_active(self->gateway_switch))
    connection->protocol = WS_PROTOCOL_MODBUS_TCP;
  if (!take_host(self, connection, error))
    return FALSE;
  if (ws_entry_get_number(self->tcp_port_entry, 1, G_MAXUINT16, &connection->tcp_port))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("The TCP port must be a whole number from 1 to %d. Modbus TCP usually has 502."),
              G_MAXUINT16);
  return FALSE;
}

static gboolean
take_rounds(WsConnectionDialog *self, WsConnection *connection, GError **error)
{
  g_autofree char *typed = ws_entry_dup_trimmed(self->round_entry);
  connection->round_seconds = 0;
  if (*typed == '\0' ||
      ws_entry_get_number(self->round_entry, 0, MAX_ROUND_SECONDS, &connection->round_seconds))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("The time between rounds must be a whole number of seconds, up to %d. Leave it "
                "empty for no rounds."),
              MAX_ROUND_SECONDS);
  return FALSE;
}

static gboolean
take_serial(WsConnectionDialog *self, WsConnection *connection, GError **error)
{
  g_free(connection->port);
  connection->port = ws_entry_dup_trimmed(self->port_entry);
  return connection->method != WS_METHOD_MODEM || take_rounds(self, connection, error);
}

/* Only the fields in view are taken, so those of the other methods stay as the list has them. */
static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsConnectionDialog *self = WS_CONNECTION_DIALOG(dialog);
  g_autoptr(WsConnection) connection = ws_connection_copy(self->connection);
  if (connection->protocol == WS_PROTOCOL_MODBUS_TCP)
    connection->protocol = WS_PROTOCOL_MODBUS_RTU;
  gboolean taken = connection->method == WS_METHOD_TCP ? take_tcp(self, connection, error)
                                                       : take_serial(self, connection, error);
  return taken && ws_document_set_connection(self->document, self->site_name, connection, error);
}

static void
dispose(GObject *object)
{
  g_cancellable_cancel(WS_CONNECTION_DIALOG(object)->listing);
  G_OBJECT_CLASS(ws_connection_dialog_parent_class)->dispose(object);
}

static void
finalize(GObject *object)
{
  WsConnectionDialog *self = WS_CONNECTION_DIALOG(object);
  g_object_unref(self->document);
  g_object_unref(self->listing);
  g_free(self->site_name);
  ws_connection_free(self->connection);
  g_clear_pointer(&self->ports, g_ptr_array_unref);
  G_OBJECT_CLASS(ws_connection_dialog_parent_class)->finalize(object);
}

static void
ws_connection_dialog_class_init(WsConnectionDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("dialogs/connection-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, scope_label);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, port_list);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, no_ports_label);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, port_entry);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, ports_box);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, port_row);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, host_row);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, host_entry);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, tcp_port_row);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, tcp_port_entry);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, gateway_row);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, gateway_switch);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, round_row);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, round_entry);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, tcp_choice);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, settings_row);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, modem_choice);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, modem_button);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, bypass_row);
  gtk_widget_class_bind_template_child(widget_class, WsConnectionDialog, bypass_switch);
  gtk_widget_class_bind_template_callback(widget_class, on_method_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_bypass_switched);
  gtk_widget_class_bind_template_callback(widget_class, edit_modem);
  gtk_widget_class_bind_template_callback(widget_class, mark_chosen_port);
  gtk_widget_class_bind_template_callback(widget_class, on_port_activated);
  gtk_widget_class_bind_template_callback(widget_class, list_ports);
  gtk_widget_class_bind_template_callback(widget_class, edit_settings);
}

static void
ws_connection_dialog_init(WsConnectionDialog *self)
{
  self->listing = g_cancellable_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}

static char *
describe_scope(WsConnectionDialog *self)
{
  const WsSite *site = ws_document_find_site(self->document, self->site_name);
  if (site != NULL && site->connection != NULL)
    return g_strdup_printf(_("%s has a connection of its own. A change takes effect the next time "
                             "you connect, or at once while all sites are watched."),
                           site->name);
  return g_strdup(_("Choose the line that leads to the sites of this list. A change takes effect "
                    "the next time you connect, or at once while all sites are watched."));
}

static void
fill_fields(WsConnectionDialog *self)
{
  const WsConnection *connection = self->connection;
  gtk_editable_set_text(self->port_entry, connection->port);
  gtk_editable_set_text(self->host_entry, connection->host);
  ws_entry_set_number(self->tcp_port_entry, connection->tcp_port);
  gtk_switch_set_active(self->gateway_switch, connection->protocol == WS_PROTOCOL_MODBUS_TCP);
  if (connection->round_seconds > 0)
    ws_entry_set_number(self->round_entry, connection->round_seconds);
  gtk_switch_set_active(self->bypass_switch, connection->bypass);
  if (connection->method != WS_METHOD_DIRECT)
    gtk_check_button_set_active(
        connection->method == WS_METHOD_TCP ? self->tcp_choice : self->modem_choice, TRUE);
}

WsConnectionDialog *
ws_connection_dialog_new(WsDocument *document, const char *site_name)
{
  WsConnectionDialog *self = g_object_new(WS_TYPE_CONNECTION_DIALOG, NULL);
  const WsConnection *connection = ws_document_get_connection(document, site_name);
  self->document = g_object_ref(document);
  self->site_name = g_strdup(site_name);
  self->connection = connection != NULL ? ws_connection_copy(connection) : ws_connection_new();

  g_autofree char *scope = describe_scope(self);
  gtk_label_set_text(self->scope_label, scope);
  fill_fields(self);
  show_settings(self);
  list_ports(self);
  gtk_widget_grab_focus(
      GTK_WIDGET(self->connection->method == WS_METHOD_TCP ? self->host_entry : self->port_entry));
  return self;
}
