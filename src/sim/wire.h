/* The pace of a serial line: when a request has arrived, and when each piece of a reply does. */
#pragma once

#include "model/clock.h"

typedef struct WsSimWire WsSimWire;

typedef struct {
  guint baud;
  char parity;               /* 'N', 'E', 'O', 'M' or 'S' */
  guint character_bits;      /* with start, parity and stop bits */
  GTimeSpan receive_timeout; /* the silence that ends a request */
  GTimeSpan turnaround;      /* the silence that the host owes after a reply */
} WsSimLineSpeed;

typedef struct {
  gboolean unpaced;
  gboolean strict; /* ignore a request that cuts the turnaround short */
  gboolean echoes;
  GTimeSpan piece_gap;
} WsSimWireOptions;

typedef struct {
  GByteArray *bytes;
  GTimeSpan delay;    /* the device's, from the end of the request's receive timeout */
  GTimeSpan lateness; /* added on the way to the host, so the device knows nothing of it */
  gsize cut;          /* the bytes before a pause of `cut_gap`, or 0 */
  GTimeSpan cut_gap;
  gsize serial_length; /* from a gateway, which sends nothing until it has so many bytes; else 0 */
} WsSimReply;

typedef struct {
  WsSimLineSpeed (*get_speed)(gpointer data);
  /* Lets an unpaced line go on without waiting for silence. */
  gboolean (*is_complete)(const guint8 *bytes, gsize length, gpointer data);
  /* May call ws_sim_wire_reply(). */
  void (*request)(const guint8 *bytes, gsize length, gpointer data);
  void (*early_request)(gpointer data);
  void (*echo)(const guint8 *bytes, gsize length, gpointer data);
  void (*output)(const guint8 *bytes, gsize length, gpointer data);
} WsSimWireFuncs;

WsSimWire *ws_sim_wire_new(WsClock *clock, const WsSimWireFuncs *funcs, gpointer data);
void ws_sim_wire_free(WsSimWire *self);

WsSimWireOptions *ws_sim_wire_get_options(WsSimWire *self);

/* Bytes that the host starts to send now. */
void ws_sim_wire_receive(WsSimWire *self, const guint8 *bytes, gsize length);

/* Hands on a request still under way. Its reply keeps its time. */
void ws_sim_wire_end_request(WsSimWire *self);

void ws_sim_wire_reply(WsSimWire *self, const WsSimReply *reply);

/* When the last reply has reached the host, or will have. */
gint64 ws_sim_wire_get_reply_end(const WsSimWire *self);

/* Hands on a request still under way, and drops all that is yet to be sent. */
void ws_sim_wire_hang_up(WsSimWire *self);
