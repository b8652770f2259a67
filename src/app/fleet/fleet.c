/* Watch All Sites, and the fleet view's place in the window. */
#include "app/window-private.h"

#include "app/fleet/view.h"

static WsFleetView *
get_view(WsWindow *self)
{
  GtkWidget *view = g_object_get_data(G_OBJECT(self), "fleet-view");
  if (view == NULL) {
    view = ws_fleet_view_new(self->document, self->live);
    g_signal_connect_swapped(view, "open", G_CALLBACK(ws_window_open_controller), self);
    gtk_box_append(self->pages, view);
    g_object_set_data(G_OBJECT(self), "fleet-view", view);
  }
  return WS_FLEET_VIEW(view);
}

static void
show_fleet(WsWindow *self)
{
  WsFleetView *view = get_view(self);
  ws_window_set_fleet_shown(self, TRUE);
  ws_fleet_view_focus_search(view);
}

static void
leave_fleet(WsWindow *self)
{
  ws_window_set_fleet_shown(self, FALSE);
}

static void
watch_all(WsWindow *self)
{
  ws_document_wake_demo(self->document);
  ws_live_sites_watch_all(self->live, ws_document_get_list(self->document));
  show_fleet(self);
}

static void
disconnect_all(WsWindow *self)
{
  ws_live_sites_disconnect_all(self->live);
}

static void
follow_list(WsWindow *self)
{
  ws_live_sites_follow_list(self->live, ws_document_get_list(self->document));
}

void
ws_window_init_fleet(WsWindow *self)
{
  static const WsAction actions[] = {
    { "show-fleet", show_fleet, WS_IF_NO_DIALOG | WS_IF_SITES, "F8" },
    { "leave-fleet", leave_fleet, WS_IF_NO_DIALOG },
    { "watch-all", watch_all, WS_IF_EDITING | WS_IF_SITES },
    { "disconnect-all", disconnect_all, WS_IF_NO_DIALOG | WS_IF_ANY_LINK },
  };
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  g_signal_connect_swapped(self->document, "changed", G_CALLBACK(follow_list), self);
}
