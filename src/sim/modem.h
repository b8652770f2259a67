/* The Hayes modem on the host's port. */
#pragma once

#include "sim/phone.h"

#define WS_SIM_MODEM_SPEED_BYTES 60

typedef struct WsSimModem WsSimModem;
typedef void (*WsSimModemOutput)(const guint8 *bytes, gsize length, gpointer data);

/* How this modem differs from others. No command and no power cycle changes them. */
typedef struct {
  gboolean always_echoes;
  gboolean always_numeric;
  gboolean ignores_dtr;
  gboolean ignores_escape;
  char speed[WS_SIM_MODEM_SPEED_BYTES + 1]; /* follows CONNECT */
} WsSimModemQuirks;

/* `output` is always called from a timer. */
WsSimModem *ws_sim_modem_new(const WsSimLog *log, WsSimPhone *phone, WsSimWire *wire,
                             WsSimModemOutput output, gpointer data);
void ws_sim_modem_free(WsSimModem *self);

WsSimModemQuirks *ws_sim_modem_get_quirks(WsSimModem *self);

void ws_sim_modem_set_power(WsSimModem *self, gboolean on);
void ws_sim_modem_set_dtr(WsSimModem *self, gboolean on);

/* Bytes from the host, and from the far end. */
void ws_sim_modem_receive(WsSimModem *self, const guint8 *bytes, gsize length);
void ws_sim_modem_deliver(WsSimModem *self, const guint8 *bytes, gsize length);

/* Drops what has not reached the host yet. */
void ws_sim_modem_discard_output(WsSimModem *self);
