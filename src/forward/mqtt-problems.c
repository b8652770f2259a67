#include "forward/mqtt-problems.h"

#include "sites/files.h"

#include <errno.h>
#include <glib/gi18n.h>

char *
ws_mqtt_describe_silence(const WsBrokerSettings *broker)
{
  g_autofree char *name = ws_broker_settings_describe(broker);
  return g_strdup_printf(_("The MQTT broker %s does not answer. Check the network, the host and "
                           "the port."),
                         name);
}

char *
ws_mqtt_describe_refused_message(const WsMosquitto *library, const WsBrokerSettings *broker,
                                 int reason)
{
  g_autofree char *name = ws_broker_settings_describe(broker);
  return g_strdup_printf(_("The MQTT broker %s refused a message (%s). Check that this user may "
                           "publish under “%s/”."),
                         name, library->reason_string(reason), broker->prefix);
}

static char *
describe_refusal(const WsMosquitto *library, const char *name, int code)
{
  switch (code) {
  case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
  case CONNACK_REFUSED_NOT_AUTHORIZED:
  case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
  case MQTT_RC_NOT_AUTHORIZED:
    return g_strdup_printf(_("The MQTT broker %s refused the user name or the password. Check "
                             "both."),
                           name);
  default:
    break;
  }
  g_autofree char *number = g_strdup_printf("%d", code);
  return g_strdup_printf(_("The MQTT broker %s refused the connection (%s). See its log."), name,
                         code >= MQTT_RC_UNSPECIFIED ? library->reason_string(code) : number);
}

/* The library tells these apart only in its log. NULL if the trouble is not with a certificate. */
static char *
describe_certificate(const WsBrokerSettings *broker, const char *name, const char *log)
{
  if (strstr(log, WS_MQTT_BAD_CA_FILE) != NULL) {
    g_autofree char *file = ws_file_display_name(broker->ca_file);
    return g_strdup_printf(_("The MQTT broker’s CA file %s cannot be read, or holds no certificate "
                             "in PEM form. Check its path and its permissions."),
                           file);
  }
  if (strstr(log, "host name verification failed") != NULL)
    return g_strdup_printf(_("The certificate of the MQTT broker %s is for another host name. Use "
                             "the name that is in the certificate."),
                           name);
  if (strstr(log, "certificate verify failed") != NULL)
    return g_strdup_printf(_("The certificate of the MQTT broker %s is not trusted, or has "
                             "expired. Check the CA file and this computer’s clock."),
                           name);
  return NULL;
}

static gboolean
is_unreachable(int system_error)
{
  return system_error == ECONNREFUSED || system_error == EHOSTUNREACH ||
         system_error == ENETUNREACH || system_error == EADDRNOTAVAIL;
}

char *
ws_mqtt_describe_failure(const WsMosquitto *library, const WsBrokerSettings *broker,
                         const WsMqttFailure *failure)
{
  g_autofree char *name = ws_broker_settings_describe(broker);
  int system_error = failure->result == MOSQ_ERR_ERRNO ? failure->system_error : 0;
  if (failure->refusal != 0)
    return describe_refusal(library, name, failure->refusal);
  if (failure->connected)
    return g_strdup_printf(_("The connection to the MQTT broker %s was lost. Check the broker and "
                             "the network."),
                           name);

  char *problem = describe_certificate(broker, name, failure->log->str);
  if (problem != NULL)
    return problem;
  if (failure->result == MOSQ_ERR_EAI)
    return g_strdup_printf(_("The MQTT broker’s name, %s, was not found. Check the name and the "
                             "network."),
                           broker->host);
  if (failure->result == MOSQ_ERR_KEEPALIVE || system_error == ETIMEDOUT)
    return ws_mqtt_describe_silence(broker);
  if (is_unreachable(system_error))
    return g_strdup_printf(_("The MQTT broker %s cannot be reached: %s. Check that it is running, "
                             "and the host and the port."),
                           name, g_strerror(system_error));
  if (broker->tls)
    return g_strdup_printf(_("No secure connection could be made to the MQTT broker %s. Check that "
                             "this is its port for TLS."),
                           name);
  return g_strdup_printf(_("The MQTT broker %s closed the connection. Check the port, and whether "
                           "it needs TLS."),
                         name);
}
