#include "app/site-view.h"

#include "app/controller-row.h"
#include "app/panels/controller-view.h"
#include "app/widgets.h"
#include "model/text.h"

struct _WsSiteView {
  AdwBin parent_instance;
  GHashTable *rows; /* address to WsControllerRow */

  /* Only the panel in view exists, so that the others cost nothing. */
  WsControllerView *panel;
  guint panel_address;

  GtkBox *pages;
  GtkLabel *name_label;
  GtkLabel *description_label;
  GtkListBox *row_list;
  AdwBin *panel_bin;
};

G_DEFINE_FINAL_TYPE(WsSiteView, ws_site_view, ADW_TYPE_BIN)

static guint command_signal;

static void
finalize(GObject *object)
{
  g_hash_table_unref(WS_SITE_VIEW(object)->rows);
  G_OBJECT_CLASS(ws_site_view_parent_class)->finalize(object);
}

static void
ws_site_view_class_init(WsSiteViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  command_signal = g_signal_new("command", WS_TYPE_SITE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  g_type_ensure(WS_TYPE_CONTROLLER_ROW);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("site-view"));
  gtk_widget_class_bind_template_child(widget_class, WsSiteView, pages);
  gtk_widget_class_bind_template_child(widget_class, WsSiteView, name_label);
  gtk_widget_class_bind_template_child(widget_class, WsSiteView, description_label);
  gtk_widget_class_bind_template_child(widget_class, WsSiteView, row_list);
  gtk_widget_class_bind_template_child(widget_class, WsSiteView, panel_bin);
}

static void
ws_site_view_init(WsSiteView *self)
{
  self->rows = g_hash_table_new(NULL, NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
ws_site_view_set_site(WsSiteView *self, const WsSite *site)
{
  g_autofree char *description = ws_text_printable(site->description);
  gtk_label_set_text(self->name_label, site->name);
  ws_label_show_text(self->description_label, description);

  ws_list_box_remove_all(self->row_list);
  g_hash_table_remove_all(self->rows);
  for (guint i = 0; i < site->controllers->len; i++) {
    const WsController *controller = site->controllers->pdata[i];
    GtkWidget *row = ws_controller_row_new(controller);
    g_hash_table_insert(self->rows, GUINT_TO_POINTER(controller->address), row);
    gtk_list_box_append(self->row_list, row);
  }
}

static void
on_panel_command(WsSiteView *self, const char *name)
{
  g_signal_emit(self, command_signal, 0, name);
}

void
ws_site_view_show(WsSiteView *self, const WsController *controller)
{
  /* A key that is still down must not command the controller that takes its place. */
  if (self->panel != NULL)
    g_signal_handlers_disconnect_by_data(self->panel, self);
  self->panel = NULL;
  self->panel_address = 0;
  if (controller != NULL) {
    self->panel = WS_CONTROLLER_VIEW(ws_controller_view_new(controller->type));
    self->panel_address = controller->address;
    g_signal_connect_swapped(self->panel, "command", G_CALLBACK(on_panel_command), self);
  }
  adw_bin_set_child(self->panel_bin, GTK_WIDGET(self->panel));
  ws_box_show_only(self->pages, controller != NULL ? "panel" : "list");
}

void
ws_site_view_set_reading(WsSiteView *self, guint address, WsReading *reading, gboolean connected)
{
  WsControllerRow *row = g_hash_table_lookup(self->rows, GUINT_TO_POINTER(address));
  if (row != NULL)
    ws_controller_row_set_reading(row, reading, connected);
  if (self->panel != NULL && address == self->panel_address) {
    ws_controller_view_set_reading(self->panel, reading);
    ws_controller_view_set_connected(self->panel, connected);
  }
}

void
ws_site_view_set_operable(WsSiteView *self, gboolean operable)
{
  if (self->panel != NULL)
    ws_controller_view_set_operable(self->panel, operable);
}
