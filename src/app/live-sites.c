#include "app/live-sites-private.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(WsLiveSites, ws_live_sites, G_TYPE_OBJECT)

static guint site_changed_signal;
static guint access_signal;

/* Entries */

static void
free_entry(gpointer data)
{
  WsLiveEntry *entry = data;
  g_clear_pointer(&entry->target, ws_site_free);
  g_clear_pointer(&entry->connection, ws_connection_free);
  g_free(entry->site.message);
  g_clear_error(&entry->site.error);
  g_ptr_array_unref(entry->site.steps);
  g_clear_pointer(&entry->site.reported, g_ptr_array_unref);
  g_hash_table_unref(entry->readings);
  g_free(entry->name);
  g_free(entry);
}

WsLiveEntry *
ws_live_entry_find(WsLiveSites *self, const char *site)
{
  g_autofree char *key = site != NULL ? g_ascii_strdown(site, -1) : NULL;
  return key != NULL ? g_hash_table_lookup(self->entries, key) : NULL;
}

WsLiveEntry *
ws_live_entry_ensure(WsLiveSites *self, const char *site)
{
  WsLiveEntry *entry = ws_live_entry_find(self, site);
  if (entry != NULL)
    return entry;
  entry = g_new0(WsLiveEntry, 1);
  entry->name = g_strdup(site);
  entry->site.steps = g_ptr_array_new_with_free_func(g_free);
  entry->readings = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) ws_reading_unref);
  g_hash_table_insert(self->entries, g_ascii_strdown(site, -1), entry);
  return entry;
}

gboolean
ws_live_entry_is_running(const WsLiveEntry *entry)
{
  return entry != NULL && entry->in_engine && !entry->leaving;
}

gboolean
ws_live_entry_has_called(const WsLiveEntry *entry)
{
  return ws_live_entry_is_running(entry) && entry->site.purpose == WS_PURPOSE_CALLOUT;
}

void
ws_live_entry_tell(WsLiveSites *self, WsLiveEntry *entry)
{
  g_signal_emit(self, site_changed_signal, 0, entry->name);
}

void
ws_live_entry_set_link(WsLiveSites *self, WsLiveEntry *entry, WsLink link, const WsEvent *event)
{
  WsLiveSite *site = &entry->site;
  site->link = link;
  g_free(site->message);
  g_clear_error(&site->error);
  site->message = event != NULL ? g_strdup(event->message) : NULL;
  site->error = event != NULL && event->error != NULL ? g_error_copy(event->error) : NULL;
  ws_live_entry_tell(self, entry);
}

void
ws_live_entry_set_target(WsLiveEntry *entry, const WsSite *site, const WsConnection *connection)
{
  g_autoptr(WsSite) old_target = entry->target;
  g_autoptr(WsConnection) old_connection = entry->connection;
  entry->target = ws_site_copy(site);
  entry->connection = ws_connection_copy(connection);
}

void
ws_live_entry_set_purpose(WsLiveEntry *entry, WsPurpose purpose)
{
  const WsConnection *ours = purpose != WS_PURPOSE_CALLOUT ? entry->connection : NULL;
  g_ptr_array_set_size(entry->site.steps, 0);
  entry->site.purpose = purpose;
  entry->site.bypass = ours != NULL && ours->bypass;
  entry->site.dialled = ours != NULL && ours->method == WS_METHOD_MODEM;
  entry->unread = entry->held = purpose == WS_PURPOSE_CALLOUT;
}

void
ws_live_entry_forget(WsLiveEntry *entry)
{
  g_hash_table_remove_all(entry->readings);
  g_clear_pointer(&entry->site.reported, g_ptr_array_unref);
  entry->site.missed = FALSE;
  entry->site.silent = (WsAddressSet){ 0 };
}

void
ws_live_entry_age_readings(WsLiveEntry *entry)
{
  const char *problem = _("The site is not connected.");
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, entry->readings);
  for (gpointer value; g_hash_table_iter_next(&iter, NULL, &value);) {
    const WsReading *reading = value;
    if (g_strcmp0(reading->problem, problem) != 0)
      g_hash_table_iter_replace(&iter, ws_reading_copy_stale(reading, g_get_real_time(), problem));
  }
}

/* Starting and ending connections */

/* Readings that follow are ignored. Those in hand go stale as soon as they are asked for, since
 * copying them for a whole fleet at once would stall the window. */
static void
leave(WsLiveSites *self, WsLiveEntry *entry)
{
  entry->waiting = FALSE;
  if (!ws_live_entry_is_running(entry))
    return;
  entry->leaving = TRUE;
  self->leaving++;
  entry->site.hang_up_at = 0;
  ws_engine_disconnect(self->engine, entry->name);
}

void
ws_live_entry_post(WsLiveSites *self, WsLiveEntry *entry)
{
  WsWatch watch = entry->site.purpose == WS_PURPOSE_WATCH ? entry->site.watch : WS_WATCH_NONE;
  WsConnectFlags flags = watch != WS_WATCH_NONE ? WS_CONNECT_ADOPT : WS_CONNECT_DEFAULT;
  if (watch == WS_WATCH_ALWAYS)
    flags |= WS_CONNECT_KEEP_TRYING;
  else if (watch == WS_WATCH_ROUNDS && !entry->site.kept)
    flags |= WS_CONNECT_ROUNDS;
  entry->in_engine = TRUE;
  entry->has_rounds = watch == WS_WATCH_ROUNDS;

  g_autoptr(WsSite) site = ws_live_sites_copy_site(self, entry->target);
  if (entry->site.purpose == WS_PURPOSE_FIND)
    g_ptr_array_set_size(site->controllers, 0);
  ws_engine_connect(self->engine, site, entry->connection, flags);
}

void
ws_live_entry_post_controllers(WsLiveSites *self, WsLiveEntry *entry)
{
  g_autoptr(WsSite) site = ws_live_sites_copy_site(self, entry->target);
  ws_live_sites_set_controllers(self, site);
}

void
ws_live_sites_start_waiting(WsLiveSites *self)
{
  while (self->leaving == 0 && !g_queue_is_empty(&self->waiting)) {
    WsLiveEntry *entry = g_queue_pop_head(&self->waiting);
    if (!entry->waiting)
      continue;
    entry->waiting = FALSE;
    g_free(entry->name);
    entry->name = g_strdup(entry->target->name);
    ws_live_entry_post(self, entry);
  }
}

void
ws_live_entry_start(WsLiveSites *self, WsLiveEntry *entry, WsPurpose purpose)
{
  leave(self, entry);
  ws_live_entry_set_purpose(entry, purpose);
  entry->site.reached = entry->outdated = entry->round_read = FALSE;
  entry->site.call_at = 0;
  entry->waiting = TRUE;
  g_queue_push_tail(&self->waiting, entry);
  ws_live_sites_start_waiting(self);
  ws_live_entry_set_link(self, entry, WS_LINK_CONNECTING, NULL);
}

void
ws_live_entry_stop(WsLiveSites *self, WsLiveEntry *entry)
{
  leave(self, entry);
  ws_live_entry_set_link(self, entry, entry->in_engine ? WS_LINK_DISCONNECTING : WS_LINK_IDLE,
                         NULL);
}

/* The type */

static void
finalize(GObject *object)
{
  WsLiveSites *self = WS_LIVE_SITES(object);
  ws_live_sites_close(self);
  g_queue_clear(&self->waiting);
  g_hash_table_unref(self->calls);
  g_hash_table_unref(self->entries);
  G_OBJECT_CLASS(ws_live_sites_parent_class)->finalize(object);
}

static void
ws_live_sites_class_init(WsLiveSitesClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  site_changed_signal = g_signal_new("site-changed", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  access_signal = g_signal_new("access-changed", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL,
                               NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("watching-changed", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  ws_live_sites_add_event_signals();
}

static void
ws_live_sites_init(WsLiveSites *self)
{
  self->entries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_entry);
  self->calls = g_hash_table_new(NULL, NULL);
  self->access = WS_ACCESS_READ_ONLY;
  self->engine = ws_engine_new(ws_live_sites_take_event, self);
  ws_engine_expire_late_readings(self->engine);
  ws_engine_set_access(self->engine, self->access);
}

WsLiveSites *
ws_live_sites_new(void)
{
  return g_object_new(WS_TYPE_LIVE_SITES, NULL);
}

void
ws_live_sites_close(WsLiveSites *self)
{
  g_clear_pointer(&self->engine, ws_engine_free);
}

WsEngine *
ws_live_sites_get_engine(WsLiveSites *self)
{
  return self->engine;
}

WsAccess
ws_live_sites_get_access(WsLiveSites *self)
{
  return self->access;
}

void
ws_live_sites_set_access(WsLiveSites *self, WsAccess access)
{
  self->access = access;
  ws_engine_set_access(self->engine, access);
  g_signal_emit(self, access_signal, 0);
}

/* What is known of a site */

const WsLiveSite *
ws_live_sites_get(WsLiveSites *self, const char *site)
{
  static GPtrArray no_steps;
  static const WsLiveSite idle = { .steps = &no_steps };
  const WsLiveEntry *entry = ws_live_entry_find(self, site);
  return entry != NULL ? &entry->site : &idle;
}

gboolean
ws_live_site_is_in_use(const WsLiveSite *site)
{
  return site->link == WS_LINK_CONNECTING || site->link == WS_LINK_CONNECTED ||
         site->link == WS_LINK_RECONNECTING;
}

gboolean
ws_live_site_is_watched(const WsLiveSite *site)
{
  return site->watch != WS_WATCH_NONE && !site->suspended;
}

gboolean
ws_live_site_is_in_rounds(const WsLiveSite *site)
{
  return site->watch == WS_WATCH_ROUNDS && !site->suspended && !site->kept &&
         site->purpose == WS_PURPOSE_WATCH && site->link != WS_LINK_FAILED;
}

gboolean
ws_live_site_is_attempt(const WsLiveSite *site)
{
  return (site->link == WS_LINK_CONNECTING && !ws_live_site_is_in_rounds(site)) ||
         site->link == WS_LINK_FAILED;
}

gboolean
ws_live_site_is_pinned(const WsLiveSite *site)
{
  return ws_live_site_is_in_use(site) &&
         (!ws_live_site_is_watched(site) || site->purpose != WS_PURPOSE_WATCH);
}

char *
ws_live_site_describe_next_call(const WsLiveSite *site)
{
  GTimeSpan left = site->call_at - g_get_monotonic_time();
  if (left <= 0)
    return g_strdup(_("The next call is made when the modem is free."));
  g_autoptr(GDateTime) time =
      g_date_time_new_from_unix_local((g_get_real_time() + left) / G_TIME_SPAN_SECOND);
  g_autofree char *clock = g_date_time_format(time, left < G_TIME_SPAN_DAY / 2 ? "%X" : "%a %X");
  return g_strdup_printf(_("The next call is at %s."), clock);
}

WsReading *
ws_live_sites_get_reading(WsLiveSites *self, const char *site, const WsController *controller)
{
  WsLiveEntry *entry = ws_live_entry_find(self, site);
  if (entry == NULL)
    return NULL;
  if (entry->leaving)
    ws_live_entry_age_readings(entry);
  WsReading *reading = g_hash_table_lookup(entry->readings, GUINT_TO_POINTER(controller->address));
  return reading != NULL && g_str_equal(reading->type, controller->type) ? reading : NULL;
}

WsSite *
ws_live_sites_copy_site(WsLiveSites *self, const WsSite *listed)
{
  const GPtrArray *reported = ws_live_sites_get(self, listed->name)->reported;
  WsSite *site = ws_site_copy(listed);
  for (guint i = 0; reported != NULL && i < reported->len; i++) {
    const WsController *found = reported->pdata[i];
    WsController *known = ws_controllers_find(site->controllers, found->address);
    if (known != NULL && g_str_equal(known->type, found->type))
      continue;
    g_ptr_array_remove(site->controllers, known);
    g_ptr_array_add(site->controllers,
                    ws_controller_new(found->address, found->type, _("Not in the site list")));
  }
  return site;
}

gboolean
ws_controllers_equal(const GPtrArray *a, const GPtrArray *b)
{
  for (guint i = 0; i < MIN(a->len, b->len); i++) {
    const WsController *x = a->pdata[i];
    const WsController *y = b->pdata[i];
    if (x->address != y->address || !g_str_equal(x->type, y->type) ||
        !g_str_equal(x->description, y->description) || !g_str_equal(x->map, y->map))
      return FALSE;
  }
  return a->len == b->len;
}

/* What the operator asks for */

static void
set_kept(WsLiveSites *self, WsLiveEntry *entry, gboolean kept)
{
  entry->site.kept = kept;
  entry->site.hang_up_at = 0;
  if (ws_live_entry_is_running(entry))
    ws_live_entry_post(self, entry);
  if (kept && entry->site.link == WS_LINK_RESTING)
    ws_live_entry_set_link(self, entry, WS_LINK_CONNECTING, NULL);
  else
    ws_live_entry_tell(self, entry);
}

void
ws_live_sites_connect(WsLiveSites *self, const WsSite *site, const WsConnection *connection)
{
  WsLiveEntry *entry = ws_live_entry_ensure(self, site->name);
  WsWatch watch = entry->site.watch;
  entry->site.suspended = FALSE;
  if (ws_live_entry_has_called(entry)) {
    ws_live_sites_stay_connected(self, site->name);
  } else if (watch != WS_WATCH_NONE && ws_live_entry_is_running(entry) &&
             entry->site.purpose == WS_PURPOSE_WATCH) {
    set_kept(self, entry, watch == WS_WATCH_ROUNDS);
  } else {
    if (watch == WS_WATCH_NONE)
      ws_live_entry_forget(entry);
    entry->site.kept = watch == WS_WATCH_ROUNDS;
    ws_live_entry_set_target(entry, site, connection);
    ws_live_entry_start(self, entry, WS_PURPOSE_WATCH);
  }
}

void
ws_live_sites_find(WsLiveSites *self, const WsSite *site, const WsConnection *connection)
{
  WsLiveEntry *entry = ws_live_entry_ensure(self, site->name);
  ws_live_entry_forget(entry);
  ws_live_entry_set_target(entry, site, connection);
  ws_live_entry_start(self, entry, WS_PURPOSE_FIND);
}

void
ws_live_sites_disconnect(WsLiveSites *self, const char *site)
{
  WsLiveEntry *entry = ws_live_entry_find(self, site);
  if (entry == NULL)
    return;
  /* The engine ends the call, and leaves the rounds. */
  if (ws_live_entry_has_called(entry) && entry->has_rounds) {
    ws_engine_disconnect(self->engine, entry->name);
    return;
  }
  if (entry->site.watch != WS_WATCH_NONE &&
      (entry->site.purpose == WS_PURPOSE_WATCH || !entry->in_engine))
    entry->site.suspended = TRUE;
  entry->site.kept = FALSE;
  ws_live_entry_stop(self, entry);
}

void
ws_live_sites_hang_up(WsLiveSites *self, const char *site)
{
  WsLiveEntry *entry = ws_live_entry_find(self, site);
  if (entry != NULL && entry->site.kept)
    set_kept(self, entry, FALSE);
  else
    ws_live_sites_disconnect(self, site);
}

void
ws_live_sites_let_go(WsLiveSites *self, const char *site)
{
  const WsLiveEntry *entry = ws_live_entry_find(self, site);
  if (entry == NULL)
    return;
  gboolean stays = ws_live_entry_has_called(entry)
                       ? entry->unread || entry->held
                       : entry->site.watch != WS_WATCH_NONE && !entry->site.kept;
  if (!stays)
    ws_live_sites_hang_up(self, site);
}

const char *
ws_live_sites_get_call(WsLiveSites *self)
{
  const char *counting = NULL;
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->calls);
  for (gpointer key; g_hash_table_iter_next(&iter, &key, NULL);) {
    const WsLiveEntry *entry = key;
    if (ws_live_entry_has_called(entry))
      return entry->name;
    if (entry->site.hang_up_at != 0)
      counting = entry->name;
    else
      g_hash_table_iter_remove(&iter);
  }
  return counting;
}

void
ws_live_sites_stay_connected(WsLiveSites *self, const char *site)
{
  WsLiveEntry *entry = ws_live_entry_find(self, site);
  if (!ws_live_entry_is_running(entry))
    return;
  entry->held = FALSE;
  ws_engine_stay_connected(self->engine, entry->name);
}

void
ws_live_sites_answer(WsLiveSites *self, const WsSiteList *list, WsAnswerFlags flags)
{
  ws_engine_answer(self->engine, list, flags);
}

static gboolean
is_unlisted(gpointer address, gpointer reading, gpointer controllers)
{
  return ws_controllers_find(controllers, GPOINTER_TO_UINT(address)) == NULL;
}

void
ws_live_sites_set_controllers(WsLiveSites *self, const WsSite *site)
{
  WsLiveEntry *entry = ws_live_entry_find(self, site->name);
  if (entry == NULL)
    return;
  /* A removed controller's last reading would look live if the controller were added again. */
  g_hash_table_foreach_remove(entry->readings, is_unlisted, site->controllers);
  if (ws_live_entry_is_running(entry))
    ws_engine_set_controllers(self->engine, entry->name, site->controllers);
}

void
ws_live_sites_set_focus(WsLiveSites *self, const char *site, guint address)
{
  WsLiveEntry *entry = ws_live_entry_find(self, site);
  if (self->focused != entry && ws_live_entry_is_running(self->focused))
    ws_engine_set_focus(self->engine, self->focused->name, 0);
  self->focused = address != 0 ? entry : NULL;
  if (ws_live_entry_is_running(entry))
    ws_engine_set_focus(self->engine, entry->name, address);
}

void
ws_live_sites_command(WsLiveSites *self, const WsOrder *order)
{
  ws_engine_command(self->engine, order);
}

guint
ws_live_sites_configure(WsLiveSites *self, const char *site, const WsSettingsOrder *order)
{
  return ws_engine_configure(self->engine, site, order);
}
