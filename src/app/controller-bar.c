#include "app/controller-bar.h"

#include <glib/gi18n.h>

#include "app/controller-name.h"
#include "app/state-icon.h"
#include "app/widgets.h"
#include "devices/catalog.h"

enum {
  /* With more controllers than this, the buttons give only the address, so that all stay in view.
   */
  MAX_NAMED_BUTTONS = 5,
};

typedef struct {
  GtkWidget *button;
  GtkImage *icon;
  char *name;
  const char *word;
} Item;

struct _WsControllerBar {
  AdwBin parent_instance;
  GHashTable *items; /* address to Item */
  GtkBox *button_box;
};

G_DEFINE_FINAL_TYPE(WsControllerBar, ws_controller_bar, ADW_TYPE_BIN)

static void
free_item(gpointer data)
{
  g_free(((Item *) data)->name);
  g_free(data);
}

static void
finalize(GObject *object)
{
  g_hash_table_unref(WS_CONTROLLER_BAR(object)->items);
  G_OBJECT_CLASS(ws_controller_bar_parent_class)->finalize(object);
}

static void
ws_controller_bar_class_init(WsControllerBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_TOOLBAR);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("controller-bar"));
  gtk_widget_class_bind_template_child(widget_class, WsControllerBar, button_box);
}

static void
ws_controller_bar_init(WsControllerBar *self)
{
  self->items = g_hash_table_new_full(NULL, NULL, NULL, free_item);
  gtk_widget_init_template(GTK_WIDGET(self));
}

static Item *
new_item(const WsController *controller, gboolean named)
{
  Item *item = g_new0(Item, 1);
  item->name = ws_controller_dup_full_name(controller);
  item->icon = g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_NONE, NULL);

  g_autofree char *address = g_strdup_printf("%u", controller->address);
  GtkBox *content = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  gtk_box_append(content, GTK_WIDGET(item->icon));
  gtk_box_append(content, gtk_label_new(address));
  if (named) {
    GtkWidget *type = gtk_label_new(ws_device_type_label(controller->type));
    gtk_widget_add_css_class(type, "type");
    gtk_box_append(content, type);
  }

  g_autofree char *name = g_strdup_printf(_("Controller %u"), controller->address);
  item->button =
      g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", content, "has-frame", FALSE, "action-target",
                   g_variant_new_uint32(controller->address), "action-name", "win.show", NULL);
  ws_widget_set_spoken_name(item->button, name);
  return item;
}

void
ws_controller_bar_set_controllers(WsControllerBar *self, const GPtrArray *controllers)
{
  ws_widget_remove_children(GTK_WIDGET(self->button_box));
  g_hash_table_remove_all(self->items);
  for (guint i = 0; i < controllers->len; i++) {
    const WsController *controller = controllers->pdata[i];
    Item *item = new_item(controller, controllers->len <= MAX_NAMED_BUTTONS);
    g_hash_table_insert(self->items, GUINT_TO_POINTER(controller->address), item);
    gtk_box_append(self->button_box, item->button);
  }
}

void
ws_controller_bar_set_reading(WsControllerBar *self, guint address, const WsReading *reading,
                              gboolean connected)
{
  Item *item = g_hash_table_lookup(self->items, GUINT_TO_POINTER(address));
  WsStateLook look = ws_state_look(reading, connected);
  if (item == NULL || g_strcmp0(item->word, look.word) == 0)
    return;
  item->word = look.word;
  ws_state_icon_set(item->icon, &look);

  /* Translators: a controller's name, then its state. */
  g_autofree char *tooltip = g_strdup_printf(_("%s: %s"), item->name, look.word);
  gtk_widget_set_tooltip_text(item->button, tooltip);
  gtk_accessible_update_property(GTK_ACCESSIBLE(item->button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 tooltip, -1);
}
