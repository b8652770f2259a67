/* In the place of mqtt-client.c, in a build without libmosquitto. No client ever exists. */
#include "forward/mqtt-client.h"

#include "model/error.h"

#include <glib/gi18n.h>

WsMqttClient *
ws_mqtt_client_new(const WsRecordSettings *settings, const char *client_id,
                   const WsMqttMessage *will, GMainContext *context, const WsMqttFuncs *funcs,
                   gpointer data, GError **error)
{
  g_set_error_literal(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
                      _("This Watchstand was built without MQTT, so nothing is published. Turn the "
                        "broker off, or build it with libmosquitto."));
  return NULL;
}

int
ws_mqtt_client_publish(WsMqttClient *self, const WsMqttMessage *message)
{
  g_return_val_if_reached(0);
}

gboolean
ws_mqtt_client_is_busy(WsMqttClient *self)
{
  g_return_val_if_reached(FALSE);
}

void
ws_mqtt_client_free(WsMqttClient *self, gboolean politely)
{
  g_return_if_reached();
}
