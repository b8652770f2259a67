#include "app/access/password-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "model/error.h"

struct _WsPasswordDialog {
  WsFormDialog parent_instance;
  GtkEditable *password_entry;
  GtkEditable *again_entry;
};

G_DEFINE_FINAL_TYPE(WsPasswordDialog, ws_password_dialog, WS_TYPE_FORM_DIALOG)

const char *
ws_password_dialog_get_password(WsPasswordDialog *self)
{
  return gtk_editable_get_text(self->password_entry);
}

static gboolean
apply(WsFormDialog *dialog, GError **error)
{
  WsPasswordDialog *self = WS_PASSWORD_DIALOG(dialog);
  const char *password = ws_password_dialog_get_password(self);
  if (*password != '\0' && g_str_equal(password, gtk_editable_get_text(self->again_entry)))
    return TRUE;

  g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID,
                      *password == '\0'
                          ? _("The password is empty. Type one, or cancel and press Clear.")
                          : _("The two passwords differ. Type both again."));
  gtk_editable_set_text(self->password_entry, "");
  gtk_editable_set_text(self->again_entry, "");
  gtk_widget_grab_focus(GTK_WIDGET(self->password_entry));
  return FALSE;
}

static void
go_to_second_entry(WsPasswordDialog *self)
{
  gtk_widget_grab_focus(GTK_WIDGET(self->again_entry));
}

static void
ws_password_dialog_class_init(WsPasswordDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  WS_FORM_DIALOG_CLASS(class)->apply = apply;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("access/password-dialog"));
  gtk_widget_class_bind_template_child(widget_class, WsPasswordDialog, password_entry);
  gtk_widget_class_bind_template_child(widget_class, WsPasswordDialog, again_entry);
  gtk_widget_class_bind_template_callback(widget_class, go_to_second_entry);
}

static void
ws_password_dialog_init(WsPasswordDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsPasswordDialog *
ws_password_dialog_new(const char *title)
{
  WsPasswordDialog *self = g_object_new(WS_TYPE_PASSWORD_DIALOG, "title", title, NULL);
  gtk_widget_grab_focus(GTK_WIDGET(self->password_entry));
  return self;
}
