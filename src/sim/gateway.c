#include "sim/gateway.h"

#include "sim/modbus.h"

/* The transaction, the protocol and the length, which counts what follows these three. */
#define HEADER_BYTES 6
#define MIN_BODY_BYTES 2
#define MAX_BODY_BYTES 254

struct WsSimGateway {
  WsSimWire *wire;
  GByteArray *received;
  guint16 transaction; /* of the request on the wire */
};

WsSimGateway *
ws_sim_gateway_new(WsSimWire *wire)
{
  WsSimGateway *self = g_new(WsSimGateway, 1);
  *self = (WsSimGateway){ .wire = wire, .received = g_byte_array_new() };
  return self;
}

void
ws_sim_gateway_free(WsSimGateway *self)
{
  g_byte_array_unref(self->received);
  g_free(self);
}

static void
forward(WsSimGateway *self, guint length)
{
  guint16 transaction = ws_sim_pack(self->received->data[0], self->received->data[1]);
  g_autoptr(GByteArray) frame = g_byte_array_new();
  g_byte_array_append(frame, self->received->data + HEADER_BYTES, length);
  g_byte_array_remove_range(self->received, 0, HEADER_BYTES + length);
  ws_sim_modbus_append_crc(frame);

  /* The request before this one is answered first, under its own number. */
  ws_sim_wire_end_request(self->wire);
  self->transaction = transaction;
  ws_sim_wire_receive(self->wire, frame->data, frame->len);
}

void
ws_sim_gateway_receive(WsSimGateway *self, const guint8 *bytes, gsize length)
{
  g_byte_array_append(self->received, bytes, (guint) length);
  while (self->received->len >= HEADER_BYTES) {
    const guint8 *header = self->received->data;
    guint body = ws_sim_pack(header[4], header[5]);
    if (ws_sim_pack(header[2], header[3]) != 0 || body < MIN_BODY_BYTES || body > MAX_BODY_BYTES)
      ws_sim_gateway_reset(self);
    else if (self->received->len >= HEADER_BYTES + body)
      forward(self, body);
    else
      return;
  }
}

void
ws_sim_gateway_wrap(const WsSimGateway *self, WsSimReply *reply)
{
  if (reply->bytes->len == 0)
    return;
  guint8 body = (guint8) (reply->bytes->len - WS_SIM_CRC_BYTES);
  const guint8 header[] = { self->transaction >> 8, self->transaction & 0xFF, 0, 0, 0, body };
  reply->serial_length = reply->bytes->len;
  g_byte_array_set_size(reply->bytes, body);
  g_byte_array_prepend(reply->bytes, header, sizeof header);
}

void
ws_sim_gateway_reset(WsSimGateway *self)
{
  g_byte_array_set_size(self->received, 0);
}
