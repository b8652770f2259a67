#include "app/dialogs/controller-chooser.h"

#include "app/controller-name.h"
#include "app/widgets.h"

struct _WsControllerChooser {
  WsFormDialog parent_instance;
  GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(WsControllerChooser, ws_controller_chooser, WS_TYPE_FORM_DIALOG)

static void
ws_controller_chooser_class_init(WsControllerChooserClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("dialogs/controller-chooser"));
  gtk_widget_class_bind_template_child(widget_class, WsControllerChooser, list);
  gtk_widget_class_bind_template_callback(widget_class, ws_form_dialog_accept);
}

static void
ws_controller_chooser_init(WsControllerChooser *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsControllerChooser *
ws_controller_chooser_new(const char *title, const GPtrArray *controllers, guint address)
{
  WsControllerChooser *self = g_object_new(WS_TYPE_CONTROLLER_CHOOSER, "title", title, NULL);
  for (guint i = 0; i < controllers->len; i++) {
    const WsController *controller = controllers->pdata[i];
    g_autofree char *name = ws_controller_dup_name(controller);
    GtkListBoxRow *row = GTK_LIST_BOX_ROW(ws_text_row_new(name, controller->description));
    g_object_set_data(G_OBJECT(row), "address", GUINT_TO_POINTER(controller->address));
    gtk_list_box_row_set_activatable(row, TRUE);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
    if (i == 0 || controller->address == address)
      gtk_list_box_select_row(self->list, row);
  }
  gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_selected_row(self->list)));
  return self;
}

guint
ws_controller_chooser_get_address(WsControllerChooser *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
  return row != NULL ? GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(row), "address")) : 0;
}
