#include "protocol/modbus-rtu.h"

enum {
  READ_HOLDING_REGISTERS = 0x03,
  WRITE_MULTIPLE_REGISTERS = 0x10,
  EXCEPTION_FLAG = 0x80,

  CRC_SIZE = 2,
  READ_HEADER_SIZE = 3,  /* unit, function, byte count */
  WRITE_HEADER_SIZE = 6, /* unit, function, address, count */
  EXCEPTION_SIZE = 5,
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

static guint8
function_of(const WsRequest *request)
{
  return request->operation == WS_READ_REGISTERS ? READ_HOLDING_REGISTERS
                                                 : WRITE_MULTIPLE_REGISTERS;
}

static void
fill_header(const WsRequest *request, guint8 header[WRITE_HEADER_SIZE])
{
  const guint16 range[] = { request->address, request->count };
  header[0] = request->unit;
  header[1] = function_of(request);
  ws_registers_to_bytes(range, G_N_ELEMENTS(range), header + 2);
}

static void
encode(const WsRequest *request, GByteArray *frame)
{
  guint8 bytes[WRITE_HEADER_SIZE + 1 + 2 * WS_MAX_WRITE_REGISTERS + CRC_SIZE];
  guint length = WRITE_HEADER_SIZE;
  fill_header(request, bytes);
  if (request->operation == WS_WRITE_REGISTERS) {
    bytes[length++] = (guint8) (2 * request->count);
    ws_registers_to_bytes(request->values, request->count, bytes + length);
    length += 2U * request->count;
  }
  guint16 crc = ws_modbus_crc(bytes, length);
  bytes[length++] = crc & 0xFF;
  bytes[length++] = crc >> 8;
  g_byte_array_append(frame, bytes, length);
}

/* The size of the reply that starts with these two or more bytes, or 0 if none does. */
static gsize
reply_size(const WsRequest *request, const guint8 *bytes, gsize length)
{
  guint8 header[WRITE_HEADER_SIZE];
  gsize header_size = WRITE_HEADER_SIZE;
  gsize data_size = 0;

  fill_header(request, header);
  if (bytes[1] == (header[1] | EXCEPTION_FLAG))
    return EXCEPTION_SIZE;
  if (request->operation == WS_READ_REGISTERS) {
    header_size = READ_HEADER_SIZE;
    data_size = (gsize) 2 * request->count;
    header[2] = (guint8) data_size;
  }
  if (memcmp(bytes + 1, header + 1, MIN(length, header_size) - 1) != 0)
    return 0;
  return header_size + data_size + CRC_SIZE;
}

static void
decode(const WsRequest *request, const guint8 *frame, WsReply *reply)
{
  *reply = (WsReply){ .status = WS_REPLY_DONE, .unit = frame[0] };
  if ((frame[1] & EXCEPTION_FLAG) != 0) {
    reply->status = WS_REPLY_REFUSED;
    reply->code = frame[2];
  } else if (request->operation == WS_READ_REGISTERS) {
    const guint8 *data = frame + READ_HEADER_SIZE;
    for (gsize i = 0; i < request->count; i++)
      reply->values[i] = (guint16) (data[2 * i] << 8 | data[2 * i + 1]);
  }
}

static WsMatch
match(const WsRequest *request, const guint8 *bytes, gsize length, WsReply *reply, gsize *used)
{
  if (request->unit != 0 && bytes[0] != request->unit)
    return WS_MATCH_NONE;
  if (length < 2)
    return WS_MATCH_PARTIAL;

  gsize size = reply_size(request, bytes, length);
  if (size == 0)
    return WS_MATCH_NONE;
  if (length < size)
    return WS_MATCH_PARTIAL;
  if (ws_modbus_crc(bytes, size) != 0) /* a frame with its own CRC comes to zero */
    return WS_MATCH_CORRUPT;

  decode(request, bytes, reply);
  *used = size;
  return WS_MATCH_FRAME;
}

const WsCodec ws_modbus_rtu = { encode, match };
