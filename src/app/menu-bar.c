#include "app/menu-bar.h"

/* A popover is realized when it is about to be shown, before it is measured or takes the focus. */
static void
on_realize(GtkPopoverMenu *popover, GMenuModel *submenu)
{
  if (gtk_popover_menu_get_menu_model(popover) != submenu)
    gtk_popover_menu_set_menu_model(popover, submenu);
}

static GtkWidget *
find_popover(GtkPopoverMenuBar *bar, int position)
{
  g_autoptr(GListModel) headings = gtk_widget_observe_children(GTK_WIDGET(bar));
  g_autoptr(GtkWidget) heading = g_list_model_get_item(headings, position);
  GtkWidget *child = gtk_widget_get_first_child(heading);
  while (child != NULL && !GTK_IS_POPOVER_MENU(child))
    child = gtk_widget_get_next_sibling(child);
  return child;
}

static void
add_heading(GtkPopoverMenuBar *bar, GMenuModel *model, int position)
{
  g_autoptr(GMenuItem) item = g_menu_item_new_from_model(model, position);
  g_autoptr(GMenu) empty = g_menu_new();
  g_menu_item_set_submenu(item, G_MENU_MODEL(empty));
  g_menu_insert_item(G_MENU(gtk_popover_menu_bar_get_menu_model(bar)), position, item);

  g_autoptr(GMenuModel) submenu = g_menu_model_get_item_link(model, position, G_MENU_LINK_SUBMENU);
  g_signal_connect_object(find_popover(bar, position), "realize", G_CALLBACK(on_realize), submenu,
                          G_CONNECT_DEFAULT);
}

/* GTK 4.8 goes on using the heading that was last pointed at after it is freed. It lets go of it
 * when the pointer leaves the bar while that menu is closed. */
static void
remove_heading(GtkPopoverMenuBar *bar, int position)
{
  gtk_popover_popdown(GTK_POPOVER(find_popover(bar, position)));
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(GTK_WIDGET(bar));
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_MOTION(controller))
      g_signal_emit_by_name(controller, "leave");
  }
  g_menu_remove(G_MENU(gtk_popover_menu_bar_get_menu_model(bar)), position);
}

static void
on_items_changed(GMenuModel *model, int position, int removed, int added, GtkPopoverMenuBar *bar)
{
  for (int i = 0; i < removed; i++)
    remove_heading(bar, position);
  for (int i = 0; i < added; i++)
    add_heading(bar, model, position + i);
}

void
ws_menu_bar_set_lazy_model(GtkPopoverMenuBar *bar, GMenuModel *model)
{
  g_autoptr(GMenu) headings = g_menu_new();
  gtk_popover_menu_bar_set_menu_model(bar, G_MENU_MODEL(headings));
  g_signal_connect_object(model, "items-changed", G_CALLBACK(on_items_changed), bar,
                          G_CONNECT_DEFAULT);
  on_items_changed(model, 0, 0, g_menu_model_get_n_items(model), bar);
}
