/* The pace of a serial line: when a request has arrived, and when each piece of a reply does. */
#pragma once

#include "model/clock.h"

typedef struct WsSimWire WsSimWire;

typedef struct {
  guint baud;
  guint character_bits;      /* with start, parity and stop bits */
  GTimeSpan receive_timeout; /* the silence that ends a request */
  GTimeSpan turnaround;      /* the silence that the host owes after a reply */
} WsSimLineSpeed;

typedef struct {
  gboolean unpaced;
  gboolean strict; /* ignore a request that cuts the turnaround short */
  GTimeSpan piece_gap;
} WsSimWireOptions;

typedef struct {
  WsSimLineSpeed (*get_speed)(gpointer data);
  /* Lets an unpaced line go on without waiting for silence. */
  gboolean (*is_complete)(const guint8 *bytes, gsize length, gpointer data);
  /* May call ws_sim_wire_reply(). */
  void (*request)(const guint8 *bytes, gsize length, gpointer data);
  void (*early_request)(gpointer data);
  void (*output)(const guint8 *bytes, gsize length, gpointer data);
} WsSimWireFuncs;

WsSimWire *ws_sim_wire_new(WsClock *clock, const WsSimWireFuncs *funcs, gpointer data);
void ws_sim_wire_free(WsSimWire *self);

WsSimWireOptions *ws_sim_wire_get_options(WsSimWire *self);

/* Bytes that the host starts to send now. */
void ws_sim_wire_receive(WsSimWire *self, const guint8 *bytes, gsize length);

/* `delay` counts from the end of the request's receive timeout. */
void ws_sim_wire_reply(WsSimWire *self, const GByteArray *reply, GTimeSpan delay);

/* When the last reply ends, or ended. */
gint64 ws_sim_wire_get_reply_end(const WsSimWire *self);

/* Hands on a request still under way, and drops all that is yet to be sent. */
void ws_sim_wire_hang_up(WsSimWire *self);
