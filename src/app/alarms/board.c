#include "app/alarms/board.h"

#include <glib/gi18n.h>

enum {
  GATHER_MS = 150,
};

struct _WsAlarmBoard {
  GObject parent_instance;
  GHashTable *alarms;
  guint gathering;
};

G_DEFINE_FINAL_TYPE(WsAlarmBoard, ws_alarm_board, G_TYPE_OBJECT)

static guint changed_signal;

static void
on_gathered(gpointer data)
{
  WsAlarmBoard *self = data;
  self->gathering = 0;
  g_signal_emit(self, changed_signal, 0);
}

static void
tell_soon(WsAlarmBoard *self)
{
  if (self->gathering == 0)
    self->gathering = g_timeout_add_once(GATHER_MS, on_gathered, self);
}

void
ws_alarm_board_remove(WsAlarmBoard *self, const WsAlarm *alarm)
{
  g_autofree char *key = ws_alarm_dup_key(alarm);
  if (g_hash_table_remove(self->alarms, key))
    tell_soon(self);
}

void
ws_alarm_board_put(WsAlarmBoard *self, WsAlarm *alarm)
{
  if (ws_alarm_get_state(alarm) == WS_ALARM_STATE_NORMAL) {
    ws_alarm_board_remove(self, alarm);
    return;
  }
  g_hash_table_insert(self->alarms, ws_alarm_dup_key(alarm), ws_alarm_ref(alarm));
  tell_soon(self);
}

GHashTable *
ws_alarm_board_get_alarms(WsAlarmBoard *self)
{
  return self->alarms;
}

static void
count_alarm(gpointer key, gpointer value, gpointer data)
{
  const WsAlarm *alarm = value;
  WsAlarmCounts *counts = data;
  counts->in_state[ws_alarm_get_state(alarm)]++;
  counts->total++;
  if (ws_alarm_is_waiting(alarm)) {
    counts->waiting++;
    counts->waiting_shutdowns += alarm->severity == WS_SEVERITY_SHUTDOWN;
  }
}

WsAlarmCounts
ws_alarm_board_count(WsAlarmBoard *self)
{
  WsAlarmCounts counts = { 0 };
  g_hash_table_foreach(self->alarms, count_alarm, &counts);
  return counts;
}

char *
ws_alarm_counts_describe(const WsAlarmCounts *counts)
{
  guint waiting = counts->waiting;
  guint known = counts->in_state[WS_ALARM_STATE_ACKNOWLEDGED];
  guint shelved = counts->in_state[WS_ALARM_STATE_SHELVED];
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
  if (waiting > 0)
    g_ptr_array_add(
        parts,
        g_strdup_printf(ngettext("%u unacknowledged", "%u unacknowledged", waiting), waiting));
  if (known > 0)
    g_ptr_array_add(parts,
                    g_strdup_printf(ngettext("%u acknowledged", "%u acknowledged", known), known));
  if (shelved > 0)
    g_ptr_array_add(parts, g_strdup_printf(ngettext("%u shelved", "%u shelved", shelved), shelved));
  if (parts->len == 0)
    return g_strdup(_("No alarms listed"));
  g_ptr_array_add(parts, NULL);
  return g_strjoinv(", ", (char **) parts->pdata);
}

gboolean
ws_alarm_is_waiting(const WsAlarm *alarm)
{
  return ws_alarm_get_state(alarm) <= WS_ALARM_STATE_CLEARED;
}

int
ws_alarm_compare_gravity(const WsAlarm *a, const WsAlarm *b)
{
  if (a->severity != b->severity)
    return a->severity > b->severity ? -1 : 1;
  if (a->raised != b->raised)
    return a->raised > b->raised ? -1 : 1;
  int by_site = g_ascii_strcasecmp(a->site, b->site);
  if (by_site != 0)
    return by_site;
  if (a->address != b->address)
    return a->address < b->address ? -1 : 1;
  return strcmp(a->name, b->name);
}

char *
ws_alarm_describe(const WsAlarm *alarm)
{
  g_autofree char *place = ws_alarm_describe_place(alarm);
  /* Translators: a place, "Alarm" or "Shutdown", and the alarm's name. */
  return g_strdup_printf(_("%s: %s (%s)"), place, ws_severity_label(alarm->severity), alarm->label);
}

static void
finalize(GObject *object)
{
  WsAlarmBoard *self = WS_ALARM_BOARD(object);
  g_clear_handle_id(&self->gathering, g_source_remove);
  g_hash_table_unref(self->alarms);
  G_OBJECT_CLASS(ws_alarm_board_parent_class)->finalize(object);
}

static void
ws_alarm_board_class_init(WsAlarmBoardClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  changed_signal = g_signal_new("changed", WS_TYPE_ALARM_BOARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void
ws_alarm_board_init(WsAlarmBoard *self)
{
  self->alarms =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify) ws_alarm_unref);
}

WsAlarmBoard *
ws_alarm_board_new(void)
{
  return g_object_new(WS_TYPE_ALARM_BOARD, NULL);
}
