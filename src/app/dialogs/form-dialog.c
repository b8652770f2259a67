#include "app/dialogs/form-dialog.h"

#include "app/widgets.h"

typedef struct {
  GtkButton *accept_button;
  AdwBin *form_bin;
  GtkLabel *error_label;
} WsFormDialogPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(WsFormDialog, ws_form_dialog, ADW_TYPE_WINDOW)

typedef enum {
  PROP_FORM = 1,
  PROP_ACCEPT_LABEL,
} Property;

static guint accepted_signal;

void
ws_form_dialog_accept(WsFormDialog *self)
{
  WsFormDialogPrivate *priv = ws_form_dialog_get_instance_private(self);
  WsFormDialogClass *class = WS_FORM_DIALOG_GET_CLASS(self);
  g_autoptr(GError) error = NULL;
  /* A button reports a key press a moment later, when the dialog may have gone. */
  if (!gtk_widget_get_visible(GTK_WIDGET(self)))
    return;
  if (class->apply != NULL && !class->apply(self, &error)) {
    ws_label_show_text(priv->error_label, error->message);
    return;
  }
  gtk_widget_hide(GTK_WIDGET(self));
  g_signal_emit(self, accepted_signal, 0);
  gtk_window_destroy(GTK_WINDOW(self));
}

void
ws_form_dialog_set_destructive(WsFormDialog *self)
{
  WsFormDialogPrivate *priv = ws_form_dialog_get_instance_private(self);
  ws_widget_set_class(GTK_WIDGET(priv->accept_button), "suggested-action", FALSE);
  ws_widget_set_class(GTK_WIDGET(priv->accept_button), "destructive-action", TRUE);
}

static void
set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  WsFormDialogPrivate *priv = ws_form_dialog_get_instance_private(WS_FORM_DIALOG(object));
  switch ((Property) id) {
  case PROP_FORM:
    adw_bin_set_child(priv->form_bin, g_value_get_object(value));
    break;
  case PROP_ACCEPT_LABEL:
    gtk_button_set_label(priv->accept_button, g_value_get_string(value));
    break;
  }
}

static void
ws_form_dialog_class_init(WsFormDialogClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS;
  object_class->set_property = set_property;
  g_object_class_install_property(object_class, PROP_FORM,
                                  g_param_spec_object("form", NULL, NULL, GTK_TYPE_WIDGET, flags));
  g_object_class_install_property(object_class, PROP_ACCEPT_LABEL,
                                  g_param_spec_string("accept-label", NULL, NULL, NULL, flags));
  accepted_signal = g_signal_new("accepted", WS_TYPE_FORM_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);

  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("dialogs/form-dialog"));
  gtk_widget_class_bind_template_child_private(widget_class, WsFormDialog, accept_button);
  gtk_widget_class_bind_template_child_private(widget_class, WsFormDialog, form_bin);
  gtk_widget_class_bind_template_child_private(widget_class, WsFormDialog, error_label);
  gtk_widget_class_bind_template_callback(widget_class, ws_form_dialog_accept);
}

static void
ws_form_dialog_init(WsFormDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

char *
ws_entry_dup_trimmed(gpointer entry)
{
  return g_strstrip(g_strdup(gtk_editable_get_text(entry)));
}

void
ws_entry_set_number(gpointer entry, guint number)
{
  g_autofree char *text = g_strdup_printf("%u", number);
  gtk_editable_set_text(entry, text);
}

gboolean
ws_entry_get_number(gpointer entry, guint min, guint max, guint *number)
{
  g_autofree char *text = ws_entry_dup_trimmed(entry);
  guint64 parsed = 0;
  if (!g_ascii_string_to_unsigned(text, 10, min, max, &parsed, NULL)) {
    gtk_widget_grab_focus(entry);
    return FALSE;
  }
  *number = (guint) parsed;
  return TRUE;
}
