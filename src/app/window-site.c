/* The Site menu, and the steps that lead from an empty list to a connection. */
#include "app/window-private.h"

#include "app/dialogs/connect-to-dialog.h"
#include "app/dialogs/connection-dialog.h"
#include "app/dialogs/message.h"
#include "app/dialogs/site-dialog.h"

void
ws_window_connect_again(WsWindow *self)
{
  const WsSite *site = ws_document_find_site(self->document, self->site->name);
  const WsConnection *connection = ws_document_get_connection(self->document, site->name);
  ws_banner_hide(self->refused_banner);
  ws_live_sites_connect(self->live, site, connection);
}

void
ws_window_disconnect(WsWindow *self)
{
  ws_live_sites_disconnect(self->live, self->site->name);
}

static void
on_site_chosen(WsWindow *self, const char *name, gboolean connect)
{
  /* Merely looking at the list must not end a connection. */
  if (connect || !ws_live_site_is_in_use(ws_window_get_live_site(self)))
    ws_window_show_site(self, name);
  if (connect) {
    ws_window_set_fleet_shown(self, FALSE);
    ws_window_connect_again(self);
  }
}

static void
present_form(WsWindow *self, gpointer dialog, GCallback on_accepted)
{
  g_signal_connect_swapped(dialog, "accepted", on_accepted, self);
  ws_dialog_present(dialog, self);
}

/* Asks for the first thing that is missing, and is called again when that has been given. */
void
ws_window_connect(WsWindow *self)
{
  if (ws_document_get_list(self->document) == NULL)
    ws_document_start_empty(self->document);

  const WsSiteList *list = ws_document_get_list(self->document);
  GCallback carry_on = G_CALLBACK(ws_window_connect);
  if (list->sites->len == 0 && list->connection == NULL) {
    present_form(self, ws_connection_dialog_new(self->document, NULL), carry_on);
  } else if (list->sites->len == 0) {
    present_form(self, ws_site_dialog_new(self->document, NULL, FALSE), carry_on);
  } else {
    WsConnectToDialog *dialog =
        ws_connect_to_dialog_new(self->document, self->live, ws_window_get_site_name(self));
    g_signal_connect_swapped(dialog, "chosen", G_CALLBACK(on_site_chosen), self);
    ws_dialog_present(dialog, self);
  }
}

/* An edit that was made to cure a failure is tried at once. */
static void
on_site_edited(WsWindow *self, WsSiteDialog *dialog)
{
  ws_window_show_site(self, ws_site_dialog_get_name(dialog));
  if (g_object_get_data(G_OBJECT(dialog), "cure") != NULL)
    ws_window_connect_again(self);
}

void
ws_window_edit_site(WsWindow *self)
{
  const WsLiveSite *live = ws_window_get_live_site(self);
  WsSiteDialog *dialog =
      ws_site_dialog_new(self->document, self->site->name, ws_live_site_is_pinned(live));
  g_object_set_data(G_OBJECT(dialog), "cure", GINT_TO_POINTER(live->link == WS_LINK_FAILED));
  present_form(self, dialog, G_CALLBACK(on_site_edited));
}

static void
on_connection_edited(WsWindow *self)
{
  if (!self->fleet_shown && ws_window_get_live_site(self)->link == WS_LINK_FAILED)
    ws_window_connect_again(self);
}

void
ws_window_edit_connection(WsWindow *self)
{
  const char *site = self->fleet_shown ? NULL : ws_window_get_site_name(self);
  present_form(self, ws_connection_dialog_new(self->document, site),
               G_CALLBACK(on_connection_edited));
}
