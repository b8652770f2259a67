/* The operator's guide and Keyboard Shortcuts. */
#include "app/window-private.h"

#include "app/dialogs/message.h"
#include "app/help/guide-window.h"
#include "app/help/shortcuts.h"

static GtkWindow *
find_guide(void)
{
  GListModel *windows = gtk_window_get_toplevels();
  for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
    g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);
    if (WS_IS_GUIDE_WINDOW(window))
      return window;
  }
  return NULL;
}

/* Not a transient window, which would stay on top and could hide an alarm. */
static void
show_guide(WsWindow *self)
{
  GtkWindow *guide = find_guide();
  if (guide == NULL) {
    guide = ws_guide_window_new();
    g_signal_connect_object(self, "unrealize", G_CALLBACK(gtk_window_destroy), guide,
                            G_CONNECT_SWAPPED);
  }
  gtk_window_present(guide);
}

static void
show_shortcuts(WsWindow *self)
{
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(self));
  ws_dialog_present(ws_shortcuts_window_new(application, G_MENU_MODEL(self->menu_bar)), self);
}

void
ws_window_init_help(WsWindow *self)
{
  static const WsAction actions[] = {
    { "help", show_guide, WS_EVEN_IF_COVERED, "F1" },
    { "shortcuts", show_shortcuts, WS_IF_NO_DIALOG | WS_EVEN_IF_COVERED, "<Control>question" },
  };
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
