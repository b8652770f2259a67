/* Watching every site of a list, and following the edits to that list. */
#include "app/live-sites-private.h"

static WsWatch
choose_watch(const WsConnection *connection)
{
  if (connection == NULL)
    return WS_WATCH_NONE;
  if (connection->method != WS_METHOD_MODEM)
    return WS_WATCH_ALWAYS;
  return connection->round_seconds > 0 ? WS_WATCH_ROUNDS : WS_WATCH_NONE;
}

static gboolean
same_port_settings(const WsPortSettings *a, const WsPortSettings *b)
{
  return a->baud == b->baud && a->data_bits == b->data_bits && a->stop_bits == b->stop_bits &&
         a->parity == b->parity && a->signal == b->signal && a->rts == b->rts;
}

static gboolean
same_connection(const WsConnection *a, const WsConnection *b)
{
  return a->method == b->method && g_str_equal(a->port, b->port) &&
         same_port_settings(&a->settings, &b->settings) && g_str_equal(a->host, b->host) &&
         a->tcp_port == b->tcp_port && a->bypass == b->bypass && a->protocol == b->protocol &&
         a->timeout_ms == b->timeout_ms && g_str_equal(a->init, b->init) &&
         a->dialing == b->dialing && a->redials == b->redials &&
         a->idle_seconds == b->idle_seconds && a->round_seconds == b->round_seconds;
}

/* Whether the entry's connection will do. Controllers are adopted only on connecting. */
static gboolean
is_reached_alike(const WsLiveEntry *entry, const WsSite *site, const WsConnection *connection)
{
  const WsSite *known = entry->target;
  gboolean adopts = site->controllers->len == 0;
  return known != NULL && g_str_equal(known->name, site->name) &&
         g_str_equal(known->password, site->password) && g_str_equal(known->phone, site->phone) &&
         g_str_equal(known->family, site->family) && known->cim_id == site->cim_id &&
         same_connection(entry->connection, connection) &&
         (!adopts || (entry->site.watch != WS_WATCH_NONE && known->controllers->len == 0));
}

static void
follow_controllers(WsLiveSites *self, WsLiveEntry *entry)
{
  if (!ws_live_entry_has_called(entry))
    g_clear_pointer(&entry->site.reported, g_ptr_array_unref);
  entry->site.silent = (WsAddressSet){ 0 };
  ws_live_entry_post_controllers(self, entry);
  ws_live_entry_tell(self, entry);
}

static void
watch_site(WsLiveSites *self, const WsSite *site, const WsConnection *connection)
{
  WsLiveEntry *entry = ws_live_entry_ensure(self, site->name);
  gboolean joins = entry->site.watch == WS_WATCH_NONE;
  gboolean alike = is_reached_alike(entry, site, connection);
  gboolean same = alike && ws_controllers_equal(entry->target->controllers, site->controllers);
  gboolean finding = ws_live_entry_is_running(entry) && entry->site.purpose == WS_PURPOSE_FIND;
  entry->listed = TRUE;
  if (same && !joins)
    return;

  /* What was read with other settings may be of other equipment. */
  if (!alike && entry->target != NULL && !ws_live_entry_has_called(entry))
    ws_live_entry_forget(entry);
  ws_live_entry_set_target(entry, site, connection);
  entry->site.watch = choose_watch(connection);
  if (entry->site.suspended || finding) {
    ws_live_entry_tell(self, entry);
  } else if (ws_live_entry_has_called(entry)) {
    entry->outdated = entry->outdated || !alike;
    follow_controllers(self, entry);
  } else if (alike && ws_live_entry_is_running(entry)) {
    if (joins)
      ws_live_entry_post(self, entry);
    follow_controllers(self, entry);
  } else {
    ws_live_entry_start(self, entry, WS_PURPOSE_WATCH);
  }
}

/* A call whose callout has not been read goes on. */
static void
release(WsLiveSites *self, WsLiveEntry *entry)
{
  entry->site.watch = WS_WATCH_NONE;
  entry->site.suspended = entry->site.kept = FALSE;
  if (ws_live_entry_has_called(entry) && entry->unread)
    ws_live_entry_tell(self, entry);
  else
    ws_live_entry_stop(self, entry);
}

static void
release_if_unlisted(gpointer key, gpointer value, gpointer data)
{
  WsLiveEntry *entry = value;
  if (!entry->listed && entry->site.watch != WS_WATCH_NONE)
    release(data, entry);
  entry->listed = FALSE;
}

void
ws_live_sites_follow_list(WsLiveSites *self, const WsSiteList *list)
{
  if (!self->watching_all)
    return;
  for (guint i = 0; i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    const WsConnection *connection = ws_site_list_get_connection(list, site);
    if (choose_watch(connection) != WS_WATCH_NONE)
      watch_site(self, site, connection);
  }
  g_hash_table_foreach(self->entries, release_if_unlisted, self);
}

static void
rejoin_if_off(gpointer key, gpointer value, gpointer data)
{
  WsLiveSite *site = &((WsLiveEntry *) value)->site;
  if (site->suspended || site->link == WS_LINK_FAILED) {
    site->watch = WS_WATCH_NONE;
    site->suspended = FALSE;
  }
}

void
ws_live_sites_watch_all(WsLiveSites *self, const WsSiteList *list)
{
  self->watching_all = TRUE;
  g_hash_table_foreach(self->entries, rejoin_if_off, NULL);
  ws_live_sites_follow_list(self, list);
  g_signal_emit_by_name(self, "watching-changed");
}

gboolean
ws_live_sites_is_watching_all(WsLiveSites *self)
{
  return self->watching_all;
}

static void
release_any(gpointer key, gpointer entry, gpointer data)
{
  release(data, entry);
}

void
ws_live_sites_disconnect_all(WsLiveSites *self)
{
  self->watching_all = FALSE;
  g_hash_table_foreach(self->entries, release_any, self);
  g_signal_emit_by_name(self, "watching-changed");
}

static void
forget(gpointer key, gpointer value, gpointer data)
{
  WsLiveEntry *entry = value;
  entry->unread = FALSE;
  release(data, entry);
  ws_live_entry_forget(entry);
  ws_live_entry_set_purpose(entry, WS_PURPOSE_WATCH);
  ws_live_entry_set_link(data, entry, WS_LINK_IDLE, NULL);
}

void
ws_live_sites_forget_all(WsLiveSites *self)
{
  self->watching_all = FALSE;
  g_hash_table_foreach(self->entries, forget, self);
  g_signal_emit_by_name(self, "watching-changed");
}
