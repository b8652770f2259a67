/* How a serial port is set up. */
#pragma once

#include <glib.h>

typedef enum {
  WS_PARITY_NONE,
  WS_PARITY_EVEN,
  WS_PARITY_ODD,
  WS_PARITY_MARK,
  WS_PARITY_SPACE,
} WsParity;

typedef enum {
  WS_SIGNAL_RS232,
  WS_SIGNAL_RS422,
  WS_SIGNAL_RS485,
} WsSignal;

/* The level of RTS that switches an RS-485 converter to sending. */
typedef enum {
  WS_RTS_HIGH,
  WS_RTS_LOW,
} WsRtsLevel;

typedef struct {
  guint baud;
  guint data_bits; /* 7 or 8 */
  guint stop_bits; /* 1 or 2 */
  WsParity parity;
  WsSignal signal;
  WsRtsLevel rts; /* under RS-485 only */
} WsPortSettings;

/* RS-232, 9600 baud, 8 data bits, no parity, 1 stop bit. */
extern const WsPortSettings ws_default_port_settings;

/* The speeds on offer, slowest first. */
#define WS_N_BAUD_RATES 6
extern const guint ws_baud_rates[WS_N_BAUD_RATES];

/* How long `bytes` take on the wire. */
GTimeSpan ws_port_settings_wire_time(const WsPortSettings *self, gsize bytes);

/* "9600 8N1 RS-232" */
char *ws_port_settings_describe(const WsPortSettings *self);
