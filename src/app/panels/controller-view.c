#include "app/panels/controller-view.h"

struct _WsControllerView {
  GtkWidget parent_instance;
  GtkWidget *state;
};

G_DEFINE_FINAL_TYPE(WsControllerView, ws_controller_view, GTK_TYPE_WIDGET)

static void
dispose(GObject *object)
{
  g_clear_pointer(&WS_CONTROLLER_VIEW(object)->state, gtk_widget_unparent);
  G_OBJECT_CLASS(ws_controller_view_parent_class)->dispose(object);
}

static void
ws_controller_view_class_init(WsControllerViewClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = dispose;
  gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(klass), GTK_TYPE_BIN_LAYOUT);
  g_signal_new("command", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
ws_controller_view_init(WsControllerView *self)
{
  self->state = gtk_label_new(NULL);
  gtk_widget_set_parent(self->state, GTK_WIDGET(self));
}

GtkWidget *
ws_controller_view_new(const char *type)
{
  return g_object_new(WS_TYPE_CONTROLLER_VIEW, NULL);
}

void
ws_controller_view_set_reading(WsControllerView *self, WsReading *reading)
{
  gtk_label_set_text(GTK_LABEL(self->state), reading != NULL ? ws_state_label(reading->state) : "");
}

void
ws_controller_view_set_operable(WsControllerView *self, gboolean operable)
{
  gtk_widget_set_sensitive(self->state, operable);
}
