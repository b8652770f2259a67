#include "records/alarm-book.h"

#include <glib/gi18n.h>

/* An alarm that comes back unacknowledged within this time is chattering. */
#define QUIET_TIME (5 * G_TIME_SPAN_MINUTE)

struct WsAlarmBook {
  GHashTable *places; /* to the array of that site's or controller's alarms */
  WsAlarmChangeFunc changed;
  gpointer data;
};

WsAlarmBook *
ws_alarm_book_new(WsAlarmChangeFunc changed, gpointer data)
{
  WsAlarmBook *self = g_new(WsAlarmBook, 1);
  *self = (WsAlarmBook){ g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                               (GDestroyNotify) g_ptr_array_unref),
                         changed, data };
  return self;
}

void
ws_alarm_book_free(WsAlarmBook *self)
{
  g_hash_table_unref(self->places);
  g_free(self);
}

static GPtrArray *
new_list(void)
{
  return g_ptr_array_new_with_free_func((GDestroyNotify) ws_alarm_unref);
}

static char *
name_place(const WsAlarm *alarm)
{
  return ws_alarm_dup_key(&(WsAlarm){ alarm->site, alarm->address, .name = "" });
}

static GPtrArray *
find_place(const WsAlarmBook *self, const WsAlarm *alarm)
{
  if (g_hash_table_size(self->places) == 0)
    return NULL;
  g_autofree char *place = name_place(alarm);
  return g_hash_table_lookup(self->places, place);
}

static WsAlarm *
find(const WsAlarmBook *self, const WsAlarm *alarm)
{
  const GPtrArray *alarms = find_place(self, alarm);
  for (guint i = 0; alarms != NULL && i < alarms->len; i++) {
    if (g_str_equal(((WsAlarm *) alarms->pdata[i])->name, alarm->name))
      return alarms->pdata[i];
  }
  return NULL;
}

static void
append_all(gpointer place, gpointer alarms, gpointer list)
{
  for (guint i = 0; i < ((GPtrArray *) alarms)->len; i++)
    g_ptr_array_add(list, ws_alarm_ref(((GPtrArray *) alarms)->pdata[i]));
}

GPtrArray *
ws_alarm_book_list(const WsAlarmBook *self)
{
  GPtrArray *list = new_list();
  g_hash_table_foreach(self->places, append_all, list);
  return list;
}

/* Replaces the alarm by a copy of `fields`, which may point into it. */
static void
put(WsAlarmBook *self, const WsAlarm *fields, WsAlarmChange change, gint64 time)
{
  g_autoptr(WsAlarm) alarm = ws_alarm_new(fields);
  GPtrArray *alarms = find_place(self, alarm);
  if (alarms == NULL) {
    alarms = new_list();
    g_hash_table_insert(self->places, name_place(alarm), alarms);
  }
  g_ptr_array_remove(alarms, find(self, alarm));
  if (ws_alarm_get_state(alarm) != WS_ALARM_STATE_NORMAL)
    g_ptr_array_add(alarms, ws_alarm_ref(alarm));
  change.alarm = alarm;
  self->changed(time, &change, self->data);
}

static WsAlarm
as_gone(const WsAlarm *alarm)
{
  WsAlarm gone = *alarm;
  gone.active = FALSE;
  gone.acknowledged = TRUE;
  gone.shelved_until = 0;
  return gone;
}

/* What the equipment does */

static void
clear_alarm(WsAlarmBook *self, const WsAlarm *known, gint64 time)
{
  if (known == NULL || !known->active)
    return;
  WsAlarm next = *known;
  next.active = FALSE;
  next.changed = time;
  put(self, &next, (WsAlarmChange){ .what = WS_ALARM_CLEARED }, time);
}

static void
raise_alarm(WsAlarmBook *self, const WsAlarm *alarm, gint64 time)
{
  const WsAlarm *known = find(self, alarm);
  gboolean worse = known != NULL && alarm->severity > known->severity;
  if (known != NULL && known->active && !worse)
    return;
  if (worse) {
    clear_alarm(self, known, time);
    known = find(self, alarm);
  }

  gboolean chatters = known != NULL && !worse && !known->acknowledged && time >= known->changed &&
                      time - known->changed < QUIET_TIME;
  WsAlarm next = *alarm;
  next.active = TRUE;
  next.acknowledged = FALSE;
  next.raised = chatters ? known->raised : time;
  next.changed = time;
  next.count = known != NULL ? known->count + 1 : 1;
  next.shelved_until = known != NULL && !worse ? known->shelved_until : 0;
  next.note = known != NULL ? known->note : NULL;
  put(self, &next,
      (WsAlarmChange){ .what = WS_ALARM_RAISED, .announce = !chatters && next.shelved_until == 0 },
      time);
}

void
ws_alarm_book_set(WsAlarmBook *self, const WsAlarm *alarm, gboolean active, gint64 time)
{
  if (active)
    raise_alarm(self, alarm, time);
  else
    clear_alarm(self, find(self, alarm), time);
}

/* A mode that cannot be read changes nothing. */
static gboolean
is_out_of_auto(const WsAlarmBook *self, const WsAlarm *place, const WsReading *reading)
{
  const WsPoint *mode = ws_reading_find(reading, "mode");
  if (mode == NULL || ws_reading_find(reading, "engine.speed") == NULL)
    return FALSE;
  if (mode->quality == WS_QUALITY_GOOD)
    return !g_str_equal(mode->text, "auto");
  const WsAlarm *known =
      find(self, &(WsAlarm){ place->site, place->address, .name = WS_ALARM_NOT_IN_AUTO });
  return known != NULL && known->active;
}

/* WsFault, which borrow their labels. */
static GArray *
list_shown(const WsAlarmBook *self, const WsAlarm *place, const WsReading *reading)
{
  GArray *shown = g_array_new(FALSE, FALSE, sizeof(WsFault));
  for (guint i = 0; i < reading->faults->len; i++) {
    if (g_array_index(reading->faults, WsFault, i).active)
      g_array_append_val(shown, g_array_index(reading->faults, WsFault, i));
  }
  gboolean explained = shown->len > 0;
  if (is_out_of_auto(self, place, reading))
    g_array_append_vals(shown, &(WsFault){ WS_ALARM_NOT_IN_AUTO, _("Not in AUTO") }, 1);

  if (!explained && reading->state == WS_STATE_SHUTDOWN)
    g_array_append_vals(
        shown,
        &(WsFault){ WS_ALARM_UNEXPLAINED, _("Shutdown, cause not given"), WS_SEVERITY_SHUTDOWN },
        1);
  else if (shown->len == 0 && reading->state == WS_STATE_ALARM)
    g_array_append_vals(shown, &(WsFault){ WS_ALARM_UNEXPLAINED, _("Alarm, cause not given") }, 1);
  return shown;
}

static gboolean
is_among(const GArray *faults, const char *name)
{
  for (guint i = 0; i < faults->len; i++) {
    if (g_str_equal(g_array_index(faults, WsFault, i).name, name))
      return TRUE;
  }
  return FALSE;
}

void
ws_alarm_book_follow(WsAlarmBook *self, const char *site, const char *controller,
                     const WsReading *reading)
{
  WsAlarm alarm = { (char *) site, reading->address, (char *) controller };
  g_autoptr(GArray) shown = list_shown(self, &alarm, reading);

  /* Backwards, since one that changes moves to the end or leaves. */
  const GPtrArray *known = find_place(self, &alarm);
  for (guint i = known != NULL ? known->len : 0; i-- > 0;) {
    if (!is_among(shown, ((WsAlarm *) known->pdata[i])->name))
      clear_alarm(self, known->pdata[i], reading->time);
  }
  for (guint i = 0; i < shown->len; i++) {
    const WsFault *fault = &g_array_index(shown, WsFault, i);
    alarm.name = (char *) fault->name;
    alarm.label = fault->label;
    alarm.severity = fault->severity;
    raise_alarm(self, &alarm, reading->time);
  }
}

/* What operators do */

/* One that came while it was shelved, and has gone again, is in the journal and not in the list. */
static void
unshelve(WsAlarmBook *self, WsAlarm next, gint64 time)
{
  next.shelved_until = 0;
  next.acknowledged = !next.active;
  if (next.active)
    next.raised = time;
  put(self, &next, (WsAlarmChange){ .what = WS_ALARM_UNSHELVED, .announce = next.active }, time);
}

static void
handle(WsAlarmBook *self, const WsAlarmOrder *order, const WsAlarm *seen, gint64 time)
{
  const WsAlarm *known = find(self, seen);
  if (known == NULL)
    return;
  WsAlarm next = order->action == WS_ALARM_WITHDRAW ? as_gone(known) : *known;
  if (order->note != NULL && *order->note != '\0')
    next.note = (char *) order->note;

  switch (order->action) {
  case WS_ALARM_ACKNOWLEDGE:
    next.acknowledged = TRUE;
    if (!known->acknowledged && known->shelved_until == 0 && known->raised == seen->raised)
      put(self, &next, (WsAlarmChange){ .what = WS_ALARM_ACKNOWLEDGED }, time);
    break;
  case WS_ALARM_SHELVE:
    next.shelved_until = time + CLAMP(order->span, G_TIME_SPAN_SECOND, WS_LONGEST_SHELVING);
    put(self, &next, (WsAlarmChange){ .what = WS_ALARM_SHELVED }, time);
    break;
  case WS_ALARM_UNSHELVE:
    if (known->shelved_until != 0)
      unshelve(self, next, time);
    break;
  case WS_ALARM_WITHDRAW:
    put(self, &next, (WsAlarmChange){ .what = WS_ALARM_WITHDRAWN }, time);
    break;
  }
}

void
ws_alarm_book_handle(WsAlarmBook *self, const WsAlarmOrder *order, gint64 time)
{
  for (guint i = 0; i < order->alarms->len; i++)
    handle(self, order, order->alarms->pdata[i], time);
}

void
ws_alarm_book_tick(WsAlarmBook *self, gint64 time)
{
  g_autoptr(GPtrArray) all = ws_alarm_book_list(self);
  for (guint i = 0; i < all->len; i++) {
    const WsAlarm *alarm = all->pdata[i];
    if (alarm->shelved_until != 0 && alarm->shelved_until <= time)
      unshelve(self, *alarm, time);
  }
}

/* What other programs do */

static gboolean
is_same(const WsAlarm *a, const WsAlarm *b)
{
  return ws_alarm_get_state(a) == ws_alarm_get_state(b) && a->active == b->active &&
         a->raised == b->raised && a->changed == b->changed &&
         a->shelved_until == b->shelved_until && g_str_equal(a->note, b->note) &&
         g_str_equal(a->site, b->site);
}

void
ws_alarm_book_adopt(WsAlarmBook *self, const GPtrArray *alarms, gboolean announce, gint64 time)
{
  g_autoptr(GHashTable) kept = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < alarms->len; i++) {
    const WsAlarm *alarm = alarms->pdata[i];
    const WsAlarm *known = find(self, alarm);
    gboolean is_new = (known == NULL || alarm->raised > known->raised) &&
                      ws_alarm_get_state(alarm) <= WS_ALARM_STATE_CLEARED;
    if (known == NULL || !is_same(known, alarm))
      put(self, alarm, (WsAlarmChange){ .announce = announce && is_new, .elsewhere = TRUE }, time);
    g_hash_table_add(kept, find(self, alarm));
  }

  g_autoptr(GPtrArray) all = ws_alarm_book_list(self);
  for (guint i = 0; i < all->len; i++) {
    WsAlarm gone = as_gone(all->pdata[i]);
    if (!g_hash_table_contains(kept, all->pdata[i]))
      put(self, &gone, (WsAlarmChange){ .elsewhere = TRUE }, time);
  }
}

void
ws_alarm_book_rename(WsAlarmBook *self, const char *site, const char *new_name, gint64 time)
{
  g_autoptr(GPtrArray) all = ws_alarm_book_list(self);
  for (guint i = 0; i < all->len; i++) {
    WsAlarm moved = *(WsAlarm *) all->pdata[i];
    WsAlarm gone = as_gone(&moved);
    if (g_ascii_strcasecmp(moved.site, site) != 0)
      continue;
    moved.site = (char *) new_name;
    put(self, &gone, (WsAlarmChange){ 0 }, time);
    put(self, &moved, (WsAlarmChange){ 0 }, time);
  }
}
