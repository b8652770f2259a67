#include "forward/controller-topics.h"

#include "forward/payloads.h"
#include "forward/topics.h"

#include <glib/gi18n.h>

enum {
  /* What is live is published again this often, though it has not changed, and holds for three
   * such periods. So it runs out by itself after a crash. */
  REFRESH_SECONDS = 30,
  PERIODS_VALID = 3,

  /* Bounds what piles up in memory if the network stalls. */
  MESSAGES_AT_ONCE = 1000,
};

#define PAUSE (50 * G_TIME_SPAN_MILLISECOND)

typedef struct {
  char *site;
  WsReading *latest;
  WsReading *published; /* NULL if none has been */
  gint64 published_at;  /* monotonic, as is the next */
  gint64 refreshed_at;  /* 0 if all of it is to be published */
} Controller;

struct WsControllerTopics {
  const WsBrokerSettings *broker;
  const char *publisher;
  GHashTable *controllers; /* by address and site */
  GHashTable *waiting;     /* a set: those whose latest reading is not out */
};

/* One controller's turn. */
typedef struct {
  WsMqttClient *client;
  gint64 valid_until; /* UTC; 0 if it is not live */
  guint count;
} Turn;

static void
free_controller(gpointer data)
{
  Controller *controller = data;
  g_clear_pointer(&controller->latest, ws_reading_unref);
  g_clear_pointer(&controller->published, ws_reading_unref);
  g_free(controller->site);
  g_free(controller);
}

WsControllerTopics *
ws_controller_topics_new(const WsBrokerSettings *broker, const char *publisher)
{
  WsControllerTopics *self = g_new(WsControllerTopics, 1);
  *self = (WsControllerTopics){
    broker,
    publisher,
    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_controller),
    g_hash_table_new(NULL, NULL),
  };
  return self;
}

void
ws_controller_topics_free(WsControllerTopics *self)
{
  g_hash_table_unref(self->waiting);
  g_hash_table_unref(self->controllers);
  g_free(self);
}

/* Takes over `reading`. */
static void
set_latest(WsControllerTopics *self, Controller *controller, WsReading *reading)
{
  g_clear_pointer(&controller->latest, ws_reading_unref);
  controller->latest = reading;
  g_hash_table_add(self->waiting, controller);
}

void
ws_controller_topics_set(WsControllerTopics *self, const char *site, WsReading *reading)
{
  g_autofree char *key = g_strdup_printf("%u %s", reading->address, site);
  Controller *controller = g_hash_table_lookup(self->controllers, key);
  if (controller == NULL) {
    controller = g_new0(Controller, 1);
    controller->site = g_strdup(site);
    g_hash_table_insert(self->controllers, g_steal_pointer(&key), controller);
  }
  set_latest(self, controller, ws_reading_ref(reading));
}

void
ws_controller_topics_reset(WsControllerTopics *self)
{
  g_autoptr(GList) controllers = g_hash_table_get_values(self->controllers);
  for (GList *item = controllers; item != NULL; item = item->next) {
    Controller *controller = item->data;
    controller->refreshed_at = 0;
    g_hash_table_add(self->waiting, controller);
  }
}

void
ws_controller_topics_stop(WsControllerTopics *self)
{
  g_autoptr(GList) controllers = g_hash_table_get_values(self->controllers);
  for (GList *item = controllers; item != NULL; item = item->next) {
    Controller *controller = item->data;
    if (ws_reading_is_live(controller->latest))
      set_latest(self, controller,
                 ws_reading_copy_stale(controller->latest, g_get_real_time(),
                                       _("Watchstand has stopped publishing.")));
    controller->published_at = 0;
  }
}

/* Takes over `topic` and `payload`. */
static void
retain(Turn *turn, char *topic, char *payload)
{
  gint64 seconds = (turn->valid_until - g_get_real_time()) / G_TIME_SPAN_SECOND;
  guint expiry = turn->valid_until != 0 ? (guint) CLAMP(seconds, 1, G_MAXINT) : 0;
  ws_mqtt_client_publish(turn->client, &(WsMqttMessage){ topic, payload, 0, TRUE, expiry });
  turn->count++;
  g_free(topic);
  g_free(payload);
}

static gboolean
is_same_point(const WsPoint *a, const WsPoint *b)
{
  return b != NULL && a->quality == b->quality && a->number == b->number &&
         g_strcmp0(a->text, b->text) == 0 && g_strcmp0(a->unit, b->unit) == 0;
}

/* Publishes what differs from `known`, which may be NULL. */
static void
publish_changes(WsControllerTopics *self, const Controller *controller, const WsReading *known,
                Turn *turn)
{
  const char *prefix = self->broker->prefix;
  const WsReading *reading = controller->latest;
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    if (!is_same_point(point, ws_reading_find(known, point->name)))
      retain(turn, ws_topic_for_point(prefix, controller->site, reading->address, point->name),
             ws_payload_for_point(point, turn->valid_until, self->publisher));
  }

  const GArray *old_points = controller->published != NULL ? controller->published->points : NULL;
  for (guint i = 0; old_points != NULL && i < old_points->len; i++) {
    const char *name = g_array_index(old_points, WsPoint, i).name;
    if (ws_reading_find(reading, name) == NULL)
      retain(turn, ws_topic_for_point(prefix, controller->site, reading->address, name),
             g_strdup(""));
  }

  if (known == NULL || known->state != reading->state ||
      g_strcmp0(known->problem, reading->problem) != 0)
    retain(turn, ws_topic_for_state(prefix, controller->site, reading->address),
           ws_payload_for_state(controller->site, reading, turn->valid_until, self->publisher));
}

/* Returns how many messages that took. */
static guint
publish_controller(WsControllerTopics *self, Controller *controller, WsMqttClient *client,
                   gint64 now)
{
  GTimeSpan period = MAX(self->broker->interval_seconds, REFRESH_SECONDS) * G_TIME_SPAN_SECOND;
  gboolean live = ws_reading_is_live(controller->latest);
  gboolean whole = controller->refreshed_at == 0 ||
                   live != ws_reading_is_live(controller->published) ||
                   (live && now - controller->refreshed_at >= period);
  Turn turn = { client, live ? controller->latest->time + PERIODS_VALID * period : 0 };
  publish_changes(self, controller, whole ? NULL : controller->published, &turn);

  g_clear_pointer(&controller->published, ws_reading_unref);
  controller->published = ws_reading_ref(controller->latest);
  if (whole)
    controller->refreshed_at = now;
  if (turn.count > 0)
    controller->published_at = now;
  return turn.count;
}

/* That values have gone stale does not wait for the interval. */
static gint64
get_due_time(const WsControllerTopics *self, const Controller *controller)
{
  if (controller->refreshed_at == 0 || controller->published_at == 0 ||
      (ws_reading_is_live(controller->published) && !ws_reading_is_live(controller->latest)))
    return 0;
  return controller->published_at + self->broker->interval_seconds * G_TIME_SPAN_SECOND;
}

gint64
ws_controller_topics_publish(WsControllerTopics *self, WsMqttClient *client)
{
  gint64 now = g_get_monotonic_time();
  gint64 next = G_MAXINT64;
  guint count = ws_mqtt_client_is_busy(client) ? MESSAGES_AT_ONCE : 0;
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, self->waiting);
  for (gpointer controller; g_hash_table_iter_next(&iter, &controller, NULL);) {
    gint64 due = get_due_time(self, controller);
    if (due <= now && count < MESSAGES_AT_ONCE) {
      count += publish_controller(self, controller, client, now);
      g_hash_table_iter_remove(&iter);
    } else {
      next = MIN(next, MAX(due, now + PAUSE));
    }
  }
  return next != G_MAXINT64 ? next : 0;
}
