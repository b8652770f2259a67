#include "watch/station.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "watch/gate.h"
#include "watch/session.h"

struct WsStation {
  WsHost host;
  WsAccess access;
  gboolean trace;
  GHashTable *links;    /* by ws_link_key(); one that nobody uses has its port closed */
  GHashTable *sessions; /* by site name in lower case */
};

WsStation *
ws_station_new(const WsHost *host)
{
  WsStation *self = g_new(WsStation, 1);
  *self = (WsStation){ *host, WS_ACCESS_MASTER };
  self->links =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify) ws_link_free);
  self->sessions =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify) ws_session_free);
  return self;
}

void
ws_station_free(WsStation *self)
{
  g_hash_table_unref(self->sessions);
  g_hash_table_unref(self->links);
  g_free(self);
}

void
ws_station_set_access(WsStation *self, WsAccess access)
{
  self->access = access;
}

static void
apply_trace(gpointer key, gpointer link, gpointer data)
{
  ws_link_set_trace(link, ((const WsStation *) data)->trace);
}

void
ws_station_set_trace(WsStation *self, gboolean enabled)
{
  self->trace = enabled;
  g_hash_table_foreach(self->links, apply_trace, self);
}

static WsLink *
get_link(WsStation *self, const WsConnection *connection)
{
  g_autofree char *key = ws_link_key(connection);
  WsLink *link = g_hash_table_lookup(self->links, key);
  if (link == NULL) {
    link = ws_link_new(&self->host);
    ws_link_set_trace(link, self->trace);
    g_hash_table_insert(self->links, g_steal_pointer(&key), link);
  }
  return link;
}

static WsSession *
find_session(const WsStation *self, const char *site)
{
  g_autofree char *key = g_ascii_strdown(site, -1);
  return g_hash_table_lookup(self->sessions, key);
}

static void
tell_idle(const WsStation *self, const char *site, const GError *error)
{
  ws_host_emit(&self->host, site, &(WsEvent){ WS_EVENT_SITE, .state = WS_SITE_IDLE }, error);
}

static void
on_session_ended(WsSession *session, const GError *error, gpointer data)
{
  WsStation *self = data;
  g_autofree char *key = g_ascii_strdown(ws_session_get_name(session), -1);
  tell_idle(self, ws_session_get_name(session), error);
  g_hash_table_remove(self->sessions, key);
}

static gboolean
check_site(const WsStation *self, const WsSite *site, GError **error)
{
  if (find_session(self, site->name) != NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED, _("%s is already connected."), site->name);
  else if (ws_family_find(site->family) == NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
                _("%s is of the family “%s”, for which this release has no driver."), site->name,
                site->family);
  else
    return TRUE;
  return FALSE;
}

void
ws_station_connect(WsStation *self, const WsSite *site, const WsConnection *connection,
                   WsConnectFlags flags)
{
  g_autoptr(GError) error = NULL;
  if (!check_site(self, site, &error) || !ws_link_check(connection, &error)) {
    tell_idle(self, site->name, error);
    return;
  }
  g_hash_table_insert(self->sessions, g_ascii_strdown(site->name, -1),
                      ws_session_new(&self->host, get_link(self, connection), site, connection,
                                     flags, on_session_ended, self));
}

void
ws_station_disconnect(WsStation *self, const char *site)
{
  WsSession *session = find_session(self, site);
  if (session != NULL)
    ws_session_close(session);
}

static void
close_session(gpointer key, gpointer session, gpointer unused)
{
  ws_session_close(session);
}

void
ws_station_disconnect_all(WsStation *self)
{
  g_hash_table_foreach(self->sessions, close_session, NULL);
}

gboolean
ws_station_is_idle(const WsStation *self)
{
  return g_hash_table_size(self->sessions) == 0;
}

void
ws_station_set_controllers(WsStation *self, const char *site, const GPtrArray *controllers)
{
  WsSession *session = find_session(self, site);
  if (session != NULL)
    ws_session_set_controllers(session, controllers);
}

void
ws_station_set_focus(WsStation *self, const char *site, guint address)
{
  WsSession *session = find_session(self, site);
  if (session != NULL)
    ws_session_set_focus(session, address);
}

void
ws_station_command(WsStation *self, guint id, const WsOrder *order)
{
  WsSession *session = find_session(self, order->site);
  if (session != NULL)
    ws_session_command(session, id, order, self->access);
  else
    ws_gate_refuse_unconnected(&self->host, id, order);
}
