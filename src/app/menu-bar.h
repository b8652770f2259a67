/* GTK builds every menu of a bar at once, though most are never opened. */
#pragma once

#include <gtk/gtk.h>

/* Shows the submenus of `model`, and follows changes to it. Each is built when first opened. */
void ws_menu_bar_set_lazy_model(GtkPopoverMenuBar *bar, GMenuModel *model);
