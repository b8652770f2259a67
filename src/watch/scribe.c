#include "watch/scribe.h"

#include <glib/gi18n.h>

#include "devices/catalog.h"
#include "model/error.h"
#include "model/text.h"
#include "records/tracker.h"
#include "watch/orders.h"

typedef enum {
  LINK_NONE,
  LINK_UP,
  LINK_DOWN,
} LinkState;

typedef struct {
  WsTracker *tracker;
  const char *type;
  char *description;
  char *title;
  gboolean owes_alarm; /* it fell silent with its site, and has not answered since */
} Controller;

typedef struct {
  GHashTable *controllers; /* by address */
  LinkState link;
  gboolean cut_off;   /* the site's silence explains that of its controllers */
  GVariant *settings; /* as read last */
} Site;

struct WsScribe {
  WsAlarmChangeFunc changed;
  gpointer data;
  WsAlarmBook *book;
  GHashTable *sites; /* by their names in lower case */
  WsBatch *batch;
  GPtrArray *stretches;

  WsAccess access;
  char *user;
  const WsAlarmOrder *order; /* the one in hand */
};

static void
controller_free(gpointer data)
{
  Controller *controller = data;
  ws_tracker_free(controller->tracker);
  g_free(controller->description);
  g_free(controller->title);
  g_free(controller);
}

static void
site_free(gpointer data)
{
  Site *site = data;
  g_hash_table_unref(site->controllers);
  g_clear_pointer(&site->settings, g_variant_unref);
  g_free(site);
}

static Site *
ensure_site(WsScribe *self, const char *name)
{
  g_autofree char *key = g_ascii_strdown(name, -1);
  Site *site = g_hash_table_lookup(self->sites, key);
  if (site == NULL) {
    site = g_new0(Site, 1);
    site->controllers = g_hash_table_new_full(NULL, NULL, NULL, controller_free);
    g_hash_table_insert(self->sites, g_steal_pointer(&key), site);
  }
  return site;
}

static void
flush_controller(gpointer address, gpointer controller, gpointer stretches)
{
  ws_tracker_flush(((Controller *) controller)->tracker, stretches);
}

static void
flush_site(gpointer name, gpointer site, gpointer stretches)
{
  g_hash_table_foreach(((Site *) site)->controllers, flush_controller, stretches);
}

static void
add_urgent(WsScribe *self, const WsEntry *entry)
{
  ws_batch_add_entry(self->batch, entry);
  self->batch->urgent = TRUE;
}

void
ws_scribe_note(WsScribe *self, const WsEntry *entry)
{
  WsEntry signed_entry = *entry;
  signed_entry.user = self->user;
  if (entry->access == NULL && entry->kind != WS_ENTRY_LOGON)
    signed_entry.access = (char *) ws_access_id(self->access);
  add_urgent(self, &signed_entry);
}

/* Alarms */

static char *
describe_alarm_change(gint64 time, const WsAlarmChange *change)
{
  const char *label = change->alarm->label;
  if (g_str_equal(change->what, WS_ALARM_RAISED))
    return g_strdup_printf(change->alarm->severity == WS_SEVERITY_SHUTDOWN ? _("Shutdown: %s")
                                                                           : _("Alarm: %s"),
                           label);
  if (g_str_equal(change->what, WS_ALARM_CLEARED))
    return g_strdup_printf(_("Cleared: %s"), label);
  if (g_str_equal(change->what, WS_ALARM_ACKNOWLEDGED))
    return g_strdup_printf(_("Acknowledged: %s"), label);
  if (g_str_equal(change->what, WS_ALARM_UNSHELVED))
    return g_strdup_printf(_("No longer shelved: %s"), label);
  if (g_str_equal(change->what, WS_ALARM_WITHDRAWN))
    return g_strdup_printf(_("Taken off the list: %s"), label);
  g_autofree char *span = ws_format_age(change->alarm->shelved_until - time);
  /* Translators: a length of time, then an alarm. */
  return g_strdup_printf(_("Shelved for %s: %s"), span, label);
}

static void
record_alarm_change(WsScribe *self, gint64 time, const WsAlarmChange *change)
{
  WsAlarm *alarm = change->alarm;
  g_autofree char *text = describe_alarm_change(time, change);
  WsEntry entry = { .time = time,
                    .kind = WS_ENTRY_ALARM,
                    .site = alarm->site,
                    .address = alarm->address,
                    .name = alarm->name,
                    .value = (char *) change->what,
                    .label = alarm->label,
                    .severity = (char *) ws_severity_id(alarm->severity),
                    .text = text };
  ws_batch_add_alarm(self->batch, change);
  if (self->order == NULL) {
    add_urgent(self, &entry);
    return;
  }
  if (self->order->note != NULL && *self->order->note != '\0')
    entry.note = (char *) self->order->note;
  ws_scribe_note(self, &entry);
}

static void
on_alarm_changed(gint64 time, const WsAlarmChange *change, gpointer data)
{
  WsScribe *self = data;
  if (change->what != NULL)
    record_alarm_change(self, time, change);
  if (self->changed != NULL)
    self->changed(time, change, self->data);
}

gboolean
ws_scribe_handle_alarms(WsScribe *self, const WsAlarmOrder *order, gint64 time, GError **error)
{
  if (order->action != WS_ALARM_ACKNOWLEDGE && self->access < WS_ACCESS_READ_WRITE) {
    g_set_error(error, WS_ERROR, WS_ERROR_ACCESS,
                _("A read-only operator can acknowledge alarms, but not shelve or remove them. Log "
                  "on with the read/write password."));
    return FALSE;
  }
  self->order = order;
  ws_alarm_book_handle(self->book, order, time);
  self->order = NULL;
  return TRUE;
}

static void
set_contact_alarm(WsScribe *self, const WsEvent *event, char *title, gboolean active)
{
  WsAlarm alarm = { event->site, event->address, title, WS_ALARM_NO_CONTACT,
                    event->address != 0 ? _("Contact lost") : _("Contact with the site lost") };
  ws_alarm_book_set(self->book, &alarm, active, event->time);
}

/* Events */

static Controller *
ensure_controller(WsScribe *self, const WsEvent *event)
{
  const WsReading *reading = event->reading;
  const char *description = event->controller != NULL ? event->controller : "";
  GHashTable *controllers = ensure_site(self, event->site)->controllers;
  Controller *controller = g_hash_table_lookup(controllers, GUINT_TO_POINTER(reading->address));
  if (controller == NULL) {
    controller = g_new0(Controller, 1);
    controller->tracker = ws_tracker_new(event->site, reading->address);
    g_hash_table_insert(controllers, GUINT_TO_POINTER(reading->address), controller);
  } else if (g_str_equal(controller->type, reading->type) &&
             g_str_equal(controller->description, description)) {
    return controller;
  }

  g_free(controller->description);
  g_free(controller->title);
  controller->type = reading->type;
  controller->description = g_strdup(description);
  controller->title = ws_device_dup_title(reading->type, reading->address, description);
  ws_batch_add_controller(self->batch,
                          &(WsKnownController){ event->site, reading->address,
                                                (char *) reading->type, controller->title });
  return controller;
}

static void
follow_reading(WsScribe *self, const WsEvent *event)
{
  Controller *controller = ensure_controller(self, event);
  ws_tracker_follow(controller->tracker, event->reading, self->batch, self->stretches);
  if (ws_reading_is_live(event->reading)) {
    controller->owes_alarm = FALSE;
    ws_alarm_book_follow(self->book, event->site, controller->title, event->reading);
  } else if (controller->owes_alarm && !ensure_site(self, event->site)->cut_off) {
    WsEvent silence = *event;
    silence.address = event->reading->address;
    set_contact_alarm(self, &silence, controller->title, TRUE);
  }
}

static void
follow_silence(WsScribe *self, const WsEvent *event)
{
  const Site *site = ensure_site(self, event->site);
  Controller *controller = g_hash_table_lookup(site->controllers, GUINT_TO_POINTER(event->address));
  if (!event->fault.active || !g_str_equal(event->fault.name, WS_ALARM_NO_CONTACT) ||
      controller == NULL)
    return;
  controller->owes_alarm = site->cut_off;
  if (!site->cut_off)
    set_contact_alarm(self, event, controller->title, TRUE);
}

static void
add_link_entry(WsScribe *self, const WsEvent *event, const char *value, const char *text)
{
  g_autofree char *told = g_strjoin(" ", text, event->message, NULL);
  ws_batch_add_entry(self->batch, &(WsEntry){ .time = event->time,
                                              .kind = WS_ENTRY_LINK,
                                              .site = event->site,
                                              .value = (char *) value,
                                              .text = told });
}

static void
follow_loss(WsScribe *self, const WsEvent *event)
{
  Site *site = ensure_site(self, event->site);
  site->cut_off = TRUE;
  if (event->incoming)
    return;
  if (site->link == LINK_UP)
    add_link_entry(self, event, "lost", _("Contact was lost."));
  else if (site->link == LINK_NONE)
    add_link_entry(self, event, "failed", _("The site was not reached."));
  site->link = LINK_DOWN;
  if (event->announce)
    set_contact_alarm(self, event, NULL, TRUE);
}

/* A site in rounds counts as connected from one good round to the next. A call has its own entry.
 */
static void
follow_link(WsScribe *self, const WsEvent *event)
{
  Site *site = ensure_site(self, event->site);
  if (event->state == WS_SITE_CONNECTED) {
    site->cut_off = FALSE;
    if (!event->incoming && site->link != LINK_UP) {
      add_link_entry(self, event, "connected", _("Connected."));
      site->link = LINK_UP;
    }
    set_contact_alarm(self, event, NULL, FALSE);
  } else if (event->state == WS_SITE_IDLE && !event->incoming) {
    if (site->link == LINK_UP)
      add_link_entry(self, event, "disconnected", _("Disconnected."));
    site->link = LINK_NONE;
  }
}

static void
follow_callout(WsScribe *self, const WsEvent *event)
{
  const WsCallout *callout = event->callout;
  WsState state = ws_callout_get_state(callout);
  g_autofree char *caller = ws_callout_describe_caller(callout);
  g_autofree char *description = ws_callout_describe(callout);
  g_autofree char *text = callout->site != NULL ? g_strdup(description)
                                                : g_strdup_printf(_("%s: %s"), caller, description);
  add_urgent(self,
             &(WsEntry){ .time = callout->time,
                         .kind = WS_ENTRY_CALLOUT,
                         .site = callout->site,
                         .name = (char *) callout->reason,
                         .value = (char *) ws_callout_result_id(callout->result),
                         .severity = state >= WS_STATE_ALARM ? (char *) ws_state_id(state) : NULL,
                         .text = text });
  if (callout->result != WS_CALLOUT_INCOMPLETE && callout->result != WS_CALLOUT_UNKNOWN)
    return;

  /* Whatever it called about is not in the list, so the call itself is. */
  g_autofree char *label = g_strdup_printf(_("A call from %s could not be read"), caller);
  WsAlarm alarm = { callout->site != NULL ? callout->site : "", .name = WS_ALARM_UNREAD_CALL,
                    .label = label };
  ws_alarm_book_set(self->book, &alarm, TRUE, event->time);
  ws_alarm_book_set(self->book, &alarm, FALSE, event->time);
}

static void
add_order_entry(WsScribe *self, const WsEvent *event, const char *text)
{
  const char *value = event->kind == WS_EVENT_ORDER ? "ordered" : ws_outcome_id(event->outcome);
  gboolean setting =
      event->kind == WS_EVENT_SETTINGS || (event->kind == WS_EVENT_ORDER && event->address == 0);
  ws_scribe_note(self, &(WsEntry){ .time = event->time,
                                   .kind = setting ? WS_ENTRY_SETTING : WS_ENTRY_COMMAND,
                                   .site = event->site,
                                   .address = event->address,
                                   .name = event->command,
                                   .value = (char *) value,
                                   .text = (char *) text });
}

/* Texts are named and not given, since a password is one. */
static char *
list_changed_settings(GVariant *before, GVariant *after)
{
  GString *list = g_string_new(NULL);
  for (gsize i = 0; before != NULL && after != NULL && i < g_variant_n_children(after); i++) {
    const char *name = NULL;
    g_autoptr(GVariant) value = NULL;
    g_variant_get_child(after, i, "{&sv}", &name, &value);
    g_autoptr(GVariant) old = g_variant_lookup_value(before, name, NULL);
    if (old != NULL && g_variant_equal(old, value))
      continue;
    g_autofree char *shown = g_variant_print(value, FALSE);
    g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "", name);
    if (!g_variant_is_of_type(value, G_VARIANT_TYPE_STRING))
      g_string_append_printf(list, " = %s", shown);
  }
  return g_string_free(list, FALSE);
}

static void
follow_settings(WsScribe *self, const WsEvent *event)
{
  Site *site = ensure_site(self, event->site);
  if (g_strcmp0(event->command, WS_ORDER_WRITE_SETTINGS) == 0) {
    g_autofree char *changed = list_changed_settings(site->settings, event->settings);
    g_autofree char *text = *changed != '\0'
                                ? g_strdup_printf(_("%s Changed: %s."), event->message, changed)
                                : g_strdup(event->message);
    add_order_entry(self, event, text);
  }
  if (event->settings != NULL) {
    g_clear_pointer(&site->settings, g_variant_unref);
    site->settings = g_variant_ref(event->settings);
  }
  if (event->updated != NULL)
    ws_scribe_rename(self, event->site, event->updated->name, event->time);
}

void
ws_scribe_follow(WsScribe *self, const WsEvent *event)
{
  gboolean asks = ws_error_is(event->error, WS_ERROR_UNCONFIRMED);
  if (event->kind == WS_EVENT_READING)
    follow_reading(self, event);
  else if (event->kind == WS_EVENT_ALARM)
    follow_silence(self, event);
  else if (event->kind == WS_EVENT_LOST)
    follow_loss(self, event);
  else if (event->kind == WS_EVENT_SITE)
    follow_link(self, event);
  else if (event->kind == WS_EVENT_CALLOUT)
    follow_callout(self, event);
  else if (event->kind == WS_EVENT_ORDER || (event->kind == WS_EVENT_COMMAND && !asks))
    add_order_entry(self, event, event->message);
  else if (event->kind == WS_EVENT_SETTINGS)
    follow_settings(self, event);
}

void
ws_scribe_rename(WsScribe *self, const char *site, const char *new_name, gint64 time)
{
  if (g_str_equal(site, new_name))
    return;
  g_autofree char *text = g_strdup_printf(_("The site %s was renamed %s."), site, new_name);
  ws_scribe_note(self, &(WsEntry){ .time = time,
                                   .kind = WS_ENTRY_SETTING,
                                   .site = (char *) site,
                                   .name = "site.name",
                                   .value = "confirmed",
                                   .text = text });

  Site *old = ensure_site(self, site);
  flush_site(NULL, old, self->batch->stretches);
  g_ptr_array_extend_and_steal(self->batch->stretches, self->stretches);
  self->stretches = g_ptr_array_new_with_free_func((GDestroyNotify) ws_stretch_free);
  g_hash_table_remove_all(old->controllers);
  LinkState link = old->link;
  old->link = LINK_NONE;
  ensure_site(self, new_name)->link = link;

  g_free(self->batch->renaming.site);
  g_free(self->batch->renaming.new_name);
  self->batch->renaming = (WsRenaming){ g_strdup(site), g_strdup(new_name) };
  ws_alarm_book_rename(self->book, site, new_name, time);
}

static void
forget_controllers(gpointer name, gpointer site, gpointer data)
{
  g_hash_table_remove_all(((Site *) site)->controllers);
}

void
ws_scribe_start_over(WsScribe *self)
{
  g_hash_table_foreach(self->sites, flush_site, self->stretches);
  g_hash_table_foreach(self->sites, forget_controllers, NULL);
  g_autoptr(GPtrArray) alarms = ws_alarm_book_list(self->book);
  for (guint i = 0; i < alarms->len; i++)
    ws_batch_add_alarm(self->batch, &(WsAlarmChange){ alarms->pdata[i] });
}

WsBatch *
ws_scribe_take(WsScribe *self, gboolean with_samples)
{
  if (with_samples) {
    g_hash_table_foreach(self->sites, flush_site, self->stretches);
    g_ptr_array_extend_and_steal(self->batch->stretches, self->stretches);
    self->stretches = g_ptr_array_new_with_free_func((GDestroyNotify) ws_stretch_free);
  }
  if (ws_batch_is_empty(self->batch))
    return NULL;
  WsBatch *batch = self->batch;
  self->batch = ws_batch_new();
  return batch;
}

WsAlarmBook *
ws_scribe_get_alarms(WsScribe *self)
{
  return self->book;
}

void
ws_scribe_set_operator(WsScribe *self, WsAccess access, const char *user)
{
  self->access = access;
  g_free(self->user);
  self->user = g_strdup(user);
}

WsScribe *
ws_scribe_new(WsAlarmChangeFunc changed, gpointer data)
{
  WsScribe *self = g_new(WsScribe, 1);
  *self = (WsScribe){ changed, data, .access = WS_ACCESS_MASTER };
  self->book = ws_alarm_book_new(on_alarm_changed, self);
  self->sites = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, site_free);
  self->batch = ws_batch_new();
  self->stretches = g_ptr_array_new_with_free_func((GDestroyNotify) ws_stretch_free);
  return self;
}

void
ws_scribe_free(WsScribe *self)
{
  ws_alarm_book_free(self->book);
  g_hash_table_unref(self->sites);
  ws_batch_free(self->batch);
  g_ptr_array_unref(self->stretches);
  g_free(self->user);
  g_free(self);
}
