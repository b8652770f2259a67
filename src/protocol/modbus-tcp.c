#include "protocol/modbus-tcp.h"

#include "protocol/modbus-pdu.h"

enum {
  /* The transaction, the protocol, which is 0, and the length of the rest. */
  PREFIX_SIZE = 6,
  LENGTH_LOW = 5,
};

static void
fill_prefix(const WsRequest *request, guint8 prefix[PREFIX_SIZE])
{
  ws_registers_to_bytes((const guint16[]){ request->transaction, 0, 0 }, PREFIX_SIZE / 2, prefix);
}

static void
encode(const WsRequest *request, GByteArray *frame)
{
  guint start = frame->len;
  g_byte_array_set_size(frame, start + PREFIX_SIZE);
  fill_prefix(request, frame->data + start);
  ws_modbus_append_request(request, frame);
  frame->data[start + LENGTH_LOW] = (guint8) (frame->len - start - PREFIX_SIZE);
}

static WsMatch
match(const WsRequest *request, const guint8 *bytes, gsize length, WsReply *reply, gsize *used)
{
  guint8 prefix[PREFIX_SIZE];
  fill_prefix(request, prefix);
  if (memcmp(bytes, prefix, MIN(length, LENGTH_LOW)) != 0)
    return WS_MATCH_NONE;
  if (length <= PREFIX_SIZE)
    return WS_MATCH_PARTIAL;

  gsize size = 0;
  WsMatch shape =
      ws_modbus_measure_reply(request, bytes + PREFIX_SIZE, length - PREFIX_SIZE, &size);
  if (shape != WS_MATCH_FRAME)
    return shape;
  if (bytes[LENGTH_LOW] != size)
    return WS_MATCH_CORRUPT;
  if (length < PREFIX_SIZE + size)
    return WS_MATCH_PARTIAL;

  ws_modbus_decode_reply(request, bytes + PREFIX_SIZE, reply);
  *used = PREFIX_SIZE + size;
  return WS_MATCH_FRAME;
}

const WsCodec ws_modbus_tcp = { encode, match, .numbered = TRUE };
