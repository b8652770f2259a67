#include "forward/alarm-topics.h"

#include "forward/payloads.h"
#include "forward/topics.h"

/* Fewer than brokers let a client have under way, so that an event never queues behind them. */
enum {
  UNANSWERED_AT_ONCE = 8,
};

struct WsAlarmTopics {
  const char *prefix;
  GHashTable *retained;
  GHashTable *alarms;     /* WsAlarm by topic */
  GHashTable *topics;     /* by the alarm's key, which outlasts a change in the case of a name */
  GHashTable *waiting;    /* a set of topics */
  GHashTable *unanswered; /* topics by the id of their message */
};

WsAlarmTopics *
ws_alarm_topics_new(const char *prefix, GHashTable *retained)
{
  WsAlarmTopics *self = g_new(WsAlarmTopics, 1);
  *self = (WsAlarmTopics){
    prefix,
    retained,
    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify) ws_alarm_unref),
    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    g_hash_table_new_full(NULL, NULL, NULL, g_free),
  };
  return self;
}

void
ws_alarm_topics_free(WsAlarmTopics *self)
{
  g_hash_table_unref(self->unanswered);
  g_hash_table_unref(self->waiting);
  g_hash_table_unref(self->topics);
  g_hash_table_unref(self->alarms);
  g_free(self);
}

static void
mark(WsAlarmTopics *self, const char *topic)
{
  g_hash_table_add(self->retained, g_strdup(topic));
  g_hash_table_add(self->waiting, g_strdup(topic));
}

void
ws_alarm_topics_set(WsAlarmTopics *self, WsAlarm *alarm)
{
  g_autofree char *key = ws_alarm_dup_key(alarm);
  g_autofree char *topic = ws_topic_for_alarm(self->prefix, alarm);
  const char *old_topic = g_hash_table_lookup(self->topics, key);
  if (old_topic != NULL) {
    mark(self, old_topic);
    g_hash_table_remove(self->alarms, old_topic);
    g_hash_table_remove(self->topics, key);
  }
  mark(self, topic);
  if (ws_alarm_get_state(alarm) != WS_ALARM_STATE_NORMAL) {
    g_hash_table_insert(self->alarms, g_strdup(topic), ws_alarm_ref(alarm));
    g_hash_table_insert(self->topics, g_steal_pointer(&key), g_steal_pointer(&topic));
  }
}

void
ws_alarm_topics_forget(WsAlarmTopics *self)
{
  g_hash_table_remove_all(self->unanswered);
  g_hash_table_remove_all(self->waiting);
  g_hash_table_remove_all(self->topics);
  g_hash_table_remove_all(self->alarms);
}

void
ws_alarm_topics_sweep(WsAlarmTopics *self)
{
  g_autoptr(GList) topics = g_hash_table_get_keys(self->retained);
  for (GList *item = topics; item != NULL; item = item->next) {
    if (!g_hash_table_contains(self->alarms, item->data))
      g_hash_table_add(self->waiting, g_strdup(item->data));
  }
}

void
ws_alarm_topics_reset(WsAlarmTopics *self)
{
  g_autoptr(GList) topics =
      g_list_concat(g_hash_table_get_keys(self->alarms), g_hash_table_get_values(self->unanswered));
  for (GList *item = topics; item != NULL; item = item->next)
    mark(self, item->data);
  g_hash_table_remove_all(self->unanswered);
}

void
ws_alarm_topics_publish(WsAlarmTopics *self, WsMqttClient *client)
{
  GHashTableIter iter;
  gpointer topic = NULL;
  g_hash_table_iter_init(&iter, self->waiting);
  while (g_hash_table_size(self->unanswered) < UNANSWERED_AT_ONCE &&
         g_hash_table_iter_next(&iter, &topic, NULL)) {
    const WsAlarm *alarm = g_hash_table_lookup(self->alarms, topic);
    g_autofree char *payload = alarm != NULL ? ws_payload_for_alarm(alarm) : g_strdup("");
    int id = ws_mqtt_client_publish(client, &(WsMqttMessage){ topic, payload, 1, TRUE });
    if (id == 0)
      return;
    g_hash_table_iter_steal(&iter);
    g_hash_table_insert(self->unanswered, GINT_TO_POINTER(id), topic);
  }
}

static gboolean
is_topic(gpointer id, gpointer topic, gpointer wanted)
{
  return g_str_equal(topic, wanted);
}

gboolean
ws_alarm_topics_answer(WsAlarmTopics *self, int id, gboolean taken)
{
  g_autofree char *topic = NULL;
  if (!g_hash_table_steal_extended(self->unanswered, GINT_TO_POINTER(id), NULL,
                                   (gpointer *) &topic))
    return FALSE;
  if (g_hash_table_contains(self->alarms, topic) || g_hash_table_contains(self->waiting, topic) ||
      g_hash_table_find(self->unanswered, is_topic, topic) != NULL)
    return TRUE;

  /* A topic under an earlier prefix may be closed to us for good. */
  g_autofree char *ours = g_strconcat(self->prefix, "/alarms/", NULL);
  if (taken || !g_str_has_prefix(topic, ours))
    g_hash_table_remove(self->retained, topic);
  return TRUE;
}

gboolean
ws_alarm_topics_are_settled(const WsAlarmTopics *self)
{
  return g_hash_table_size(self->waiting) + g_hash_table_size(self->unanswered) == 0;
}
