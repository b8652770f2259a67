/* The Keyboard Shortcuts window. */
#pragma once

#include <gtk/gtk.h>

/* A group for each menu, of the items that have a key, so that it cannot fall behind the menus. */
GtkWindow *ws_shortcuts_window_new(GtkApplication *application, GMenuModel *menu_bar);
