/* Follows the engine's events, and passes them on as signals. */
#include "app/live-sites-private.h"

#include <string.h>

#include "model/error.h"

static guint reading_signal;
static guint discovery_signal;
static guint command_signal;
static guint settings_signal;
static guint found_signal;
static guint countdown_signal;
static guint answer_signal;
static guint callout_signal;
static guint warning_signal;
static guint event_signal;

/* The end of a connection */

/* `failure` is that of a call that the operator asked for, or NULL. It stands until a round has
 * read the site. */
static void
resume_watch(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *failure)
{
  entry->site.kept = FALSE;
  entry->site.missed |= failure != NULL;
  ws_live_entry_start(self, entry, WS_PURPOSE_WATCH);
  if (failure != NULL)
    ws_live_entry_set_link(self, entry, WS_LINK_CONNECTING, failure);
}

static void
end_connection(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  WsLiveSite *site = &entry->site;
  WsPurpose purpose = site->purpose;
  gboolean asked = entry->leaving;
  gboolean failed = !asked && event->error != NULL;
  gboolean off_hook =
      (asked || purpose == WS_PURPOSE_CALLOUT) && ws_error_is(event->error, WS_ERROR_MODEM);
  /* The engine ends a watch only when trying again cannot help. */
  gboolean hopeless = failed && purpose == WS_PURPOSE_WATCH && !site->kept;
  self->leaving -= asked ? 1 : 0;
  entry->in_engine = entry->leaving = FALSE;
  site->hang_up_at = 0;
  ws_live_entry_age_readings(entry);

  if (!entry->waiting && ws_live_site_is_watched(site) && !hopeless) {
    resume_watch(self, entry, failed && site->kept ? event : NULL);
  } else if (!entry->waiting) {
    ws_live_entry_set_link(self, entry,
                           failed && purpose == WS_PURPOSE_WATCH ? WS_LINK_FAILED : WS_LINK_IDLE,
                           asked || off_hook || purpose == WS_PURPOSE_FIND ? NULL : event);
  }
  if (off_hook)
    g_signal_emit(self, warning_signal, 0, event);
  if (failed && purpose == WS_PURPOSE_FIND)
    g_signal_emit(self, found_signal, 0, event);
  ws_live_sites_start_waiting(self);
}

/* While the call was up, it took whatever the engine was told about the site. */
static void
end_call_between_rounds(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  if (ws_error_is(event->error, WS_ERROR_MODEM))
    g_signal_emit(self, warning_signal, 0, event);
  if (entry->leaving) {
    ws_engine_disconnect(self->engine, entry->name);
    return;
  }
  entry->site.hang_up_at = 0;
  entry->round_read = FALSE;
  ws_live_entry_set_purpose(entry, WS_PURPOSE_WATCH);
  ws_live_entry_age_readings(entry);
  if (!ws_live_site_is_watched(&entry->site)) {
    ws_live_entry_stop(self, entry);
  } else if (entry->outdated) {
    ws_live_entry_start(self, entry, WS_PURPOSE_WATCH);
  } else {
    ws_live_entry_post(self, entry);
    ws_live_entry_post_controllers(self, entry);
    ws_live_entry_set_link(self, entry, WS_LINK_RESTING, NULL);
  }
}

static void
on_idle(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  if (event->incoming && entry->has_rounds) {
    end_call_between_rounds(self, entry, event);
    return;
  }
  gboolean call_goes_on = entry->has_rounds && ws_live_entry_has_called(entry);
  entry->has_rounds = FALSE;
  if (!call_goes_on)
    end_connection(self, entry, event);
}

/* A connection that is up, or is being made */

static void
on_resting(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  gboolean read = entry->round_read;
  entry->round_read = FALSE;
  entry->site.missed = !read;
  entry->site.hang_up_at = 0;
  g_ptr_array_set_size(entry->site.steps, 0);
  /* A site that has just been asked for is called again at once. */
  ws_live_entry_set_link(self, entry, entry->site.kept ? WS_LINK_CONNECTING : WS_LINK_RESTING,
                         read ? NULL : event);
  if (read && event->error != NULL)
    g_signal_emit(self, warning_signal, 0, event);
}

static void
on_progress(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  WsLiveSite *site = &entry->site;
  if (event->state == WS_SITE_RESTING)
    site->call_at = event->call_at;
  if (!event->incoming && entry->has_rounds && ws_live_entry_has_called(entry))
    return;

  if (event->state == WS_SITE_CONNECTED) {
    g_ptr_array_set_size(site->steps, 0);
    site->reached = TRUE;
    site->missed = entry->round_read = FALSE;
    ws_live_entry_set_link(self, entry, WS_LINK_CONNECTED, event);
  } else if (event->state == WS_SITE_RECONNECTING) {
    ws_live_entry_set_link(self, entry, WS_LINK_RECONNECTING, event);
  } else if (event->state == WS_SITE_RESTING) {
    on_resting(self, entry, event);
  } else if ((site->link == WS_LINK_CONNECTING || entry->has_rounds) && event->message != NULL) {
    g_ptr_array_add(site->steps, g_strdup(event->message));
    ws_live_entry_set_link(self, entry, WS_LINK_CONNECTING, event);
  }
}

static void
take_reported(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  g_clear_pointer(&entry->site.reported, g_ptr_array_unref);
  entry->site.reported = ws_controllers_copy(event->controllers);
  ws_live_entry_tell(self, entry);
}

static void
on_discovery(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  switch (entry->site.purpose) {
  case WS_PURPOSE_WATCH:
    if (entry->site.watch != WS_WATCH_NONE && entry->target->controllers->len == 0)
      take_reported(self, entry, event);
    g_signal_emit(self, discovery_signal, 0, event);
    break;
  case WS_PURPOSE_CALLOUT:
    take_reported(self, entry, event);
    break;
  case WS_PURPOSE_FIND:
    ws_live_sites_disconnect(self, entry->name);
    g_signal_emit(self, found_signal, 0, event);
    break;
  }
}

/* A new connection knows nothing of what the last one read, and that may be a shutdown. */
static void
on_reading(WsLiveSites *self, WsLiveEntry *entry, WsReading *reading)
{
  gpointer address = GUINT_TO_POINTER(reading->address);
  const WsReading *last = g_hash_table_lookup(entry->readings, address);
  gboolean blank = !ws_reading_is_live(reading) && reading->read_at == 0;
  g_hash_table_insert(entry->readings, address,
                      blank && last != NULL && g_str_equal(last->type, reading->type)
                          ? ws_reading_copy_stale(last, reading->time, reading->problem)
                          : ws_reading_ref(reading));
  g_signal_emit(self, reading_signal, 0, entry->name, reading->address);
}

/* Hanging up makes every controller offline, so those that did not answer are noted beforehand. */
static void
on_round_read(WsLiveSites *self, WsLiveEntry *entry)
{
  WsAddressSet silent = { 0 };
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, entry->readings);
  for (gpointer value; g_hash_table_iter_next(&iter, NULL, &value);) {
    const WsReading *reading = value;
    silent.has[reading->address] = !ws_reading_is_live(reading);
  }
  entry->round_read = TRUE;
  if (memcmp(&silent, &entry->site.silent, sizeof silent) != 0) {
    entry->site.silent = silent;
    ws_live_entry_tell(self, entry);
  }
}

static void
on_running_event(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  if (event->kind == WS_EVENT_SITE) {
    on_progress(self, entry, event);
  } else if (event->kind == WS_EVENT_DISCOVERY) {
    on_discovery(self, entry, event);
  } else if (event->kind == WS_EVENT_COUNTDOWN) {
    /* A round is over long before its idle time. */
    entry->site.hang_up_at = ws_live_site_is_in_rounds(&entry->site) ? 0 : event->hang_up_at;
    g_hash_table_add(self->calls, entry);
    g_signal_emit(self, countdown_signal, 0);
  } else if (event->kind == WS_EVENT_READING) {
    on_reading(self, entry, event->reading);
  } else if (event->kind == WS_EVENT_SWEEP && entry->has_rounds) {
    on_round_read(self, entry);
  }
}

/* The engine goes on under the site's new name. */
static void
take_identity(WsLiveSites *self, WsLiveEntry *entry, const WsSite *updated)
{
  g_autofree char *old_key = g_ascii_strdown(entry->name, -1);
  g_autofree char *key = g_ascii_strdown(updated->name, -1);
  g_autofree gpointer stored_key = NULL;
  g_hash_table_steal_extended(self->entries, old_key, &stored_key, NULL);
  WsLiveEntry *displaced = g_hash_table_lookup(self->entries, key);
  g_hash_table_remove(self->calls, displaced);
  g_queue_remove_all(&self->waiting, displaced);
  self->leaving -= displaced != NULL && displaced->leaving ? 1 : 0;
  if (self->focused == displaced)
    self->focused = NULL;
  g_hash_table_replace(self->entries, g_steal_pointer(&key), entry);
  g_free(entry->name);
  entry->name = g_strdup(updated->name);
  if (entry->target == NULL)
    return;

  WsSite target = *entry->target;
  target.name = updated->name;
  target.password = updated->password;
  target.cim_id = updated->cim_id;
  ws_live_entry_set_target(entry, &target, entry->connection);
}

static void
on_settings(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  if (entry != NULL && event->updated != NULL)
    take_identity(self, entry, event->updated);
  g_signal_emit(self, settings_signal, 0, event);
}

/* If a connection was asked for just as the site called, the engine has made the two one. */
static void
take_call(WsLiveSites *self, const char *site)
{
  WsLiveEntry *entry = ws_live_entry_ensure(self, site);
  if (entry->leaving || ws_live_entry_has_called(entry))
    return;
  gboolean watched = ws_live_site_is_watched(&entry->site);
  if (!watched)
    ws_live_entry_forget(entry);
  ws_live_entry_set_purpose(entry, WS_PURPOSE_CALLOUT);
  entry->held = watched ? !entry->site.kept : !entry->in_engine && !entry->waiting;
  entry->waiting = entry->waiting && !watched;
  entry->site.kept = FALSE;
  entry->in_engine = TRUE;
  g_hash_table_add(self->calls, entry);
  ws_live_entry_set_link(self, entry, WS_LINK_CONNECTING, NULL);
}

/* If a connection ended just as its flags were changed, the engine has begun another. */
static void
take_stray(WsLiveSites *self, WsLiveEntry *entry)
{
  entry->in_engine = TRUE;
  entry->has_rounds = entry->site.watch == WS_WATCH_ROUNDS;
  if (entry->waiting)
    ws_live_entry_start(self, entry, entry->site.purpose);
  else if (ws_live_site_is_watched(&entry->site))
    ws_live_entry_set_link(self, entry, WS_LINK_CONNECTING, NULL);
  else
    ws_live_entry_stop(self, entry);
}

static void
on_callout(WsLiveSites *self, WsLiveEntry *entry, const WsEvent *event)
{
  if (entry != NULL)
    entry->unread = FALSE;
  g_signal_emit(self, callout_signal, 0, event);
}

void
ws_live_sites_take_event(const WsEvent *event, gpointer data)
{
  WsLiveSites *self = data;
  gboolean under_way = event->kind == WS_EVENT_SITE && event->state != WS_SITE_IDLE;
  if (under_way && event->incoming)
    take_call(self, event->site);
  WsLiveEntry *entry = ws_live_entry_find(self, event->site);
  if (under_way && entry != NULL && !entry->in_engine)
    take_stray(self, entry);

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
  else if (entry != NULL && ws_live_entry_is_running(entry))
    on_running_event(self, entry, event);
  g_signal_emit(self, event_signal, 0, event);
}

static guint
new_signal(const char *name)
{
  return g_signal_new(name, WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                      1, G_TYPE_POINTER);
}

void
ws_live_sites_add_event_signals(void)
{
  discovery_signal = new_signal("discovery");
  command_signal = new_signal("command");
  settings_signal = new_signal("settings");
  found_signal = new_signal("found");
  answer_signal = new_signal("answer");
  callout_signal = new_signal("callout");
  warning_signal = new_signal("warning");
  event_signal = new_signal("event");
  countdown_signal = g_signal_new("countdown", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
  reading_signal = g_signal_new("reading", WS_TYPE_LIVE_SITES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_UINT);
}
