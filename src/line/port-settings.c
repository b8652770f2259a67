#include "line/port-settings.h"

const WsPortSettings ws_default_port_settings = { .baud = 9600, .data_bits = 8, .stop_bits = 1 };

const guint ws_baud_rates[WS_N_BAUD_RATES] = { 1200, 2400, 4800, 9600, 14400, 19200 };

GTimeSpan
ws_port_settings_wire_time(const WsPortSettings *self, gsize bytes)
{
  guint bits = 1 + self->data_bits + (self->parity != WS_PARITY_NONE ? 1 : 0) + self->stop_bits;
  return (GTimeSpan) bytes * bits * G_TIME_SPAN_SECOND / self->baud;
}

char *
ws_port_settings_describe(const WsPortSettings *self)
{
  static const char *const signals[] = { "RS-232", "RS-422", "RS-485" };
  static const char parities[] = "NEOMS";
  return g_strdup_printf("%u %u%c%u %s", self->baud, self->data_bits, parities[self->parity],
                         self->stop_bits, signals[self->signal]);
}
