#include "app/live-sites.h"

#include <glib/gi18n.h>

#include "model/error.h"

typedef struct {
  WsLiveSite site;
  char *name;
  GHashTable *readings; /* address to WsReading */
  gboolean in_engine;   /* its WS_SITE_IDLE is still to come */
  gboolean leaving;     /* and has been asked for */
  gboolean unread;      /* it has called, and its callout is still to come */
  gboolean held;        /* it has called, and nobody has asked it to stay */

  /* A connection that waits for others to end. */
  WsSite *next_site;
  WsConnection *next_connection;
} Entry;

struct _WsLiveSites {
  GObject parent_instance;
  WsEngine *engine;
  WsAccess access;
  GHashTable *entries; /* name in lower case to Entry; one stays for good once it is made */
};

G_DEFINE_FINAL_TYPE(WsLiveSites, ws_live_sites, G_TYPE_OBJECT)

static guint site_changed_signal;
static guint reading_signal;
static guint discovery_signal;
static guint command_signal;
static guint settings_signal;
static guint access_signal;
static guint found_signal;
static guint countdown_signal;
static guint answer_signal;
static guint callout_signal;
static guint warning_signal;
static guint event_signal;

static void
drop_next(Entry *entry)
{
  g_clear_pointer(&entry->next_site, ws_site_free);
  g_clear_pointer(&entry->next_connection, ws_connection_free);
}

static void
free_entry(gpointer data)
{
  Entry *entry = data;
  drop_next(entry);
  g_free(entry->site.message);
  g_clear_error(&entry->site.error);
  g_ptr_array_unref(entry->site.steps);
  g_clear_pointer(&entry->site.reported, g_ptr_array_unref);
  g_hash_table_unref(entry->readings);
  g_free(entry->name);
  g_free(entry);
}

static Entry *
find_entry(WsLiveSites *self, const char *site)
{
  g_autofree char *key = site != NULL ? g_ascii_strdown(site, -1) : NULL;
  return key != NULL ? g_hash_table_lookup(self->entries, key) : NULL;
}

static Entry *
ensure_entry(WsLiveSites *self, const char *site)
{
  Entry *entry = find_entry(self, site);
  if (entry != NULL)
    return entry;
  entry = g_new0(Entry, 1);
  entry->name = g_strdup(site);
  entry->site.steps = g_ptr_array_new_with_free_func(g_free);
  entry->readings = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) ws_reading_unref);
  g_hash_table_insert(self->entries, g_ascii_strdown(site, -1), entry);
  return entry;
}

static gboolean
is_running(const Entry *entry)
{
  return entry != NULL && entry->in_engine && !entry->leaving;
}

/* `event` gives the message and the error, and may be NULL. */
static void
set_link(WsLiveSites *self, Entry *entry, WsLink link, const WsEvent *event)
{
  WsLiveSite *site = &entry->site;
  site->link = link;
  g_free(site->message);
  g_clear_error(&site->error);
  site->message = event != NULL ? g_strdup(event->message) : NULL;
  site->error = event != NULL && event->error != NULL ? g_error_copy(event->error) : NULL;
  g_signal_emit(self, site_changed_signal, 0, entry->name);
}

static void
age_readings(Entry *entry)
{
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, entry->readings);
  for (gpointer reading; g_hash_table_iter_next(&iter, NULL, &reading);) {
    g_hash_table_iter_replace(
        &iter, ws_reading_copy_stale(reading, g_get_real_time(), _("The site is not connected.")));
  }
}

/* `connection` is NULL unless it is we who connect. */
static void
start_afresh(Entry *entry, WsPurpose purpose, const WsConnection *connection)
{
  g_hash_table_remove_all(entry->readings);
  g_ptr_array_set_size(entry->site.steps, 0);
  g_clear_pointer(&entry->site.reported, g_ptr_array_unref);
  entry->site.purpose = purpose;
  entry->site.bypass = connection != NULL && connection->bypass;
  entry->site.dialled = connection != NULL && connection->method == WS_METHOD_MODEM;
  entry->unread = entry->held = purpose == WS_PURPOSE_CALLOUT;
}

/* Readings that follow are ignored, so those in hand go stale here and now. */
static void
leave(WsLiveSites *self, Entry *entry)
{
  drop_next(entry);
  if (!is_running(entry))
    return;
  entry->leaving = TRUE;
  entry->site.hang_up_at = 0;
  ws_engine_disconnect(self->engine, entry->name);
  age_readings(entry);
}

static gboolean
is_leaving(gpointer key, gpointer entry, gpointer data)
{
  return ((Entry *) entry)->leaving;
}

static void
start_next(gpointer key, gpointer value, gpointer data)
{
  WsLiveSites *self = data;
  Entry *entry = value;
  if (entry->next_site == NULL)
    return;
  g_free(entry->name);
  entry->name = g_strdup(entry->next_site->name);
  entry->in_engine = TRUE;
  ws_engine_connect(self->engine, entry->next_site, entry->next_connection, WS_CONNECT_DEFAULT);
  drop_next(entry);
}

static void
start_waiting(WsLiveSites *self)
{
  if (g_hash_table_find(self->entries, is_leaving, NULL) == NULL)
    g_hash_table_foreach(self->entries, start_next, self);
}

static void
on_idle(WsLiveSites *self, Entry *entry, const WsEvent *event)
{
  WsPurpose purpose = entry->site.purpose;
  gboolean asked = entry->leaving;
  gboolean failed = !asked && event->error != NULL;
  gboolean off_hook =
      (asked || purpose == WS_PURPOSE_CALLOUT) && ws_error_is(event->error, WS_ERROR_MODEM);
  entry->in_engine = entry->leaving = FALSE;
  entry->site.hang_up_at = 0;
  age_readings(entry);
  if (entry->next_site == NULL)
    set_link(self, entry, failed && purpose == WS_PURPOSE_WATCH ? WS_LINK_FAILED : WS_LINK_IDLE,
             asked || off_hook || purpose == WS_PURPOSE_FIND ? NULL : event);
  if (off_hook)
    g_signal_emit(self, warning_signal, 0, event);
  if (failed && purpose == WS_PURPOSE_FIND)
    g_signal_emit(self, found_signal, 0, event);
  start_waiting(self);
}

static void
on_progress(WsLiveSites *self, Entry *entry, const WsEvent *event)
{
  if (event->state == WS_SITE_CONNECTED) {
    g_ptr_array_set_size(entry->site.steps, 0);
    set_link(self, entry, WS_LINK_CONNECTED, event);
  } else if (event->state == WS_SITE_RECONNECTING) {
    set_link(self, entry, WS_LINK_RECONNECTING, event);
  } else if (entry->site.link == WS_LINK_CONNECTING && event->message != NULL) {
    g_ptr_array_add(entry->site.steps, g_strdup(event->message));
    set_link(self, entry, WS_LINK_CONNECTING, event);
  }
}

static void
on_discovery(WsLiveSites *self, Entry *entry, const WsEvent *event)
{
  switch (entry->site.purpose) {
  case WS_PURPOSE_WATCH:
    g_signal_emit(self, discovery_signal, 0, event);
    break;
  case WS_PURPOSE_CALLOUT:
    g_clear_pointer(&entry->site.reported, g_ptr_array_unref);
    entry->site.reported = ws_controllers_copy(event->controllers);
    g_signal_emit(self, site_changed_signal, 0, entry->name);
    break;
  case WS_PURPOSE_FIND:
    ws_live_sites_disconnect(self, entry->name);
    g_signal_emit(self, found_signal, 0, event);
    break;
  }
}

static void
on_running_event(WsLiveSites *self, Entry *entry, const WsEvent *event)
{
  if (event->kind == WS_EVENT_SITE) {
    on_progress(self, entry, event);
  } else if (event->kind == WS_EVENT_DISCOVERY) {
    on_discovery(self, entry, event);
  } else if (event->kind == WS_EVENT_COUNTDOWN) {
    entry->site.hang_up_at = event->hang_up_at;
    g_signal_emit(self, countdown_signal, 0);
  } else if (event->kind == WS_EVENT_READING) {
    guint address = event->reading->address;
    g_hash_table_insert(entry->readings, GUINT_TO_POINTER(address), ws_reading_ref(event->reading));
    g_signal_emit(self, reading_signal, 0, entry->name, address);
  }
}

/* The engine goes on under the site's new name. */
static void
on_settings(WsLiveSites *self, Entry *entry, const WsEvent *event)
{
  if (entry != NULL && event->updated != NULL) {
    g_autofree char *old_key = g_ascii_strdown(entry->name, -1);
    g_autofree gpointer stored_key = NULL;
    g_hash_table_steal_extended(self->entries, old_key, &stored_key, NULL);
    g_free(entry->name);
    entry->name = g_strdup(event->updated->name);
    g_hash_table_replace(self->entries, g_ascii_strdown(entry->name, -1), entry);
  }
  g_signal_emit(self, settings_signal, 0, event);
}

/* If a connection was asked for just as the site called, the engine has made the two one. */
static void
take_call(WsLiveSites *self, const char *site)
{
  Entry *entry = ensure_entry(self, site);
  if (entry->leaving || (entry->in_engine && entry->site.purpose == WS_PURPOSE_CALLOUT))
    return;
  start_afresh(entry, WS_PURPOSE_CALLOUT, NULL);
  entry->held = !entry->in_engine && entry->next_site == NULL;
  entry->in_engine = TRUE;
  set_link(self, entry, WS_LINK_CONNECTING, NULL);
}

static void
on_callout(WsLiveSites *self, Entry *entry, const WsEvent *event)
{
  if (entry != NULL)
    entry->unread = FALSE;
  g_signal_emit(self, callout_signal, 0, event);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  WsLiveSites *self = data;
  if (event->incoming && event->kind == WS_EVENT_SITE && event->state != WS_SITE_IDLE)
    take_call(self, event->site);

  Entry *entry = find_entry(self, event->site);
  /* An outcome matters even when its site has gone. */
  if (event->kind == WS_EVENT_COMMAND)
    g_signal_emit(self, command_signal, 0, event);
  else if (event->kind == WS_EVENT_SETTINGS)
    on_settings(self, entry, event);
  else if (event->kind == WS_EVENT_CALLOUT)
    on_callout(self, entry, event);
  else if (event->kind == WS_EVENT_ANSWER)
    g_signal_emit(self, answer_signal, 0, event);
  else if (event->kind == WS_EVENT_WARNING)
    g_signal_emit(self, warning_signal, 0, event);
  else if (entry != NULL && event->kind == WS_EVENT_SITE && event->state == WS_SITE_IDLE)
    on_idle(self, entry, event);
  else if (is_running(entry))
    on_running_event(self, entry, event);
  g_signal_emit(self, event_signal, 0, event);
}

static void
finalize(GObject *object)
{
  WsLiveSites *self = WS_LIVE_SITES(object);
  ws_live_sites_close(self);
  g_hash_table_unref(self->entries);
  G_OBJECT_CLASS(ws_live_sites_parent_class)->finalize(object);
}

static guint
new_signal(const char *name, GType parameter)
{
  return g_signal_new(name, WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                      1, parameter);
}

static void
ws_live_sites_class_init(WsLiveSitesClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  site_changed_signal = new_signal("site-changed", G_TYPE_STRING);
  discovery_signal = new_signal("discovery", G_TYPE_POINTER);
  command_signal = new_signal("command", G_TYPE_POINTER);
  settings_signal = new_signal("settings", G_TYPE_POINTER);
  found_signal = new_signal("found", G_TYPE_POINTER);
  answer_signal = new_signal("answer", G_TYPE_POINTER);
  callout_signal = new_signal("callout", G_TYPE_POINTER);
  warning_signal = new_signal("warning", G_TYPE_POINTER);
  event_signal = new_signal("event", G_TYPE_POINTER);
  countdown_signal = g_signal_new("countdown", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
  access_signal = g_signal_new("access-changed", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL,
                               NULL, NULL, G_TYPE_NONE, 0);
  reading_signal = g_signal_new("reading", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_UINT);
}

static void
ws_live_sites_init(WsLiveSites *self)
{
  self->entries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_entry);
  self->access = WS_ACCESS_READ_ONLY;
  self->engine = ws_engine_new(on_event, self);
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

const WsLiveSite *
ws_live_sites_get(WsLiveSites *self, const char *site)
{
  static GPtrArray no_steps;
  static const WsLiveSite idle = { .steps = &no_steps };
  const Entry *entry = find_entry(self, site);
  return entry != NULL ? &entry->site : &idle;
}

gboolean
ws_live_site_is_in_use(const WsLiveSite *site)
{
  return site->link == WS_LINK_CONNECTING || site->link == WS_LINK_CONNECTED ||
         site->link == WS_LINK_RECONNECTING;
}

WsReading *
ws_live_sites_get_reading(WsLiveSites *self, const char *site, const WsController *controller)
{
  const Entry *entry = find_entry(self, site);
  if (entry == NULL)
    return NULL;
  WsReading *reading = g_hash_table_lookup(entry->readings, GUINT_TO_POINTER(controller->address));
  return reading != NULL && g_str_equal(reading->type, controller->type) ? reading : NULL;
}

static gboolean
has_called(const Entry *entry)
{
  return is_running(entry) && entry->site.purpose == WS_PURPOSE_CALLOUT;
}

static void
start(WsLiveSites *self, const WsSite *site, const WsConnection *connection, WsPurpose purpose)
{
  Entry *entry = ensure_entry(self, site->name);
  leave(self, entry);
  entry->next_site = ws_site_copy(site);
  entry->next_connection = ws_connection_copy(connection);
  start_afresh(entry, purpose, connection);
  start_waiting(self);
  set_link(self, entry, WS_LINK_CONNECTING, NULL);
}

void
ws_live_sites_connect(WsLiveSites *self, const WsSite *site, const WsConnection *connection)
{
  if (has_called(find_entry(self, site->name)))
    ws_live_sites_stay_connected(self, site->name);
  else
    start(self, site, connection, WS_PURPOSE_WATCH);
}

void
ws_live_sites_find(WsLiveSites *self, const WsSite *site, const WsConnection *connection)
{
  g_autoptr(WsSite) bare = ws_site_copy(site);
  g_ptr_array_set_size(bare->controllers, 0);
  start(self, bare, connection, WS_PURPOSE_FIND);
}

void
ws_live_sites_disconnect(WsLiveSites *self, const char *site)
{
  Entry *entry = find_entry(self, site);
  if (entry == NULL)
    return;
  leave(self, entry);
  set_link(self, entry, entry->in_engine ? WS_LINK_DISCONNECTING : WS_LINK_IDLE, NULL);
}

void
ws_live_sites_let_go(WsLiveSites *self, const char *site)
{
  const Entry *entry = find_entry(self, site);
  if (!has_called(entry) || !(entry->unread || entry->held))
    ws_live_sites_disconnect(self, site);
}

const char *
ws_live_sites_get_call(WsLiveSites *self)
{
  const char *counting = NULL;
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->entries);
  for (gpointer value; g_hash_table_iter_next(&iter, NULL, &value);) {
    const Entry *entry = value;
    if (has_called(entry))
      return entry->name;
    if (entry->site.hang_up_at != 0)
      counting = entry->name;
  }
  return counting;
}

void
ws_live_sites_stay_connected(WsLiveSites *self, const char *site)
{
  Entry *entry = find_entry(self, site);
  if (!is_running(entry))
    return;
  entry->held = FALSE;
  ws_engine_stay_connected(self->engine, entry->name);
}

void
ws_live_sites_answer(WsLiveSites *self, const WsSiteList *list, WsAnswerFlags flags)
{
  ws_engine_answer(self->engine, list, flags);
}

static void
forget(gpointer key, gpointer value, gpointer data)
{
  Entry *entry = value;
  leave(data, entry);
  start_afresh(entry, WS_PURPOSE_WATCH, NULL);
  set_link(data, entry, WS_LINK_IDLE, NULL);
}

void
ws_live_sites_forget_all(WsLiveSites *self)
{
  g_hash_table_foreach(self->entries, forget, self);
}

static gboolean
is_unlisted(gpointer address, gpointer reading, gpointer controllers)
{
  return ws_controllers_find(controllers, GPOINTER_TO_UINT(address)) == NULL;
}

void
ws_live_sites_set_controllers(WsLiveSites *self, const WsSite *site)
{
  Entry *entry = find_entry(self, site->name);
  if (entry == NULL)
    return;
  /* A removed controller's last reading would look live if the controller were added again. */
  g_hash_table_foreach_remove(entry->readings, is_unlisted, site->controllers);
  if (is_running(entry))
    ws_engine_set_controllers(self->engine, entry->name, site->controllers);
}

void
ws_live_sites_set_focus(WsLiveSites *self, const char *site, guint address)
{
  const Entry *entry = find_entry(self, site);
  if (is_running(entry))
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
