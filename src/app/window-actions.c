/* The window's actions, and when each applies. Any program on the user's bus can activate them. */
#include "app/window-private.h"

typedef enum {
  NO_DIALOG = 1 << 0, /* checked on activation and not greyed: a modal dialog blocks the menus */
  FILE_AT_REST = 1 << 1,
  NOT_DEMO = 1 << 2,
  DEMO = 1 << 3,
  LIST = 1 << 4,
  SITE = 1 << 5,
  SITE_SHOWN = 1 << 6, /* and not an attempt to connect to it */
  CONTROLLERS = 1 << 7,
  LINK = 1 << 8, /* there is a connection, an attempt or a failure to end */
  NO_LINK = 1 << 9,

  EDITING = NO_DIALOG | FILE_AT_REST,
  REAL = EDITING | NOT_DEMO,
} Condition;

typedef struct {
  const char *name;
  WsWindowFunc activate;
  guint needs; /* of Condition */
  const char *keys;

  /* In the place of `activate`, for an action with a parameter. */
  void (*activate_with)(WsWindow *self, GVariant *parameter);
  const char *parameter_type;
} Action;

static const Action actions[] = {
  { "new", ws_window_new_list, REAL, "<Control>n" },
  { "open", ws_window_choose_file, REAL, "<Control>o" },
  { "open-path", NULL, REAL, NULL, ws_window_open_path, "ay" },
  { "save", ws_window_save, REAL | LIST, "<Control>s" },
  { "save-as", ws_window_save_as, REAL | LIST, "<Control><Shift>s" },
  { "exit", ws_window_exit, NO_DIALOG, "<Control>q" },

  { "connect", ws_window_connect, EDITING, "F9" },
  { "connect-again", ws_window_connect_again, EDITING | SITE | NO_LINK },
  { "disconnect", ws_window_disconnect, LINK, "F10" },
  { "site-properties", ws_window_edit_site, EDITING | SITE },
  { "connect-using", ws_window_edit_connection, REAL | LIST },

  { "add-controller", ws_window_add_controller, EDITING | SITE_SHOWN },
  { "remove-controller", ws_window_remove_controller, EDITING | SITE_SHOWN | CONTROLLERS },
  { "controller-properties", ws_window_edit_controller, EDITING | SITE_SHOWN | CONTROLLERS },
  { "show-list", ws_window_show_list, SITE_SHOWN, "<Control>l" },
  { "show-next", ws_window_show_next, SITE_SHOWN | CONTROLLERS, "<Control>Page_Down" },
  { "show-previous", ws_window_show_previous, SITE_SHOWN | CONTROLLERS, "<Control>Page_Up" },

  { "demo", ws_window_enter_demo, REAL },
  { "leave-demo", ws_window_leave_demo, EDITING | DEMO },
  { "simulate", NULL, DEMO, NULL, ws_window_run_demo_statement, "s" },

  { "about", ws_window_show_about, NO_DIALOG },
};

static guint
work_out_conditions(WsWindow *self)
{
  WsDocument *document = self->document;
  const WsLiveSite *live = ws_window_get_live_site(self);
  gboolean attempt = live->link == WS_LINK_CONNECTING || live->link == WS_LINK_FAILED;
  guint met = NO_DIALOG | (ws_document_get_demo(document) != NULL ? DEMO : NOT_DEMO);
  if (!ws_document_is_loading(document) && !ws_document_is_saving(document))
    met |= FILE_AT_REST;
  if (ws_document_get_list(document) != NULL)
    met |= LIST;
  if (self->site != NULL)
    met |= attempt ? SITE : SITE | SITE_SHOWN;
  if (self->site != NULL && self->site->controllers->len > 0)
    met |= CONTROLLERS;
  if (ws_live_site_is_in_use(live) || attempt)
    met |= LINK;
  if (!ws_live_site_is_in_use(live))
    met |= NO_LINK;
  return met;
}

gboolean
ws_window_may_command(WsWindow *self)
{
  return ws_window_get_live_site(self)->link == WS_LINK_CONNECTED &&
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
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
    g_simple_action_set_enabled(find_action(self, actions[i].name), (actions[i].needs & ~met) == 0);
  g_simple_action_set_state(find_action(self, "show"), g_variant_new_uint32(self->address));
  ws_window_update_commands(self);
}

static void
on_activate(GSimpleAction *action, GVariant *parameter, WsWindow *self)
{
  const Action *row = g_object_get_data(G_OBJECT(action), "row");
  if ((row->needs & NO_DIALOG) != 0 && ws_window_has_dialog(self))
    return;
  if (row->activate_with != NULL)
    row->activate_with(self, parameter);
  else
    row->activate(self);
}

static void
add_action(WsWindow *self, const Action *row)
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

static void
on_show(GSimpleAction *action, GVariant *address, gpointer data)
{
  WsWindow *self = data;
  if (g_variant_get_uint32(address) != self->address)
    ws_window_show_controller(self, g_variant_get_uint32(address));
}

void
ws_window_init_actions(WsWindow *self)
{
  static const GActionEntry show = { "show", NULL, "u", "uint32 0", on_show };
  g_action_map_add_action_entries(G_ACTION_MAP(self), &show, 1, self);
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
    add_action(self, &actions[i]);
}
