#include "forward/publisher.h"

#include "forward/alarm-topics.h"
#include "forward/controller-topics.h"
#include "forward/payloads.h"
#include "forward/spool.h"
#include "forward/topics.h"
#include "model/clock.h"

#include <glib/gi18n.h>

#define FIRST_RETRY WS_SEC
#define LONGEST_RETRY (30 * WS_SEC)
#define LIST_TIME (2 * WS_SEC)     /* for the alarm list to come, which has no mark at its end */
#define TIDYING_DELAY (2 * WS_SEC) /* a spool that is behind costs only doubles */
#define GATHERING_TIME                                                                             \
  (50 * WS_MSEC) /* so that a large fleet's readings are looked at in batches */
#define LEAVING_TIME (3 * WS_SEC)
#define ADOPTION_INTERVAL (5 * WS_SEC) /* for what programs that end at once have left */

typedef enum {
  TIMER_SEND,
  TIMER_READINGS,
  TIMER_RETRY,
  TIMER_LIST,
  TIMER_SAVE,
  TIMER_ADOPT,
  TIMER_LEAVING,
  N_TIMERS,
} Timer;

/* The first that has a problem is told. */
typedef enum {
  PROBLEM_BROKER,
  PROBLEM_SAVING,
  PROBLEM_DAMAGE,
  N_PROBLEMS,
} Problem;

struct WsPublisher {
  WsRecordSettings *settings;
  GMainContext *context;
  WsForwardTroubleFunc trouble;
  gpointer data;

  WsClock *clock;
  WsTimer *timers[N_TIMERS];
  WsSpool *spool;
  WsAlarmTopics *alarms;
  WsControllerTopics *controllers;
  char *status_topic;
  char *events_topic;
  gboolean readings_came; /* since they were last looked at */
  gboolean unsaved;       /* the spool has grown, and nothing is sent before it has been saved */

  WsMqttClient *client; /* NULL between attempts */
  gboolean connected;
  gboolean refused; /* a message was, and all is sent again after a pause */
  gboolean leaving;
  GTimeSpan retry_delay;
  int status_id; /* these two are 0 unless the broker's answer is awaited */
  int event_id;

  char *problems[N_PROBLEMS];
  char *told;
};

static void
tell_trouble(WsPublisher *self)
{
  const char *first = NULL;
  for (Problem i = 0; first == NULL && i < N_PROBLEMS; i++)
    first = self->problems[i];
  g_autofree char *problem =
      first != NULL && self->spool->dropped > 0
          /* Translators: a sentence on what is wrong with the broker comes first. */
          ? g_strdup_printf(_("%s So many alarm events are waiting that the oldest are being "
                              "dropped."),
                            first)
          : g_strdup(first);
  if (g_strcmp0(problem, self->told) == 0)
    return;
  g_free(self->told);
  self->told = g_steal_pointer(&problem);
  self->trouble("broker", self->told, self->data);
}

static void
set_problem(WsPublisher *self, Problem which, const char *problem)
{
  g_free(self->problems[which]);
  self->problems[which] = g_strdup(problem);
  tell_trouble(self);
}

static void
start_unless_running(WsPublisher *self, Timer timer, GTimeSpan delay)
{
  if (!ws_timer_is_running(self->timers[timer]))
    ws_timer_start(self->timers[timer], delay);
}

static void
save(gpointer data)
{
  WsPublisher *self = data;
  g_autoptr(GError) error = NULL;
  g_autofree char *problem = NULL;
  self->unsaved = FALSE;
  ws_timer_stop(self->timers[TIMER_SAVE]);
  if (!ws_spool_save(self->spool, &error)) {
    /* Translators: a sentence on a file that could not be saved follows. */
    problem = g_strdup_printf(_("Alarms that wait for the MQTT broker would not survive a restart. "
                                "%s"),
                              error->message);
    ws_timer_start(self->timers[TIMER_SAVE], LONGEST_RETRY);
  }
  set_problem(self, PROBLEM_SAVING, problem);
}

static void
publish_status(WsPublisher *self, const char *state)
{
  g_autofree char *payload = ws_payload_for_status(state, g_get_real_time());
  self->status_id = ws_mqtt_client_publish(
      self->client, &(WsMqttMessage){ self->status_topic, payload, 1, TRUE });
}

static gboolean
is_settled(const WsPublisher *self)
{
  return self->connected && !self->refused && self->status_id == 0 &&
         self->spool->events.length == 0 && ws_alarm_topics_are_settled(self->alarms);
}

/* Events go one at a time, so that they keep their order whatever is refused or lost. */
static void
send_alarms(gpointer data)
{
  WsPublisher *self = data;
  if (self->unsaved)
    save(self);
  if (!self->connected)
    return;

  const char *event = g_queue_peek_head(&self->spool->events);
  if (event != NULL && self->event_id == 0 && !self->refused)
    self->event_id =
        ws_mqtt_client_publish(self->client, &(WsMqttMessage){ self->events_topic, event, 1 });
  ws_alarm_topics_publish(self->alarms, self->client);

  if (is_settled(self)) {
    self->retry_delay = FIRST_RETRY;
    set_problem(self, PROBLEM_BROKER, NULL);
  }
}

static void
send_readings(gpointer data)
{
  WsPublisher *self = data;
  self->readings_came = FALSE;
  gint64 next = self->connected ? ws_controller_topics_publish(self->controllers, self->client) : 0;
  if (next != 0)
    ws_timer_start_at(self->timers[TIMER_READINGS], next);
}

static void
sweep(gpointer data)
{
  WsPublisher *self = data;
  ws_alarm_topics_sweep(self->alarms);
  start_unless_running(self, TIMER_SEND, 0);
}

/* The broker may have been restarted, and have forgotten everything. */
static void
start_afresh(gpointer data)
{
  WsPublisher *self = data;
  self->connected = TRUE;
  self->refused = FALSE;
  self->event_id = 0;
  publish_status(self, "online");
  ws_spool_adopt_orphans(self->spool);
  ws_alarm_topics_reset(self->alarms);
  ws_controller_topics_reset(self->controllers);
  if (!ws_timer_is_running(self->timers[TIMER_LIST]))
    ws_alarm_topics_sweep(self->alarms);
  start_unless_running(self, TIMER_SEND, 0);
  ws_timer_start(self->timers[TIMER_READINGS], 0);
}

static void
retry_later(WsPublisher *self, const char *problem)
{
  set_problem(self, PROBLEM_BROKER, problem);
  ws_timer_start(self->timers[TIMER_RETRY], self->retry_delay);
  self->retry_delay = MIN(2 * self->retry_delay, LONGEST_RETRY);
}

/* Where events were dropped, one takes their place that says how many. */
static void
confirm_event(WsPublisher *self)
{
  WsSpool *spool = self->spool;
  g_free(g_queue_pop_head(&spool->events));
  if (spool->dropped > 0) {
    g_queue_push_head(&spool->events, ws_payload_for_dropped(g_get_real_time(), spool->dropped));
    spool->dropped = 0;
    self->unsaved = TRUE;
  }
}

static void
on_answered(int id, const char *refusal, gpointer data)
{
  WsPublisher *self = data;
  if (id == self->status_id) {
    self->status_id = 0;
  } else if (id == self->event_id) {
    self->event_id = 0;
    if (refusal == NULL)
      confirm_event(self);
  } else if (!ws_alarm_topics_answer(self->alarms, id, refusal == NULL)) {
    return;
  }

  if (refusal != NULL && !self->refused) {
    self->refused = TRUE;
    retry_later(self, refusal);
  }
  start_unless_running(self, TIMER_SEND, 0);
  start_unless_running(self, TIMER_SAVE, TIDYING_DELAY);
}

static void
on_slow(const char *problem, gpointer data)
{
  set_problem(data, PROBLEM_BROKER, problem);
}

static void
on_failed(const char *problem, gpointer data)
{
  WsPublisher *self = data;
  ws_mqtt_client_free(g_steal_pointer(&self->client), FALSE);
  self->connected = FALSE;

  /* Some brokers hang up after a refusal, which says more and has set the pause going. */
  if (!self->refused)
    retry_later(self, problem);
  self->refused = FALSE;
}

static void
try_broker(gpointer data)
{
  static const WsMqttFuncs funcs = { start_afresh, on_answered, on_slow, on_failed };
  WsPublisher *self = data;
  if (self->leaving)
    return;
  if (self->connected) {
    start_afresh(self);
    return;
  }

  g_autoptr(GError) error = NULL;
  g_autofree char *lost = ws_payload_for_status("lost", 0);
  const WsMqttMessage will = { self->status_topic, lost, 1, TRUE };
  self->client = ws_mqtt_client_new(self->settings, self->spool->client_id, &will, self->context,
                                    &funcs, self, &error);
  if (self->client == NULL)
    retry_later(self, error->message);
}

static void
adopt(gpointer data)
{
  WsPublisher *self = data;
  ws_spool_adopt_orphans(self->spool);
  start_unless_running(self, TIMER_SEND, 0);
  ws_timer_start(self->timers[TIMER_ADOPT], ADOPTION_INTERVAL);
}

static void
only_wake(gpointer data)
{
}

WsPublisher *
ws_publisher_new(const WsRecordSettings *settings, GMainContext *context,
                 WsForwardTroubleFunc trouble, gpointer data)
{
  static const WsTimerFunc timer_funcs[N_TIMERS] = {
    [TIMER_SEND] = send_alarms,  [TIMER_READINGS] = send_readings,
    [TIMER_RETRY] = try_broker,  [TIMER_LIST] = sweep,
    [TIMER_SAVE] = save,         [TIMER_ADOPT] = adopt,
    [TIMER_LEAVING] = only_wake,
  };
  WsPublisher *self = g_new(WsPublisher, 1);
  *self = (WsPublisher){
    ws_record_settings_copy(settings), context, trouble, data, .clock = ws_clock_new(context),
    .retry_delay = FIRST_RETRY
  };
  for (Timer i = 0; i < N_TIMERS; i++)
    self->timers[i] = ws_timer_new(self->clock, timer_funcs[i], self);

  const WsBrokerSettings *broker = &self->settings->broker;
  g_autoptr(GError) damage = NULL;
  self->spool = ws_spool_open(&damage);
  self->alarms = ws_alarm_topics_new(broker->prefix, self->spool->alarm_topics);
  self->controllers = ws_controller_topics_new(broker, self->spool->name);
  self->status_topic = ws_topic_for_status(broker->prefix, self->spool->name);
  self->events_topic = ws_topic_for_events(broker->prefix);
  if (damage != NULL)
    set_problem(self, PROBLEM_DAMAGE, damage->message);

  /* Older events go first, and the client id is on the disk before it is used. */
  adopt(self);
  save(self);
  ws_publisher_expect_alarm_list(self);
  try_broker(self);
  return self;
}

gboolean
ws_publisher_fits(const WsPublisher *self, const WsRecordSettings *settings)
{
  return ws_record_settings_have_same_broker(self->settings, settings);
}

void
ws_publisher_expect_alarm_list(WsPublisher *self)
{
  ws_alarm_topics_forget(self->alarms);
  ws_timer_start(self->timers[TIMER_LIST], LIST_TIME);
}

void
ws_publisher_alarm(WsPublisher *self, gint64 time, const WsAlarmChange *change)
{
  ws_alarm_topics_set(self->alarms, change->alarm);
  if (change->what != NULL && !change->elsewhere)
    ws_spool_add_event(self->spool, ws_payload_for_event(time, change, self->spool->name));
  self->unsaved = TRUE;
  start_unless_running(self, TIMER_SEND, 0);
}

void
ws_publisher_reading(WsPublisher *self, const char *site, WsReading *reading)
{
  ws_controller_topics_set(self->controllers, site, reading);
  if (!self->readings_came)
    ws_timer_start(self->timers[TIMER_READINGS], GATHERING_TIME);
  self->readings_came = TRUE;
}

static gboolean
may_wait(const WsPublisher *self)
{
  return self->client != NULL && ws_timer_is_running(self->timers[TIMER_LEAVING]);
}

/* Returns whether the broker knows that we have stopped. If not, it is left to the will. */
static gboolean
take_leave(WsPublisher *self)
{
  self->leaving = TRUE;
  ws_controller_topics_stop(self->controllers);
  ws_timer_start(self->timers[TIMER_READINGS], 0);
  ws_timer_start(self->timers[TIMER_LEAVING], LEAVING_TIME);
  while (may_wait(self) && (ws_timer_is_running(self->timers[TIMER_READINGS]) ||
                            !(is_settled(self) || self->refused)))
    g_main_context_iteration(self->context, TRUE);
  if (!self->connected)
    return FALSE;

  publish_status(self, "stopped");
  ws_timer_start(self->timers[TIMER_LEAVING], LEAVING_TIME / 3);
  while (may_wait(self) && self->status_id != 0)
    g_main_context_iteration(self->context, TRUE);
  return self->status_id == 0;
}

void
ws_publisher_free(WsPublisher *self)
{
  if (self->unsaved)
    save(self);
  gboolean politely = take_leave(self);
  if (self->client != NULL)
    ws_mqtt_client_free(self->client, politely);
  if (self->unsaved || ws_timer_is_running(self->timers[TIMER_SAVE]))
    save(self);

  for (Timer i = 0; i < N_TIMERS; i++)
    ws_timer_free(self->timers[i]);
  for (Problem i = 0; i < N_PROBLEMS; i++)
    g_free(self->problems[i]);
  ws_clock_free(self->clock);
  ws_controller_topics_free(self->controllers);
  ws_alarm_topics_free(self->alarms);
  ws_spool_free(self->spool);
  ws_record_settings_free(self->settings);
  g_free(self->status_topic);
  g_free(self->events_topic);
  g_free(self->told);
  g_free(self);
}
