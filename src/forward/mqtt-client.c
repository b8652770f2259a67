#include "forward/mqtt-client.h"

#include "forward/mqtt-problems.h"

#include <errno.h>
#include <glib/gi18n.h>

enum {
  KEEP_ALIVE_SECONDS = 30,
};

#define PATIENCE (10 * G_TIME_SPAN_SECOND)
#define TICK G_TIME_SPAN_SECOND

/* The library looks the name up and opens the socket in one call, which can block for minutes and
 * cannot be cancelled. So a thread *dials*, with a reference to the client, and may outlive its
 * owner. Until `dialling` is clear, `handle` and `failure` are that thread's. */
struct WsMqttClient {
  GSource source;
  const WsMosquitto *library;
  const WsMqttFuncs *funcs;
  gpointer data;
  WsRecordSettings *settings;
  char *client_id;
  WsMqttMessage will;
  int protocol;

  gint dialling;
  struct mosquitto *handle;
  WsMqttFailure failure;

  gint64 slow_at; /* 0 once that has been told */
  gpointer socket_tag;
  GIOCondition awaited;
  guint packets; /* counts those that reach a callback */
};

typedef struct {
  WsMqttClient *client;
  GMainContext *context;
} Dial;

static void
on_log(struct mosquitto *handle, void *data, int level, const char *text)
{
  WsMqttClient *self = data;
  if (level == MOSQ_LOG_ERR && !self->failure.connected)
    g_string_append_printf(self->failure.log, "%s\n", text);
}

static void
on_connack(struct mosquitto *handle, void *data, int code)
{
  WsMqttClient *self = data;
  self->packets++;
  self->failure.refusal = code;
  if (code != 0 || self->failure.connected)
    return;
  self->failure.connected = TRUE;
  self->slow_at = 0;
  self->funcs->connected(self->data);
}

static void
on_published(struct mosquitto *handle, void *data, int id, int reason,
             const mosquitto_property *properties)
{
  WsMqttClient *self = data;
  self->packets++;
  if (g_source_is_destroyed(&self->source))
    return;
  g_autofree char *refusal =
      reason >= MQTT_RC_UNSPECIFIED
          ? ws_mqtt_describe_refused_message(self->library, &self->settings->broker, reason)
          : NULL;
  self->funcs->answered(id, refusal, self->data);
}

/* Keeps the first failure. */
static gboolean
check(WsMqttClient *self, int result)
{
  if (self->failure.result == MOSQ_ERR_SUCCESS) {
    self->failure.system_error = errno;
    self->failure.result = result;
  }
  return self->failure.result == MOSQ_ERR_SUCCESS;
}

/* Either way the library checks the chain and the host name. */
static int
set_up_tls(WsMqttClient *self)
{
  const char *ca_file = self->settings->broker.ca_file;
  if (*ca_file == '\0')
    return self->library->int_option(self->handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
  int result = g_file_test(ca_file, G_FILE_TEST_IS_REGULAR)
                   ? self->library->tls_set(self->handle, ca_file, NULL, NULL, NULL, NULL)
                   : MOSQ_ERR_INVAL;
  if (result != MOSQ_ERR_SUCCESS)
    g_string_append(self->failure.log, WS_MQTT_BAD_CA_FILE);
  return result;
}

static gboolean
set_up(WsMqttClient *self)
{
  const WsMosquitto *library = self->library;
  const WsBrokerSettings *broker = &self->settings->broker;
  const WsMqttMessage *will = &self->will;
  struct mosquitto *handle = self->handle = library->new (self->client_id, true, self);
  if (handle == NULL)
    return check(self, MOSQ_ERR_ERRNO);

  /* It then writes only when told to, so an abandoned dial never logs in. */
  library->threaded_set(handle, true);
  library->log_callback_set(handle, on_log);
  library->connect_callback_set(handle, on_connack);
  library->publish_v5_callback_set(handle, on_published);
  check(self, library->int_option(handle, MOSQ_OPT_TCP_NODELAY, 1));
  if (broker->tls)
    check(self, set_up_tls(self));
  if (*broker->user != '\0')
    check(self, library->username_pw_set(handle, broker->user,
                                         *broker->password != '\0' ? broker->password : NULL));
  if (will->topic != NULL)
    check(self, library->will_set(handle, will->topic, (int) strlen(will->payload), will->payload,
                                  will->qos, will->retain));
  return check(self, library->int_option(handle, MOSQ_OPT_PROTOCOL_VERSION, self->protocol));
}

static gpointer
dial(gpointer data)
{
  g_autofree Dial *job = data;
  WsMqttClient *self = job->client;
  const WsBrokerSettings *broker = &self->settings->broker;
  if (set_up(self))
    check(self,
          self->library->connect(self->handle, broker->host,
                                 (int) ws_broker_settings_get_port(broker), KEEP_ALIVE_SECONDS));
  g_atomic_int_set(&self->dialling, FALSE);
  g_source_set_ready_time(&self->source, 0);
  g_source_unref(&self->source);
  g_main_context_unref(job->context);
  return NULL;
}

static void
start_dialling(WsMqttClient *self, int protocol)
{
  if (self->socket_tag != NULL)
    g_source_remove_unix_fd(&self->source, g_steal_pointer(&self->socket_tag));
  self->library->destroy(g_steal_pointer(&self->handle));
  self->failure = (WsMqttFailure){ .log = g_string_truncate(self->failure.log, 0) };
  self->protocol = protocol;
  self->dialling = TRUE;

  Dial *job = g_new(Dial, 1);
  *job = (Dial){ (WsMqttClient *) g_source_ref(&self->source),
                 g_main_context_ref(g_source_get_context(&self->source)) };
  g_thread_unref(g_thread_new("mqtt-dial", dial, job));
}

static void
watch_socket(WsMqttClient *self)
{
  GIOCondition awaited = ws_mqtt_client_is_busy(self) ? G_IO_IN | G_IO_OUT : G_IO_IN;
  if (self->socket_tag == NULL)
    self->socket_tag =
        g_source_add_unix_fd(&self->source, self->library->socket(self->handle), awaited);
  else if (awaited != self->awaited)
    g_source_modify_unix_fd(&self->source, self->socket_tag, awaited);
  self->awaited = awaited;
}

/* OpenSSL may hold packets that the socket no longer shows, so read until nothing comes of it. */
static gboolean
exchange(WsMqttClient *self)
{
  const WsMosquitto *library = self->library;
  guint before = 0;
  do {
    before = self->packets;
    if (!check(self, MOSQ_ERR_SUCCESS) || !check(self, library->loop_read(self->handle, 1)))
      return FALSE;
  } while (self->packets != before);

  return check(self, library->loop_write(self->handle, 1)) &&
         check(self, library->loop_misc(self->handle)) &&
         check(self, library->socket(self->handle) >= 0 ? MOSQ_ERR_SUCCESS : MOSQ_ERR_KEEPALIVE);
}

static gboolean
wants_older_protocol(const WsMqttClient *self)
{
  return self->protocol == MQTT_PROTOCOL_V5 &&
         (self->failure.refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
          self->failure.refusal == CONNACK_REFUSED_PROTOCOL_VERSION);
}

static gboolean
dispatch(GSource *source, GSourceFunc unused, gpointer unused_data)
{
  WsMqttClient *self = (WsMqttClient *) source;
  const WsBrokerSettings *broker = &self->settings->broker;
  g_source_set_ready_time(source, g_source_get_time(source) + TICK);
  if (self->slow_at != 0 && g_source_get_time(source) >= self->slow_at) {
    g_autofree char *problem = ws_mqtt_describe_silence(broker);
    self->slow_at = 0;
    self->funcs->slow(problem, self->data);
  }

  if (g_atomic_int_get(&self->dialling))
    return G_SOURCE_CONTINUE;
  if (exchange(self)) {
    watch_socket(self);
  } else if (wants_older_protocol(self)) {
    start_dialling(self, MQTT_PROTOCOL_V311);
  } else {
    g_autofree char *problem = ws_mqtt_describe_failure(self->library, broker, &self->failure);
    self->funcs->failed(problem, self->data);
    return G_SOURCE_REMOVE;
  }
  return G_SOURCE_CONTINUE;
}

static void
finalize(GSource *source)
{
  WsMqttClient *self = (WsMqttClient *) source;
  self->library->destroy(self->handle);
  g_string_free(self->failure.log, TRUE);
  g_free((char *) self->will.topic);
  g_free((char *) self->will.payload);
  g_free(self->client_id);
  ws_record_settings_free(self->settings);
}

WsMqttClient *
ws_mqtt_client_new(const WsRecordSettings *settings, const char *client_id,
                   const WsMqttMessage *will, GMainContext *context, const WsMqttFuncs *funcs,
                   gpointer data, GError **error)
{
  static GSourceFuncs source_funcs = { .dispatch = dispatch, .finalize = finalize };
  const WsMosquitto *library = ws_mosquitto_load(error);
  if (library == NULL)
    return NULL;

  WsMqttClient *self = (WsMqttClient *) g_source_new(&source_funcs, sizeof(WsMqttClient));
  self->library = library;
  self->funcs = funcs;
  self->data = data;
  self->settings = ws_record_settings_copy(settings);
  self->client_id = g_strdup(client_id);
  if (will != NULL)
    self->will =
        (WsMqttMessage){ g_strdup(will->topic), g_strdup(will->payload), will->qos, will->retain };
  self->failure.log = g_string_new(NULL);
  self->slow_at = g_get_monotonic_time() + PATIENCE;
  g_source_set_ready_time(&self->source, self->slow_at);
  g_source_attach(&self->source, context);
  start_dialling(self, MQTT_PROTOCOL_V5);
  return self;
}

int
ws_mqtt_client_publish(WsMqttClient *self, const WsMqttMessage *message)
{
  mosquitto_property *properties = NULL;
  if (message->expiry_seconds != 0 && self->protocol == MQTT_PROTOCOL_V5)
    self->library->property_add_int32(&properties, MQTT_PROP_MESSAGE_EXPIRY_INTERVAL,
                                      message->expiry_seconds);
  int id = 0;
  int result =
      self->library->publish_v5(self->handle, &id, message->topic, (int) strlen(message->payload),
                                message->payload, message->qos, message->retain, properties);
  self->library->property_free_all(&properties);
  g_source_set_ready_time(&self->source, 0);
  return check(self, result) ? id : 0;
}

gboolean
ws_mqtt_client_is_busy(WsMqttClient *self)
{
  return self->library->want_write(self->handle);
}

void
ws_mqtt_client_free(WsMqttClient *self, gboolean politely)
{
  g_source_destroy(&self->source);
  if (politely && !g_atomic_int_get(&self->dialling) && self->failure.connected &&
      self->library->disconnect(self->handle) == MOSQ_ERR_SUCCESS)
    self->library->loop_write(self->handle, 1);
  g_source_unref(&self->source);
}
