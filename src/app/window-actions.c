/* The window's actions, and when each applies. Any program on the user's bus can activate them. */
#include "app/window-private.h"

#include "app/access/access.h"
#include "app/dialogs/controller-chooser.h"
#include "app/dialogs/message.h"

/* Conditions that only this table needs, clear of those in WsActionCondition. */
enum {
  IF_SITES_OR_WRITER = 1 << 30, /* with no site to connect to, Connect sets one up */
  IF_CHANGING = WS_IF_EDITING | WS_IF_WRITER,
  IF_CHANGING_REAL = WS_IF_REAL | WS_IF_WRITER,
};

/* Imported sites can be in a list that has no connection yet. */
static void
connect_again(WsWindow *self)
{
  if (ws_document_get_connection(self->document, self->site->name) != NULL)
    ws_window_connect_again(self);
  else
    g_action_group_activate_action(G_ACTION_GROUP(self), "connect-using", NULL);
}

static void
make_properties_read_only(WsWindow *self)
{
  GtkWindow *dialog = ws_dialog_find(self);
  if (WS_IS_CONTROLLER_CHOOSER(dialog))
    g_signal_connect_swapped(dialog, "accepted", G_CALLBACK(make_properties_read_only), self);
  else if (dialog != NULL)
    ws_dialog_make_read_only(dialog);
}

static void
show_controller_properties(WsWindow *self)
{
  ws_window_edit_controller(self);
  if (!ws_access_may_edit(self))
    make_properties_read_only(self);
}

static void
enter_demo(WsWindow *self)
{
  ws_window_settle_answering(self, ws_window_enter_demo);
}

static const WsAction actions[] = {
  { "new", ws_window_new_list, IF_CHANGING_REAL, "<Control>n" },
  { "open", ws_window_choose_file, WS_IF_REAL, "<Control>o" },
  { "open-path", NULL, WS_IF_REAL, NULL, ws_window_open_path, "ay" },
  { "save", ws_window_save, IF_CHANGING_REAL | WS_IF_LIST, "<Control>s" },
  { "save-as", ws_window_save_as, IF_CHANGING_REAL | WS_IF_LIST, "<Control><Shift>s" },
  { "exit", ws_window_exit, WS_IF_NO_DIALOG | WS_EVEN_IF_COVERED, "<Control>q" },

  { "connect", ws_window_connect, WS_IF_EDITING | IF_SITES_OR_WRITER, "F9" },
  { "connect-again", connect_again, WS_IF_EDITING | WS_IF_SITE | WS_IF_NO_LINK },
  { "disconnect", ws_window_disconnect, WS_IF_LINK, "F10" },
  { "site-properties", ws_window_edit_site, IF_CHANGING | WS_IF_SITE },
  { "connect-using", ws_window_edit_connection, IF_CHANGING_REAL | WS_IF_LIST },

  { "add-controller", ws_window_add_controller, IF_CHANGING | WS_IF_SITE_SHOWN },
  { "remove-controller", ws_window_remove_controller,
    IF_CHANGING | WS_IF_SITE_SHOWN | WS_IF_CONTROLLERS },
  { "controller-properties", show_controller_properties,
    WS_IF_EDITING | WS_IF_SITE_SHOWN | WS_IF_CONTROLLERS },
  { "show-list", ws_window_show_list, WS_IF_SITE_SHOWN, "<Control>l" },
  { "show-next", ws_window_show_next, WS_IF_SITE_SHOWN | WS_IF_CONTROLLERS, "<Control>Page_Down" },
  { "show-previous", ws_window_show_previous, WS_IF_SITE_SHOWN | WS_IF_CONTROLLERS,
    "<Control>Page_Up" },

  { "demo", enter_demo, WS_IF_REAL },
  { "leave-demo", ws_window_leave_demo, WS_IF_EDITING | WS_IF_DEMO },
  { "simulate", NULL, WS_IF_DEMO, NULL, ws_window_run_demo_statement, "s" },

  { "about", ws_window_show_about, WS_IF_NO_DIALOG },
};

static gboolean
has_link(const WsLiveSite *live)
{
  return live->link != WS_LINK_IDLE && live->link != WS_LINK_DISCONNECTING;
}

static guint
work_out_site_conditions(WsWindow *self)
{
  if (self->site == NULL || self->fleet_shown)
    return WS_IF_NO_LINK;
  const WsLiveSite *live = ws_window_get_live_site(self);
  const WsConnection *connection = ws_document_get_connection(self->document, self->site->name);
  guint met = ws_live_site_is_attempt(live) ? WS_IF_SITE : WS_IF_SITE | WS_IF_SITE_SHOWN;
  if (self->site->controllers->len > 0)
    met |= WS_IF_CONTROLLERS;
  if (has_link(live))
    met |= WS_IF_LINK;
  if (!ws_live_site_is_in_use(live) || ws_live_site_is_in_rounds(live))
    met |= WS_IF_NO_LINK;
  if (live->link == WS_LINK_CONNECTED && !ws_live_site_is_in_rounds(live))
    met |= WS_IF_CONNECTED;
  if (connection != NULL && !connection->bypass && g_str_equal(self->site->family, "thomson"))
    met |= WS_IF_CIM;
  return met;
}

static guint
work_out_conditions(WsWindow *self)
{
  WsDocument *document = self->document;
  const WsSiteList *list = ws_document_get_list(document);
  WsAccess access = ws_live_sites_get_access(self->live);
  guint met = WS_IF_NO_DIALOG | WS_EVEN_IF_COVERED | work_out_site_conditions(self) |
              (ws_document_get_demo(document) != NULL ? WS_IF_DEMO : WS_IF_NOT_DEMO);
  if (!ws_document_is_loading(document) && !ws_document_is_saving(document))
    met |= WS_IF_FILE_AT_REST;
  if (list != NULL)
    met |= WS_IF_LIST;
  if (ws_live_sites_is_watching_all(self->live) || has_link(ws_window_get_live_site(self)))
    met |= WS_IF_ANY_LINK;
  if (list != NULL && ws_site_list_get_modem(list, NULL) != NULL)
    met |= WS_IF_MODEM;
  if (access >= WS_ACCESS_READ_WRITE)
    met |= WS_IF_WRITER | IF_SITES_OR_WRITER;
  if (list != NULL && list->sites->len > 0)
    met |= WS_IF_SITES | IF_SITES_OR_WRITER;
  if (access == WS_ACCESS_MASTER)
    met |= WS_IF_MASTER;
  if (ws_access_is_logged_on(self))
    met |= WS_IF_LOGGED_ON;
  return met;
}

gboolean
ws_window_may_command(WsWindow *self)
{
  const WsLiveSite *live = ws_window_get_live_site(self);
  return self->cover == NULL && !self->fleet_shown && live->link == WS_LINK_CONNECTED &&
         !ws_live_site_is_in_rounds(live) &&
         ws_live_sites_get_access(self->live) != WS_ACCESS_READ_ONLY;
}

static GSimpleAction *
find_action(WsWindow *self, const char *name)
{
  return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

void
ws_window_update_actions(WsWindow *self)
{
  guint met = work_out_conditions(self);
  for (guint i = 0; i < self->actions->len; i++) {
    const WsAction *row = self->actions->pdata[i];
    gboolean reachable = self->cover == NULL || (row->needs & WS_EVEN_IF_COVERED) != 0;
    g_simple_action_set_enabled(find_action(self, row->name),
                                reachable && (row->needs & ~met) == 0);
  }
  g_simple_action_set_enabled(find_action(self, "show"), self->cover == NULL);
  g_simple_action_set_state(find_action(self, "show"), g_variant_new_uint32(self->address));
  ws_window_update_commands(self);
}

static void
on_activate(GSimpleAction *action, GVariant *parameter, WsWindow *self)
{
  const WsAction *row = g_object_get_data(G_OBJECT(action), "row");
  if ((row->needs & WS_IF_NO_DIALOG) != 0 && ws_window_has_dialog(self))
    return;
  if (row->activate_with != NULL)
    row->activate_with(self, parameter);
  else
    row->activate(self);
}

static void
add_action(WsWindow *self, const WsAction *row)
{
  g_autoptr(GSimpleAction) action =
      g_simple_action_new(row->name, (const GVariantType *) row->parameter_type);
  g_object_set_data(G_OBJECT(action), "row", (gpointer) row);
  g_signal_connect(action, "activate", G_CALLBACK(on_activate), self);
  g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
  if (row->keys != NULL) {
    g_autofree char *name = g_strconcat("win.", row->name, NULL);
    gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(self)), name,
                                          (const char *[]){ row->keys, NULL });
  }
}

void
ws_window_add_actions(WsWindow *self, const WsAction *rows, gsize count)
{
  for (gsize i = 0; i < count; i++) {
    add_action(self, &rows[i]);
    g_ptr_array_add(self->actions, (gpointer) &rows[i]);
  }
}

static void
on_show(GSimpleAction *action, GVariant *address, gpointer data)
{
  WsWindow *self = data;
  if (g_variant_get_uint32(address) != self->address)
    ws_window_show_controller(self, g_variant_get_uint32(address));
  ws_window_set_fleet_shown(self, FALSE);
}

void
ws_window_init_actions(WsWindow *self)
{
  static const GActionEntry show = { "show", NULL, "u", "uint32 0", on_show };
  g_action_map_add_action_entries(G_ACTION_MAP(self), &show, 1, self);
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
