/* Demo mode: the real engine, connected to a simulated site. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/dialogs/message.h"
#include "app/widgets.h"

static void
start(WsWindow *self)
{
  g_autoptr(GError) error = NULL;
  if (ws_document_start_demo(self->document, &error))
    ws_window_connect_again(self);
  else
    ws_message_show_error(self, _("The demo could not start"), error);
}

void
ws_window_start_demo(WsWindow *self, const char *path_after)
{
  if (ws_window_has_dialog(self) || ws_document_is_loading(self->document) ||
      ws_document_get_demo(self->document) != NULL)
    return;
  g_free(self->path_after_demo);
  self->path_after_demo = g_strdup(path_after);
  ws_window_settle_changes(self, start);
}

void
ws_window_enter_demo(WsWindow *self)
{
  ws_window_start_demo(self, ws_document_get_path(self->document));
}

void
ws_window_leave_demo(WsWindow *self)
{
  g_autofree char *path = g_steal_pointer(&self->path_after_demo);
  ws_document_close(self->document);
  if (path != NULL)
    ws_window_open(self, path);
}

static void
simulate(WsWindow *self, WsSimServer *simulator, const char *statement)
{
  g_autoptr(GError) error = NULL;
  if (!ws_sim_server_run(simulator, statement, &error))
    ws_banner_show(self->refused_banner, WS_TONE_WARNING, error->message);
}

void
ws_window_run_demo_statement(WsWindow *self, GVariant *statement)
{
  simulate(self, ws_document_get_demo(self->document), g_variant_get_string(statement, NULL));
}

static void
run_remote_statement(WsWindow *self, GVariant *statement)
{
  simulate(self, ws_document_get_demo_modem(self->document), g_variant_get_string(statement, NULL));
}

/* A fault that stands already would not make the site call again. */
static void
call_out(WsWindow *self)
{
  WsSimServer *remote = ws_document_get_demo_modem(self->document);
  simulate(self, remote, "fault 1 oil-pressure.low.2");
  simulate(self, remote, "callout now");
  ws_status_bar_say(self->status_bar, _("Pumphouse has been told to call."));
}

/* The Demo menu goes before the last one, Help. The badge is shown just as long as it is there. */
static void
mark_demo(WsWindow *self)
{
  gboolean demo = ws_document_get_demo(self->document) != NULL;
  if (demo == gtk_widget_get_visible(self->demo_badge))
    return;
  gtk_widget_set_visible(self->demo_badge, demo);

  int help = g_menu_model_get_n_items(G_MENU_MODEL(self->menu_bar)) - 1;
  if (!demo) {
    g_menu_remove(self->menu_bar, help - 1);
    return;
  }
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(WS_UI("demo-menu"));
  g_menu_insert_submenu(self->menu_bar, help, _("_Demo"),
                        G_MENU_MODEL(gtk_builder_get_object(builder, "demo_menu")));
}

void
ws_window_init_demo(WsWindow *self)
{
  static const WsAction actions[] = {
    { "demo-callout", call_out, WS_IF_DEMO },
    { "simulate-remote", NULL, WS_IF_DEMO, NULL, run_remote_statement, "s" },
  };
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  g_signal_connect_swapped(self->document, "replaced", G_CALLBACK(mark_demo), self);
}
