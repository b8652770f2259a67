#include "app/alarms/lineup.h"

struct WsLineup {
  GListStore *store;
  GPtrArray *order;  /* the store's items, which it is slow to look up */
  GHashTable *items; /* by their alarms' keys; this one owns them */
};

G_DEFINE_FINAL_TYPE(WsAlarmItem, ws_alarm_item, G_TYPE_OBJECT)

static void
finalize_item(GObject *object)
{
  ws_alarm_unref(WS_ALARM_ITEM(object)->alarm);
  G_OBJECT_CLASS(ws_alarm_item_parent_class)->finalize(object);
}

static void
ws_alarm_item_class_init(WsAlarmItemClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize_item;
}

static void
ws_alarm_item_init(WsAlarmItem *self)
{
  self->late = TRUE;
}

WsLineup *
ws_lineup_new(void)
{
  WsLineup *self = g_new(WsLineup, 1);
  *self = (WsLineup){ g_list_store_new(WS_TYPE_ALARM_ITEM), g_ptr_array_new(),
                      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref) };
  return self;
}

void
ws_lineup_free(WsLineup *self)
{
  g_object_unref(self->store);
  g_ptr_array_unref(self->order);
  g_hash_table_unref(self->items);
  g_free(self);
}

GListModel *
ws_lineup_get_model(WsLineup *self)
{
  return G_LIST_MODEL(self->store);
}

static int
compare(gconstpointer first, gconstpointer second)
{
  const WsAlarm *a = (*(WsAlarmItem *const *) first)->alarm;
  const WsAlarm *b = (*(WsAlarmItem *const *) second)->alarm;
  int by_state = (int) ws_alarm_get_state(a) - (int) ws_alarm_get_state(b);
  return by_state != 0 ? by_state : ws_alarm_compare_gravity(a, b);
}

static void
update_item(gpointer key, gpointer value, gpointer alarms)
{
  WsAlarmItem *item = value;
  WsAlarm *alarm = g_hash_table_lookup(alarms, key);
  item->gone = alarm == NULL;
  if (alarm == NULL || alarm == item->alarm)
    return;
  item->late |= alarm->raised != item->alarm->raised;
  ws_alarm_unref(item->alarm);
  item->alarm = ws_alarm_ref(alarm);
}

void
ws_lineup_update(WsLineup *self, WsAlarmBoard *board)
{
  GHashTable *alarms = ws_alarm_board_get_alarms(board);
  g_hash_table_foreach(self->items, update_item, alarms);

  g_autoptr(GPtrArray) added = g_ptr_array_new();
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, alarms);
  for (gpointer key, alarm; g_hash_table_iter_next(&iter, &key, &alarm);) {
    if (g_hash_table_contains(self->items, key))
      continue;
    WsAlarmItem *item = g_object_new(WS_TYPE_ALARM_ITEM, NULL);
    item->alarm = ws_alarm_ref(alarm);
    g_hash_table_insert(self->items, g_strdup(key), item);
    g_ptr_array_add(added, item);
  }
  if (added->len == 0)
    return;
  guint end = self->order->len;
  g_ptr_array_sort(added, compare);
  g_ptr_array_extend(self->order, added, NULL, NULL);
  g_list_store_splice(self->store, end, 0, added->pdata, added->len);
}

static gboolean
is_gone(gpointer key, gpointer item, gpointer data)
{
  return ((WsAlarmItem *) item)->gone;
}

/* In one splice, across which GTK keeps the selection; and only of the stretch that differs. */
static void
rearrange(WsLineup *self, GPtrArray *order)
{
  g_autoptr(GPtrArray) old = self->order;
  self->order = order;
  guint most = MIN(old->len, order->len);
  guint head = 0;
  guint tail = 0;
  while (head < most && old->pdata[head] == order->pdata[head])
    head++;
  while (head + tail < most &&
         old->pdata[old->len - 1 - tail] == order->pdata[order->len - 1 - tail])
    tail++;
  guint removed = old->len - head - tail;
  guint added = order->len - head - tail;
  if (removed > 0 || added > 0)
    g_list_store_splice(self->store, head, removed, added > 0 ? &order->pdata[head] : NULL, added);
}

void
ws_lineup_sort(WsLineup *self)
{
  GPtrArray *order = g_ptr_array_sized_new(self->order->len);
  for (guint i = 0; i < self->order->len; i++) {
    WsAlarmItem *item = self->order->pdata[i];
    item->late = FALSE;
    if (!item->gone)
      g_ptr_array_add(order, item);
  }
  g_ptr_array_sort(order, compare);
  rearrange(self, order);
  g_hash_table_foreach_remove(self->items, is_gone, NULL);
}

gboolean
ws_lineup_is_sorted(const WsLineup *self)
{
  gpointer *items = self->order->pdata;
  for (guint i = 0; i < self->order->len; i++) {
    if (((WsAlarmItem *) items[i])->gone || (i > 0 && compare(&items[i - 1], &items[i]) > 0))
      return FALSE;
  }
  return TRUE;
}

guint
ws_lineup_count_late(const WsLineup *self)
{
  guint count = 0;
  for (guint i = 0; i < self->order->len; i++) {
    const WsAlarmItem *item = self->order->pdata[i];
    count += item->late && !item->gone && ws_alarm_is_waiting(item->alarm);
  }
  return count;
}
