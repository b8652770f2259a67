#include "protocol/traffic.h"

#include <glib/gi18n.h>

gboolean
ws_traffic_is_answer(const WsTraffic *self)
{
  return self->kind == WS_TRAFFIC_REPLY || self->kind == WS_TRAFFIC_REFUSAL;
}

char
ws_traffic_direction(const WsTraffic *self)
{
  if (self->kind == WS_TRAFFIC_TIMEOUT)
    return '!';
  return self->kind == WS_TRAFFIC_REQUEST || self->kind == WS_TRAFFIC_TO_MODEM ? '>' : '<';
}

char *
ws_traffic_format(const WsTraffic *self)
{
  char direction = ws_traffic_direction(self);
  if (*self->hex == '\0')
    return g_strdup_printf("%c %s", direction, self->meaning);
  if (!ws_traffic_is_answer(self))
    return g_strdup_printf("%c %s  (%s)", direction, self->hex, self->meaning);
  return g_strdup_printf(_("%c %s  (%s, %d ms)"), direction, self->hex, self->meaning,
                         (int) (self->reply_time / G_TIME_SPAN_MILLISECOND));
}

WsTraffic *
ws_traffic_copy(const WsTraffic *self)
{
  WsTraffic *copy = g_memdup2(self, sizeof *self);
  copy->hex = g_strdup(self->hex);
  copy->meaning = g_strdup(self->meaning);
  return copy;
}

void
ws_traffic_free(WsTraffic *self)
{
  g_free(self->hex);
  g_free(self->meaning);
  g_free(self);
}
