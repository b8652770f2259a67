#include "watch/engine.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/resource.h>

#include "line/port.h"
#include "line/tcp.h"
#include "watch/callout-logger.h"
#include "watch/mailbox.h"
#include "watch/recorder.h"
#include "watch/station.h"

/* For commands in hand to finish and sites to be logged off and hung up. */
#define LONGEST_GOODBYE (20 * WS_SEC)

/* Just below GTK's drawing, so that a flood of events cannot freeze the picture. */
#define EVENT_PRIORITY (G_PRIORITY_HIGH_IDLE + 30)

/* For a reading to reach a front end that has fallen behind. */
#define LONGEST_DELIVERY (15 * WS_SEC)

/* A call for the station, with copies of its arguments. */
typedef struct Call Call;
struct Call {
  void (*run)(WsEngine *engine, const Call *call);
  guint number;
  char *name;
  WsSite *site;
  WsConnection *connection;
  GPtrArray *controllers;
  guint address;
  char *command;
  char *value;
  gboolean confirmed;
  WsSettingsOrder settings;
  WsSiteList *list;
  WsRecordSettings *record_settings;
  WsEntry *entry;
  GPtrArray *alarms;
  GTimeSpan span;
};

struct WsEngine {
  GMainContext *context;
  GThread *thread;
  WsMailbox *calls;
  WsMailbox *events;

  /* The front end's. */
  WsEventFunc func;
  gpointer data;
  guint last_id;
  gboolean expires_readings;

  /* The engine thread's. */
  WsClock *clock;
  WsStation *station;
  WsRecorder *recorder;
  char *next_journal; /* waits for the sites of the last one to go */
  WsRecordFlags next_flags;
  GQueue deferred; /* Call: from the first connection that must wait for that */
  WsTimer *journal_due;
  WsCalloutLogger *logger;
  char *log_file;
  WsTimer *goodbye;
  gboolean stopping;
};

static void
call_free(gpointer data)
{
  Call *call = data;
  g_free(call->name);
  g_clear_pointer(&call->site, ws_site_free);
  g_clear_pointer(&call->connection, ws_connection_free);
  g_clear_pointer(&call->controllers, g_ptr_array_unref);
  g_free(call->command);
  g_free(call->value);
  g_clear_pointer(&call->settings.values, g_variant_unref);
  g_clear_pointer(&call->list, ws_site_list_free);
  g_clear_pointer(&call->record_settings, ws_record_settings_free);
  g_clear_pointer(&call->entry, ws_entry_free);
  g_clear_pointer(&call->alarms, g_ptr_array_unref);
  g_free(call);
}

static void
post(WsEngine *self, const Call *call)
{
  ws_mailbox_post(self->calls, g_memdup2(call, sizeof *call));
}

static void run_connect(WsEngine *self, const Call *call);

static void
deliver_call(gpointer item, gpointer data)
{
  WsEngine *self = data;
  const Call *call = item;
  if (self->deferred.length > 0 || (self->next_journal != NULL && call->run == run_connect)) {
    g_queue_push_tail(&self->deferred, item);
    return;
  }
  call->run(self, call);
  call_free(item);
}

static void
deliver_event(gpointer item, gpointer data)
{
  const WsEngine *self = data;
  WsEvent *event = item;
  if (self->expires_readings && event->kind == WS_EVENT_READING &&
      ws_reading_is_live(event->reading) &&
      g_get_monotonic_time() - event->reading->read_at > LONGEST_DELIVERY) {
    g_autoptr(WsReading) late = event->reading;
    event->reading = ws_reading_copy_stale(
        late, g_get_real_time(), _("This computer is too busy to show the readings as they come."));
  }
  self->func(event, self->data);
  ws_event_free(event);
}

/* Trouble that comes as the engine ends, such as an unsent mail, has no front end left. */
static void
drop_event(gpointer item)
{
  const WsEvent *event = item;
  if (event->kind == WS_EVENT_TROUBLE && event->error != NULL)
    g_printerr("%s: %s\n", program_invocation_short_name, event->error->message);
  ws_event_free(item);
}

static void
pass_on(WsEvent *event, gpointer data)
{
  WsEngine *self = data;
  if (event->kind == WS_EVENT_ORDER && self->station != NULL)
    ws_station_release_order(self->station, event->site, event->command_id);
  ws_mailbox_post(self->events, event);
}

static void
on_log_failed(const WsEvent *event, gpointer data)
{
  pass_on(ws_event_copy(event), data);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  WsEngine *self = data;
  ws_recorder_follow(self->recorder, event);
  if (event->kind == WS_EVENT_CALLOUT && self->log_file != NULL)
    ws_callout_logger_append(self->logger, self->log_file, event->callout);
}

/* So that no site's records go into the journal of another list, such as the demo's. */
static void
change_journal_if_due(WsEngine *self)
{
  while (self->next_journal != NULL &&
         (!ws_station_has_sites(self->station) || !ws_timer_is_running(self->journal_due))) {
    g_autofree char *path = g_steal_pointer(&self->next_journal);
    ws_recorder_record(self->recorder, path, self->next_flags);
    GQueue due = self->deferred;
    g_queue_init(&self->deferred);
    for (Call *call; (call = g_queue_pop_head(&due)) != NULL;)
      deliver_call(call, self);
  }
}

static WsLine *
open_line(const WsConnection *connection, WsClock *clock, gpointer data, GError **error)
{
  if (connection->method == WS_METHOD_TCP)
    return ws_tcp_open(connection->host, connection->tcp_port, clock);
  WsPortSettings settings = ws_connection_get_port_settings(connection);
  return ws_port_open(connection->port, &settings, clock, error);
}

static void
only_wake(gpointer data)
{
}

static gboolean
has_stopped(const WsEngine *self)
{
  return self->stopping &&
         (ws_station_is_idle(self->station) || !ws_timer_is_running(self->goodbye));
}

static gpointer
run_thread(gpointer data)
{
  WsEngine *self = data;
  g_main_context_push_thread_default(self->context);
  self->clock = ws_clock_new(self->context);
  self->goodbye = ws_timer_new(self->clock, only_wake, NULL);
  self->journal_due = ws_timer_new(self->clock, only_wake, NULL);
  self->logger = ws_callout_logger_new(on_log_failed, self);
  self->recorder = ws_recorder_new(self->clock, pass_on, self);
  self->station = ws_station_new(&(WsHost){ self->clock, open_line, on_event, self, TRUE });

  while (!has_stopped(self)) {
    g_main_context_iteration(self->context, TRUE);
    change_journal_if_due(self);
  }

  g_clear_pointer(&self->station, ws_station_free);
  while (g_main_context_iteration(self->context, FALSE))
    ; /* lets cancelled connections free what they hold */
  ws_recorder_free(self->recorder);
  ws_callout_logger_free(self->logger);
  g_free(self->next_journal);
  g_free(self->log_file);
  ws_timer_free(self->goodbye);
  ws_timer_free(self->journal_due);
  g_queue_clear_full(&self->deferred, call_free);
  ws_clock_free(self->clock);
  g_main_context_pop_thread_default(self->context);
  return NULL;
}

/* Each site on TCP takes a descriptor, and the usual soft limit is 1024. */
static void
raise_descriptor_limit(void)
{
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
    return;
  limit.rlim_cur = MAX(limit.rlim_cur, MIN(limit.rlim_max, (rlim_t) 2 * WS_MAX_SITES));
  setrlimit(RLIMIT_NOFILE, &limit);
}

WsEngine *
ws_engine_new(WsEventFunc func, gpointer data)
{
  raise_descriptor_limit();
  WsEngine *self = g_new0(WsEngine, 1);
  self->func = func;
  self->data = data;
  self->context = g_main_context_new();
  self->calls = ws_mailbox_new(self->context, deliver_call, self, call_free);
  self->events =
      ws_mailbox_new(g_main_context_get_thread_default(), deliver_event, self, drop_event);
  ws_mailbox_set_priority(self->events, EVENT_PRIORITY);
  self->thread = g_thread_new("engine", run_thread, self);
  return self;
}

static void
run_stop(WsEngine *self, const Call *call)
{
  self->stopping = TRUE;
  ws_timer_start(self->goodbye, LONGEST_GOODBYE);
  ws_station_disconnect_all(self->station);
}

void
ws_engine_free(WsEngine *self)
{
  post(self, &(Call){ run_stop });
  g_thread_join(self->thread);
  ws_mailbox_free(self->calls);
  ws_mailbox_free(self->events);
  g_main_context_unref(self->context);
  g_free(self);
}

void
ws_engine_expire_late_readings(WsEngine *self)
{
  self->expires_readings = TRUE;
}

static void
run_set_access(WsEngine *self, const Call *call)
{
  ws_station_set_access(self->station, (WsAccess) call->number);
  ws_recorder_set_access(self->recorder, (WsAccess) call->number);
}

void
ws_engine_set_access(WsEngine *self, WsAccess access)
{
  post(self, &(Call){ run_set_access, access });
}

static void
run_set_trace(WsEngine *self, const Call *call)
{
  ws_station_set_trace(self->station, call->number != 0);
}

void
ws_engine_set_trace(WsEngine *self, gboolean enabled)
{
  post(self, &(Call){ run_set_trace, enabled != FALSE });
}

static void
run_connect(WsEngine *self, const Call *call)
{
  ws_station_connect(self->station, call->site, call->connection, (WsConnectFlags) call->number);
}

void
ws_engine_connect(WsEngine *self, const WsSite *site, const WsConnection *connection,
                  WsConnectFlags flags)
{
  post(self, &(Call){ run_connect, flags, .site = ws_site_copy(site),
                      .connection = ws_connection_copy(connection) });
}

static void
run_disconnect(WsEngine *self, const Call *call)
{
  ws_station_disconnect(self->station, call->name);
}

void
ws_engine_disconnect(WsEngine *self, const char *site)
{
  post(self, &(Call){ run_disconnect, .name = g_strdup(site) });
}

static void
run_set_controllers(WsEngine *self, const Call *call)
{
  ws_station_set_controllers(self->station, call->name, call->controllers);
}

void
ws_engine_set_controllers(WsEngine *self, const char *site, const GPtrArray *controllers)
{
  post(self, &(Call){ run_set_controllers, .name = g_strdup(site),
                      .controllers = ws_controllers_copy(controllers) });
}

static void
run_set_focus(WsEngine *self, const Call *call)
{
  ws_station_set_focus(self->station, call->name, call->address);
}

void
ws_engine_set_focus(WsEngine *self, const char *site, guint address)
{
  post(self, &(Call){ run_set_focus, .name = g_strdup(site), .address = address });
}

static void
run_command(WsEngine *self, const Call *call)
{
  WsOrder order = { call->name, call->address, call->command, call->value, call->confirmed };
  ws_station_command(self->station, call->number, &order);
}

guint
ws_engine_command(WsEngine *self, const WsOrder *order)
{
  post(self, &(Call){ run_command, ++self->last_id, g_strdup(order->site),
                      .address = order->address, .command = g_strdup(order->command),
                      .value = g_strdup(order->value), .confirmed = order->confirmed });
  return self->last_id;
}

static void
run_configure(WsEngine *self, const Call *call)
{
  ws_station_configure(self->station, call->number, call->name, &call->settings);
}

guint
ws_engine_configure(WsEngine *self, const char *site, const WsSettingsOrder *order)
{
  if (order->values != NULL)
    g_variant_ref_sink(order->values);
  post(self, &(Call){ run_configure, ++self->last_id, g_strdup(site), .settings = *order });
  return self->last_id;
}

static void
run_answer(WsEngine *self, const Call *call)
{
  if (call->list != NULL) {
    g_free(self->log_file);
    self->log_file = call->number != 0 ? g_strdup(call->list->auto_answer.log_file) : NULL;
  }
  ws_station_answer(self->station, call->list);
}

void
ws_engine_answer(WsEngine *self, const WsSiteList *list, WsAnswerFlags flags)
{
  post(self, &(Call){ run_answer, (flags & WS_ANSWER_NO_LOG) == 0,
                      .list = list != NULL ? ws_site_list_copy(list) : NULL });
}

static void
run_stay_connected(WsEngine *self, const Call *call)
{
  ws_station_stay_connected(self->station, call->name);
}

void
ws_engine_stay_connected(WsEngine *self, const char *site)
{
  post(self, &(Call){ run_stay_connected, .name = g_strdup(site) });
}

static void
run_diagnose(WsEngine *self, const Call *call)
{
  ws_station_diagnose(self->station, call->number, call->site, call->connection);
}

guint
ws_engine_diagnose(WsEngine *self, const WsSite *site, const WsConnection *connection)
{
  post(self, &(Call){ run_diagnose, ++self->last_id, .site = ws_site_copy(site),
                      .connection = ws_connection_copy(connection) });
  return self->last_id;
}

static void
run_cancel_diagnosis(WsEngine *self, const Call *call)
{
  ws_station_cancel_diagnosis(self->station, call->number);
}

void
ws_engine_cancel_diagnosis(WsEngine *self, guint id)
{
  post(self, &(Call){ run_cancel_diagnosis, id });
}

static void
run_record(WsEngine *self, const Call *call)
{
  g_free(self->next_journal);
  self->next_journal = g_strdup(call->name);
  self->next_flags = (WsRecordFlags) call->number;
  ws_timer_start(self->journal_due, LONGEST_GOODBYE);
}

void
ws_engine_record(WsEngine *self, const char *path, WsRecordFlags flags)
{
  post(self, &(Call){ run_record, flags, g_strdup(path) });
}

static void
run_set_record_settings(WsEngine *self, const Call *call)
{
  ws_recorder_set_settings(self->recorder, call->record_settings);
}

void
ws_engine_set_record_settings(WsEngine *self, const WsRecordSettings *settings)
{
  post(self,
       &(Call){ run_set_record_settings, .record_settings = ws_record_settings_copy(settings) });
}

static void
run_note(WsEngine *self, const Call *call)
{
  ws_recorder_note(self->recorder, call->entry);
}

void
ws_engine_note(WsEngine *self, const WsEntry *entry)
{
  post(self, &(Call){ run_note, .entry = ws_entry_copy(entry) });
}

static void
run_handle_alarms(WsEngine *self, const Call *call)
{
  WsAlarmOrder order = { (WsAlarmAction) call->number, call->alarms, call->value, call->span };
  ws_recorder_handle_alarms(self->recorder, &order);
}

void
ws_engine_handle_alarms(WsEngine *self, const WsAlarmOrder *order)
{
  GPtrArray *alarms = g_ptr_array_new_with_free_func((GDestroyNotify) ws_alarm_unref);
  for (guint i = 0; i < order->alarms->len; i++)
    g_ptr_array_add(alarms, ws_alarm_ref(order->alarms->pdata[i]));
  post(self, &(Call){ run_handle_alarms, order->action, .value = g_strdup(order->note),
                      .alarms = alarms, .span = order->span });
}

static void
run_rename_site(WsEngine *self, const Call *call)
{
  ws_recorder_rename_site(self->recorder, call->name, call->value);
}

void
ws_engine_rename_site(WsEngine *self, const char *site, const char *new_name)
{
  post(self, &(Call){ run_rename_site, .name = g_strdup(site), .value = g_strdup(new_name) });
}
