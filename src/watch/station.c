#include "watch/station.h"

#include <stdlib.h>

#include "watch/answerer.h"
#include "watch/call.h"
#include "watch/diagnosis.h"
#include "watch/gate.h"

/* A connection that waits for the site's last one to end. */
typedef struct {
  WsSite *site;
  WsConnection *connection;
  WsConnectFlags flags;
} Pending;

struct WsStation {
  WsHost host;
  WsAccess access;
  gboolean trace;
  GHashTable *links; /* by the port or the host; one that nobody uses has its port closed */
  GPtrArray *sessions;
  GPtrArray *calls;
  GPtrArray *diagnoses;
  GPtrArray *pending;
  GPtrArray *answerers; /* the present one, and those that are still stopping */
  WsAnswerer *answerer;
};

static void
pending_free(gpointer data)
{
  Pending *pending = data;
  ws_site_free(pending->site);
  ws_connection_free(pending->connection);
  g_free(pending);
}

WsStation *
ws_station_new(const WsHost *host)
{
  WsStation *self = g_new(WsStation, 1);
  *self = (WsStation){ *host, WS_ACCESS_MASTER };
  self->links =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify) ws_link_free);
  self->sessions = g_ptr_array_new_with_free_func((GDestroyNotify) ws_session_free);
  self->pending = g_ptr_array_new_with_free_func(pending_free);
  self->calls = g_ptr_array_new_with_free_func((GDestroyNotify) ws_call_free);
  self->diagnoses = g_ptr_array_new_with_free_func((GDestroyNotify) ws_diagnosis_free);
  self->answerers = g_ptr_array_new_with_free_func((GDestroyNotify) ws_answerer_free);
  return self;
}

void
ws_station_free(WsStation *self)
{
  g_ptr_array_unref(self->answerers);
  g_ptr_array_unref(self->calls);
  g_ptr_array_unref(self->diagnoses);
  g_ptr_array_unref(self->pending);
  g_ptr_array_unref(self->sessions);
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

/* Links are followed anew each time, since an adapter may have come or moved. */
static gboolean
is_same_port(gpointer path, gpointer link, gpointer device)
{
  g_autofree char *resolved = realpath(path, NULL);
  return g_strcmp0(resolved, device) == 0;
}

static WsLink *
get_link(WsStation *self, const WsConnection *connection)
{
  gboolean by_tcp = connection->method == WS_METHOD_TCP;
  g_autofree char *name = by_tcp ? ws_connection_describe(connection) : g_strdup(connection->port);
  WsLink *link = g_hash_table_lookup(self->links, name);
  g_autofree char *device = link == NULL && !by_tcp ? realpath(name, NULL) : NULL;
  if (device != NULL)
    link = g_hash_table_find(self->links, is_same_port, device);
  if (link == NULL) {
    link = ws_link_new(&self->host, name);
    ws_link_set_trace(link, self->trace);
    g_hash_table_insert(self->links, g_steal_pointer(&name), link);
  }
  return link;
}

static WsSession *
find_outgoing(const WsStation *self, const char *site)
{
  for (guint i = 0; i < self->sessions->len; i++) {
    if (ws_site_names_equal(ws_session_get_site(self->sessions->pdata[i])->name, site))
      return self->sessions->pdata[i];
  }
  return NULL;
}

static WsSession *
find_incoming(const WsStation *self, const char *site)
{
  WsSession *session = NULL;
  for (guint i = 0; session == NULL && i < self->calls->len; i++)
    session = ws_call_get_session(self->calls->pdata[i], site);
  return session;
}

/* A site has both only if it has called between two rounds. */
static WsSession *
find_session(const WsStation *self, const char *site)
{
  WsSession *session = find_incoming(self, site);
  return session != NULL ? session : find_outgoing(self, site);
}

static void
start_pending(WsStation *self)
{
  g_autoptr(GPtrArray) due = g_steal_pointer(&self->pending);
  self->pending = g_ptr_array_new_with_free_func(pending_free);
  for (guint i = 0; i < due->len; i++) {
    const Pending *pending = due->pdata[i];
    ws_station_connect(self, pending->site, pending->connection, pending->flags);
  }
}

static void
drop_pending(WsStation *self, const char *site)
{
  for (guint i = self->pending->len; i-- > 0;) {
    if (ws_site_names_equal(((const Pending *) self->pending->pdata[i])->site->name, site))
      g_ptr_array_remove_index(self->pending, i);
  }
}

static void
on_session_ended(WsSession *session, gpointer data)
{
  g_ptr_array_remove(((WsStation *) data)->sessions, session);
  start_pending(data);
}

void
ws_station_connect(WsStation *self, const WsSite *site, const WsConnection *connection,
                   WsConnectFlags flags)
{
  gboolean rounds = (flags & WS_CONNECT_ROUNDS) != 0;
  WsSession *session = rounds ? find_outgoing(self, site->name) : find_session(self, site->name);
  if (session != NULL && ws_session_is_ending(session)) {
    Pending *pending = g_new(Pending, 1);
    *pending = (Pending){ ws_site_copy(site), ws_connection_copy(connection), flags };
    g_ptr_array_add(self->pending, pending);
    return;
  }
  if (session != NULL) {
    ws_session_set_flags(session, flags);
    ws_session_stay(session);
    return;
  }

  g_autoptr(GError) error = NULL;
  if (!ws_session_check(site, connection, &error)) {
    ws_host_emit(&self->host, site->name, &(WsEvent){ WS_EVENT_SITE, .state = WS_SITE_IDLE },
                 error);
    return;
  }
  session = ws_session_new(&self->host, get_link(self, connection), site, connection,
                           on_session_ended, self);
  g_ptr_array_add(self->sessions, session);
  ws_session_call(session, flags);
}

static gboolean
is_connected(const char *site, gpointer data)
{
  const WsSession *session = find_session(data, site);
  return session != NULL && !ws_session_is_in_rounds(session);
}

static void
on_call_ended(WsCall *call, gpointer data)
{
  g_ptr_array_remove(((WsStation *) data)->calls, call);
  start_pending(data);
}

static void
on_answered(WsLink *link, const WsSiteList *list, WsCallout *callout, gpointer data)
{
  static const WsCallListener listener = { is_connected, on_call_ended };
  WsStation *self = data;
  g_ptr_array_add(self->calls, ws_call_new(&self->host, link, list, callout, &listener, self));
}

static void
on_answerer_stopped(WsAnswerer *answerer, gpointer data)
{
  g_ptr_array_remove(((WsStation *) data)->answerers, answerer);
}

void
ws_station_answer(WsStation *self, const WsSiteList *list)
{
  static const WsAnswererListener listener = { on_answered, on_answerer_stopped };
  g_autoptr(GError) error = NULL;
  const WsConnection *modem = list != NULL ? ws_site_list_get_modem(list, &error) : NULL;
  if (modem != NULL && self->answerer != NULL && ws_answerer_update(self->answerer, list))
    return;

  gboolean was_on = self->answerer != NULL;
  g_clear_pointer(&self->answerer, ws_answerer_stop);
  if (modem != NULL) {
    self->answerer = ws_answerer_new(&self->host, get_link(self, modem), list, &listener, self);
    g_ptr_array_add(self->answerers, self->answerer);
  } else if (was_on || error != NULL) {
    ws_host_emit(&self->host, NULL, &(WsEvent){ WS_EVENT_ANSWER, .answer_state = WS_ANSWER_OFF },
                 error);
  }
}

void
ws_station_stay_connected(WsStation *self, const char *site)
{
  WsSession *session = find_session(self, site);
  if (session != NULL)
    ws_session_stay(session);
}

void
ws_station_disconnect(WsStation *self, const char *site)
{
  drop_pending(self, site);
  WsSession *session = find_session(self, site);
  if (session != NULL)
    ws_session_close(session);
}

void
ws_station_disconnect_all(WsStation *self)
{
  g_ptr_array_set_size(self->pending, 0);
  for (guint i = 0; i < self->sessions->len; i++)
    ws_session_close(self->sessions->pdata[i]);
  for (guint i = 0; i < self->calls->len; i++)
    ws_call_close(self->calls->pdata[i]);
  for (guint i = 0; i < self->diagnoses->len; i++)
    ws_diagnosis_cancel(self->diagnoses->pdata[i]);
  ws_station_answer(self, NULL);
}

gboolean
ws_station_is_idle(const WsStation *self)
{
  return self->sessions->len + self->calls->len + self->answerers->len + self->diagnoses->len == 0;
}

gboolean
ws_station_has_sites(const WsStation *self)
{
  return self->sessions->len + self->calls->len > 0;
}

void
ws_station_release_order(WsStation *self, const char *site, guint id)
{
  WsSession *session = find_session(self, site);
  if (session != NULL)
    ws_session_release_order(session, id);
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
    ws_gate_refuse_unconnected(&self->host, WS_EVENT_COMMAND, id, order);
}

void
ws_station_configure(WsStation *self, guint id, const char *site, const WsSettingsOrder *order)
{
  WsSession *session = find_session(self, site);
  if (session != NULL)
    ws_session_configure(session, id, order, self->access);
  else
    ws_gate_refuse_unconnected(&self->host, WS_EVENT_SETTINGS, id, &(WsOrder){ site });
}

static void
on_diagnosis_ended(WsDiagnosis *diagnosis, gpointer data)
{
  g_ptr_array_remove(((WsStation *) data)->diagnoses, diagnosis);
}

void
ws_station_diagnose(WsStation *self, guint id, const WsSite *site, const WsConnection *connection)
{
  g_autoptr(GError) error = NULL;
  if (ws_session_check(site, connection, &error) && ws_diagnosis_check(site, connection, &error))
    g_ptr_array_add(self->diagnoses, ws_diagnosis_new(&self->host, get_link(self, connection), id,
                                                      site, connection, on_diagnosis_ended, self));
  else
    ws_host_emit(&self->host, site->name,
                 &(WsEvent){ WS_EVENT_DIAGNOSIS, .command_id = id, .finished = TRUE }, error);
}

void
ws_station_cancel_diagnosis(WsStation *self, guint id)
{
  for (guint i = 0; i < self->diagnoses->len; i++) {
    if (ws_diagnosis_get_id(self->diagnoses->pdata[i]) == id)
      ws_diagnosis_cancel(self->diagnoses->pdata[i]);
  }
}
