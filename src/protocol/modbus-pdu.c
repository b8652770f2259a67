#include "protocol/modbus-pdu.h"

enum {
  EXCEPTION_FLAG = 0x80,
  READ_HEADER_SIZE = 3, /* unit, function, byte count */
  HEADER_SIZE = 6,      /* unit, function, address, and the count or the one value */
  EXCEPTION_SIZE = 3,
};

static void
fill_header(const WsRequest *request, guint8 header[HEADER_SIZE])
{
  static const guint8 functions[] = {
    [WS_READ_REGISTERS] = 3,
    [WS_WRITE_REGISTER] = 6,
    [WS_WRITE_REGISTERS] = 16,
  };
  const guint16 words[] = { request->address, request->operation == WS_WRITE_REGISTER
                                                  ? request->values[0]
                                                  : request->count };
  header[0] = request->unit;
  header[1] = functions[request->operation];
  ws_registers_to_bytes(words, G_N_ELEMENTS(words), header + 2);
}

void
ws_modbus_append_request(const WsRequest *request, GByteArray *frame)
{
  guint8 bytes[HEADER_SIZE + 1 + 2 * WS_MAX_WRITE_REGISTERS];
  guint length = HEADER_SIZE;
  fill_header(request, bytes);
  if (request->operation == WS_WRITE_REGISTERS) {
    bytes[length++] = (guint8) (2 * request->count);
    ws_registers_to_bytes(request->values, request->count, bytes + length);
    length += 2U * request->count;
  }
  g_byte_array_append(frame, bytes, length);
}

WsMatch
ws_modbus_measure_reply(const WsRequest *request, const guint8 *bytes, gsize length, gsize *size)
{
  if (length > 0 && request->unit != 0 && bytes[0] != request->unit)
    return WS_MATCH_NONE;
  if (length < 2)
    return WS_MATCH_PARTIAL;

  guint8 header[HEADER_SIZE];
  gsize header_size = HEADER_SIZE;
  fill_header(request, header);
  *size = HEADER_SIZE;
  if (bytes[1] == (header[1] | EXCEPTION_FLAG)) {
    *size = EXCEPTION_SIZE;
    return WS_MATCH_FRAME;
  }
  if (request->operation == WS_READ_REGISTERS) {
    header_size = READ_HEADER_SIZE;
    header[2] = (guint8) (2 * request->count);
    *size = READ_HEADER_SIZE + header[2];
  }
  return memcmp(bytes + 1, header + 1, MIN(length, header_size) - 1) == 0 ? WS_MATCH_FRAME
                                                                          : WS_MATCH_NONE;
}

void
ws_modbus_decode_reply(const WsRequest *request, const guint8 *bytes, WsReply *reply)
{
  *reply = (WsReply){ .status = WS_REPLY_DONE, .unit = bytes[0] };
  if ((bytes[1] & EXCEPTION_FLAG) != 0) {
    reply->status = WS_REPLY_REFUSED;
    reply->code = bytes[2];
  } else if (request->operation == WS_READ_REGISTERS) {
    const guint8 *data = bytes + READ_HEADER_SIZE;
    for (gsize i = 0; i < request->count; i++)
      reply->values[i] = (guint16) (data[2 * i] << 8 | data[2 * i + 1]);
  }
}
