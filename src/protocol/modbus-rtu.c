#include "protocol/modbus-rtu.h"

#include "protocol/modbus-pdu.h"

enum {
  CRC_SIZE = 2,
};

guint16
ws_modbus_crc(const guint8 *bytes, gsize length)
{
  guint16 crc = 0xFFFF;
  for (gsize i = 0; i < length; i++) {
    crc ^= bytes[i];
    for (guint bit = 0; bit < 8; bit++)
      crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0xA001 : 0);
  }
  return crc;
}

static void
encode(const WsRequest *request, GByteArray *frame)
{
  guint start = frame->len;
  ws_modbus_append_request(request, frame);
  guint16 crc = ws_modbus_crc(frame->data + start, frame->len - start);
  g_byte_array_append(frame, (const guint8[]){ crc & 0xFF, crc >> 8 }, CRC_SIZE);
}

static WsMatch
match(const WsRequest *request, const guint8 *bytes, gsize length, WsReply *reply, gsize *used)
{
  gsize size = 0;
  WsMatch shape = ws_modbus_measure_reply(request, bytes, length, &size);
  if (shape != WS_MATCH_FRAME)
    return shape;
  size += CRC_SIZE;
  if (length < size)
    return WS_MATCH_PARTIAL;
  if (ws_modbus_crc(bytes, size) != 0) /* a frame with its own CRC comes to zero */
    return WS_MATCH_CORRUPT;

  ws_modbus_decode_reply(request, bytes, reply);
  *used = size;
  return WS_MATCH_FRAME;
}

const WsCodec ws_modbus_rtu = { encode, match };
