#include "app/access/options-dialog.h"

#include <glib/gi18n.h>

#include "app/access/password-row.h"
#include "app/widgets.h"

struct _WsOptionsDialog {
  AdwWindow parent_instance;
  WsAccess access;
  WsPasswordRow *rows[WS_N_ACCESS_LEVELS];
  gboolean saving;
  gboolean showed_site_password;

  GtkWidget *frame;
  GtkButton *cancel_button;
  GtkWidget *ok_button;
  AdwPreferencesGroup *password_group;
  GtkWidget *show_row;
  GtkSwitch *show_switch;
  GtkLabel *error_label;
};

/* What the worker thread is given. */
typedef struct {
  WsAccess access;
  WsPasswordChange change; /* owns its passwords */
} Order;

G_DEFINE_FINAL_TYPE(WsOptionsDialog, ws_options_dialog, ADW_TYPE_WINDOW)

static guint saved_signal;

static void
free_order(gpointer data)
{
  Order *order = data;
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++)
    ws_secret_free((WsSecret *) order->change.passwords[i]);
  g_free(order);
}

static void
save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Order *order = data;
  GError *error = NULL;
  if (ws_passwords_change(ws_passwords_get_default(), order->access, &order->change, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

static void
set_saving(WsOptionsDialog *self, gboolean saving)
{
  self->saving = saving;
  gtk_widget_set_sensitive(self->frame, !saving);
}

static char *
describe_change(WsOptionsDialog *self, const WsPasswordChange *change)
{
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++) {
    if (change->passwords[i] == NULL)
      continue;
    g_string_append_printf(text,
                           *change->passwords[i] != '\0'
                               ? _("The level “%s” was given a new password.")
                               : _("The password of the level “%s” was cleared."),
                           ws_access_label(i));
    g_string_append_c(text, ' ');
  }
  if (change->show_site_password != self->showed_site_password)
    g_string_append(text, change->show_site_password ? _("“Show site password” was turned on.")
                                                     : _("“Show site password” was turned off."));
  return g_strchomp(g_string_free(text, FALSE));
}

static void
on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
  WsOptionsDialog *self = WS_OPTIONS_DIALOG(source);
  g_autoptr(GError) error = NULL;
  set_saving(self, FALSE);
  if (!g_task_propagate_boolean(G_TASK(result), &error)) {
    ws_label_show_text(self->error_label, error->message);
    gtk_widget_grab_focus(self->ok_button);
    return;
  }
  const Order *order = g_task_get_task_data(G_TASK(result));
  g_autofree char *changes = describe_change(self, &order->change);
  g_signal_emit(self, saved_signal, 0, changes);
  gtk_window_destroy(GTK_WINDOW(self));
}

static void
save(WsOptionsDialog *self)
{
  if (self->saving || !gtk_widget_get_visible(GTK_WIDGET(self)))
    return;
  Order *order = g_new0(Order, 1);
  order->access = self->access;
  order->change.show_site_password = gtk_switch_get_active(self->show_switch);
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++)
    order->change.passwords[i] = g_strdup(ws_password_row_get_change(self->rows[i]));

  ws_label_show_text(self->error_label, NULL);
  set_saving(self, TRUE);
  g_autoptr(GTask) task = g_task_new(self, NULL, on_saved, NULL);
  g_task_set_task_data(task, order, free_order);
  g_task_run_in_thread(task, save_in_thread);
}

/* Once the saving has begun, closing would only look like cancelling. */
static gboolean
close_request(GtkWindow *window)
{
  return WS_OPTIONS_DIALOG(window)->saving;
}

static void
ws_options_dialog_class_init(WsOptionsDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  GTK_WINDOW_CLASS(class)->close_request = close_request;
  saved_signal = g_signal_new("saved", WS_TYPE_OPTIONS_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                              NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("access/options-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsOptionsDialog, frame);
  gtk_widget_class_bind_template_child(widget_class, WsOptionsDialog, cancel_button);
  gtk_widget_class_bind_template_child(widget_class, WsOptionsDialog, ok_button);
  gtk_widget_class_bind_template_child(widget_class, WsOptionsDialog, password_group);
  gtk_widget_class_bind_template_child(widget_class, WsOptionsDialog, show_row);
  gtk_widget_class_bind_template_child(widget_class, WsOptionsDialog, show_switch);
  gtk_widget_class_bind_template_child(widget_class, WsOptionsDialog, error_label);
  gtk_widget_class_bind_template_callback(widget_class, save);
}

static void
ws_options_dialog_init(WsOptionsDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static void
show_as_managed(WsOptionsDialog *self)
{
  adw_preferences_group_set_description(
      self->password_group, _("The administrator has set the options of this computer, so they "
                              "cannot be changed here. Ask the administrator."));
  gtk_widget_set_sensitive(self->show_row, FALSE);
  gtk_widget_hide(self->ok_button);
  gtk_button_set_label(self->cancel_button, _("_Close"));
}

WsOptionsDialog *
ws_options_dialog_new(const WsPasswordStatus *status, WsAccess access)
{
  WsOptionsDialog *self = g_object_new(WS_TYPE_OPTIONS_DIALOG, NULL);
  self->access = access;
  self->showed_site_password = status->show_site_password;
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++) {
    self->rows[i] = ws_password_row_new(i, status->is_set[i], !status->managed);
    adw_preferences_group_add(self->password_group, GTK_WIDGET(self->rows[i]));
  }
  gtk_switch_set_active(self->show_switch, status->show_site_password);
  if (status->managed)
    show_as_managed(self);
  return self;
}
