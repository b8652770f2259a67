#include "forward/trial.h"

#include "forward/mqtt-client.h"
#include "forward/payloads.h"
#include "forward/program.h"
#include "forward/spool.h"
#include "forward/topics.h"
#include "model/error.h"

#include <glib/gi18n.h>

typedef struct {
  WsMqttClient *client;
  char *topic;
  gboolean over;
  GError *error;
} Trial;

char *
ws_trial_run_program(const WsRecordSettings *settings, GCancellable *cancellable, GError **error)
{
  g_autoptr(WsAlarm) alarm =
      ws_alarm_new(&(WsAlarm){ .label = _("This is a test from Watchstand, and not an alarm.") });
  const WsProgramFacts facts = { g_get_real_time(), "test", alarm };
  if (!ws_program_run(&settings->program, &facts, cancellable, error))
    return NULL;
  return g_strdup(_("The program ran and ended with status 0. Check that its message arrived."));
}

static void
finish(const char *problem, gpointer data)
{
  Trial *trial = data;
  if (!trial->over && problem != NULL)
    trial->error = g_error_new_literal(WS_ERROR, WS_ERROR_FAILED, problem);
  trial->over = TRUE;
}

static void
on_connected(gpointer data)
{
  const Trial *trial = data;
  g_autofree char *payload = ws_payload_for_test(g_get_real_time());
  ws_mqtt_client_publish(trial->client, &(WsMqttMessage){ trial->topic, payload, 1 });
}

static void
on_answered(int id, const char *refusal, gpointer data)
{
  finish(refusal, data);
}

static gboolean
on_cancelled(GCancellable *cancellable, gpointer data)
{
  finish(_("The test was cancelled."), data);
  return G_SOURCE_REMOVE;
}

char *
ws_trial_reach_broker(const WsRecordSettings *settings, GCancellable *cancellable, GError **error)
{
  static const WsMqttFuncs funcs = { on_connected, on_answered, finish, finish };
  g_autoptr(GMainContext) context = g_main_context_new();
  g_autofree char *client_id = ws_spool_make_client_id();
  g_autofree char *topic = ws_topic_for_test(settings->broker.prefix);
  Trial trial = { .topic = topic };
  trial.client = ws_mqtt_client_new(settings, client_id, NULL, context, &funcs, &trial, error);
  if (trial.client == NULL)
    return NULL;

  g_autoptr(GSource) cancelling = g_cancellable_source_new(cancellable);
  g_source_set_callback(cancelling, G_SOURCE_FUNC(on_cancelled), &trial, NULL);
  g_source_attach(cancelling, context);
  while (!trial.over)
    g_main_context_iteration(context, TRUE);
  g_source_destroy(cancelling);
  ws_mqtt_client_free(trial.client, TRUE);

  if (trial.error != NULL) {
    g_propagate_error(error, trial.error);
    return NULL;
  }
  g_autofree char *name = ws_broker_settings_describe(&settings->broker);
  return g_strdup_printf(_("The broker %s took a message on “%s”."), name, topic);
}
