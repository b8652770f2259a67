#include "app/history/view-keys.h"

static gboolean
activate(GtkWidget *other, GVariant *name, gpointer window)
{
  g_action_group_activate_action(window, g_variant_get_string(name, NULL), NULL);
  return TRUE;
}

void
ws_view_keys_share(WsWindow *window, gpointer other)
{
  static const char *const names[] = { "alarms", "events", "trends", "reports" };
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
  GtkEventController *controller = gtk_shortcut_controller_new();
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *action = g_strconcat("win.", names[i], NULL);
    g_auto(GStrv) keys = gtk_application_get_accels_for_action(application, action);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(keys[0]),
                                        gtk_callback_action_new(activate, window, NULL), "s",
                                        names[i]));
  }
  gtk_widget_add_controller(other, controller);
}
