#include "forward/forwarder.h"

struct WsForwarder {
  WsForwardTroubleFunc trouble;
  gpointer data;
};

WsForwarder *
ws_forwarder_new(WsForwardTroubleFunc trouble, gpointer data)
{
  return g_memdup2(&(WsForwarder){ trouble, data }, sizeof(WsForwarder));
}

void
ws_forwarder_configure(WsForwarder *self, const WsRecordSettings *settings)
{
}

void
ws_forwarder_alarm(WsForwarder *self, gint64 time, const WsAlarmChange *change)
{
}

void
ws_forwarder_reading(WsForwarder *self, const char *site, WsReading *reading)
{
}

void
ws_forwarder_free(WsForwarder *self)
{
  g_free(self);
}
