/* One connection to an MQTT broker, which only publishes. It belongs to the thread that runs its
 * main context, and no call blocks on the network. It speaks MQTT 5, or else 3.1.1. */
#pragma once

#include "forward/settings.h"

typedef struct WsMqttClient WsMqttClient;

/* Problems are sentences. These are never called from inside the calls below. */
typedef struct {
  void (*connected)(gpointer data);

  /* The broker's answer to a message. `refusal` is NULL if it was taken. Messages with a QoS of 0
   * come here too, once they have been written. */
  void (*answered)(int id, const char *refusal, gpointer data);

  /* Connecting takes long, and goes on. */
  void (*slow)(const char *problem, gpointer data);

  /* No call follows. Only from here may the client be freed during a call. */
  void (*failed)(const char *problem, gpointer data);
} WsMqttFuncs;

typedef struct {
  const char *topic;
  const char *payload; /* empty to remove what is retained */
  int qos;
  gboolean retain;
  guint expiry_seconds; /* 0 for never; only MQTT 5 has this */
} WsMqttMessage;

/* Starts to connect. `will` may be NULL. Fails only if there is no libmosquitto to use. */
WsMqttClient *ws_mqtt_client_new(const WsRecordSettings *settings, const char *client_id,
                                 const WsMqttMessage *will, GMainContext *context,
                                 const WsMqttFuncs *funcs, gpointer data, GError **error);

/* Only once it is connected. Returns the message's id, or 0 if the client is about to fail. */
int ws_mqtt_client_publish(WsMqttClient *self, const WsMqttMessage *message);

/* Whether messages are still waiting to be written. */
gboolean ws_mqtt_client_is_busy(WsMqttClient *self);

/* Unless it leaves `politely`, the broker publishes the will. */
void ws_mqtt_client_free(WsMqttClient *self, gboolean politely);
