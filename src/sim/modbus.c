#include "sim/modbus.h"

#include <string.h>

#define SHORTEST_FRAME 4
#define READ_FRAME 8
#define WRITE_HEADER 7
#define MAX_WRITE_REGISTERS 123
#define EXCEPTION_FLAG 0x80

static guint16
crc16(const guint8 *bytes, gsize length)
{
  guint crc = 0xFFFF;
  for (gsize i = 0; i < length; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++)
      crc = (crc & 1) != 0 ? (crc >> 1) ^ 0xA001 : crc >> 1;
  }
  return (guint16) crc;
}

guint16
ws_sim_pack(guint high, guint low)
{
  return (guint16) ((high & 0xFF) << 8 | (low & 0xFF));
}

static gsize
frame_length(const guint8 *bytes, gsize length)
{
  if (bytes[1] == WS_SIM_FUNCTION_READ)
    return READ_FRAME;
  if (bytes[1] == WS_SIM_FUNCTION_WRITE)
    return WRITE_HEADER + WS_SIM_CRC_BYTES + (length >= WRITE_HEADER ? bytes[WRITE_HEADER - 1] : 0);
  return length;
}

static void
parse_range(const guint8 *bytes, WsSimRequest *request)
{
  guint count = ws_sim_pack(bytes[4], bytes[5]);
  request->start = ws_sim_pack(bytes[2], bytes[3]);
  if (request->function == WS_SIM_FUNCTION_READ) {
    request->count = count <= WS_SIM_MAX_REGISTERS ? count : 0;
    return;
  }
  if (count > MAX_WRITE_REGISTERS || bytes[WRITE_HEADER - 1] != 2 * count)
    return;
  request->count = count;
  for (gsize i = 0; i < count; i++)
    request->values[i] = ws_sim_pack(bytes[WRITE_HEADER + 2 * i], bytes[WRITE_HEADER + 2 * i + 1]);
}

gsize
ws_sim_modbus_parse(const guint8 *bytes, gsize length, WsSimRequest *request)
{
  if (length < SHORTEST_FRAME)
    return 0;
  gsize size = frame_length(bytes, length);
  if (size > length ||
      crc16(bytes, size - WS_SIM_CRC_BYTES) != ws_sim_pack(bytes[size - 1], bytes[size - 2]))
    return 0;

  *request = (WsSimRequest){ .unit = bytes[0], .function = bytes[1] };
  if (request->function == WS_SIM_FUNCTION_READ || request->function == WS_SIM_FUNCTION_WRITE)
    parse_range(bytes, request);
  return size;
}

static void
append_byte(GByteArray *frame, guint value)
{
  guint8 byte = value & 0xFF;
  g_byte_array_append(frame, &byte, 1);
}

static void
append_word(GByteArray *frame, guint value)
{
  append_byte(frame, value >> 8);
  append_byte(frame, value);
}

static void
append_result(GByteArray *frame, const WsSimRequest *request)
{
  append_byte(frame, request->function);
  if (request->function == WS_SIM_FUNCTION_WRITE) {
    append_word(frame, request->start);
    append_word(frame, request->count);
    return;
  }
  append_byte(frame, 2 * request->count);
  for (guint i = 0; i < request->count; i++)
    append_word(frame, request->values[i]);
}

void
ws_sim_modbus_append_crc(GByteArray *frame)
{
  guint crc = crc16(frame->data, frame->len);
  append_byte(frame, crc);
  append_byte(frame, crc >> 8);
}

GByteArray *
ws_sim_modbus_reply(const WsSimRequest *request, WsSimAnswer answer)
{
  GByteArray *frame = g_byte_array_new();
  if (answer == WS_SIM_ANSWER_SILENCE)
    return frame;

  append_byte(frame, request->unit);
  if (answer == WS_SIM_ANSWER_DONE || answer == WS_SIM_ANSWER_COLLISION) {
    append_result(frame, request);
  } else {
    append_byte(frame, request->function | EXCEPTION_FLAG);
    append_byte(frame, answer);
  }
  ws_sim_modbus_append_crc(frame);
  if (answer == WS_SIM_ANSWER_COLLISION)
    frame->data[frame->len - 1] ^= 0xFF;
  return frame;
}

static gboolean
carries_data(WsSimAnswer answer)
{
  return answer == WS_SIM_ANSWER_DONE || answer == WS_SIM_ANSWER_COLLISION;
}

/* A refusal gives way, or sites that share a line could not reuse controller addresses. */
WsSimAnswer
ws_sim_answers_combine(WsSimAnswer a, WsSimAnswer b)
{
  if (carries_data(a) && carries_data(b))
    return WS_SIM_ANSWER_COLLISION;
  return carries_data(b) || a == WS_SIM_ANSWER_SILENCE ? b : a;
}

gboolean
ws_sim_request_is_within(const WsSimRequest *request, guint first, guint count)
{
  return request->start >= first && request->start + request->count <= first + count;
}

void
ws_sim_put_text(guint16 *registers, gsize count, const char *text, char padding)
{
  gsize length = strlen(text);
  for (gsize i = 0; i < count; i++)
    registers[i] = ws_sim_pack((guint8) (2 * i < length ? text[2 * i] : padding),
                               (guint8) (2 * i + 1 < length ? text[2 * i + 1] : padding));
}

char *
ws_sim_get_text(const guint16 *registers, gsize count)
{
  char *text = g_malloc0(2 * count + 1);
  for (gsize i = 0; i < count; i++) {
    text[2 * i] = (char) (registers[i] >> 8);
    text[2 * i + 1] = (char) (registers[i] & 0xFF);
  }
  return text;
}
