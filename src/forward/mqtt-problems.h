/* libmosquitto's failures in plain words. */
#pragma once

#include "forward/mqtt-library.h"
#include "forward/settings.h"

/* As the library puts it in its log. */
#define WS_MQTT_BAD_CA_FILE "Unable to load CA"

typedef struct {
  int result;         /* MOSQ_ERR_… */
  int system_error;   /* errno, just after the call */
  int refusal;        /* the code of a CONNACK, or 0 */
  gboolean connected; /* the broker had accepted the connection */
  GString *log;       /* the errors that the library has logged */
} WsMqttFailure;

char *ws_mqtt_describe_failure(const WsMosquitto *library, const WsBrokerSettings *broker,
                               const WsMqttFailure *failure);
char *ws_mqtt_describe_silence(const WsBrokerSettings *broker);

/* `reason` is the code of a PUBACK. */
char *ws_mqtt_describe_refused_message(const WsMosquitto *library, const WsBrokerSettings *broker,
                                       int reason);
