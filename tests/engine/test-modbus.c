/* The frames here follow the CIM manual. Their checks were worked out with pymodbus. */
#include "memory-line.h"
#include "protocol/modbus-rtu.h"

static const WsRequest read_two = { WS_READ_REGISTERS, 1, 0x200, 2 };
static const WsRequest press_manual = { WS_WRITE_REGISTERS, 1, 0x200, 1, { 0x0801 } };

static void
assert_encodes(const WsRequest *request, const char *expected)
{
  g_autoptr(GByteArray) frame = g_byte_array_new();
  ws_modbus_rtu.encode(request, frame);
  g_autofree char *hex = to_hex(frame->data, frame->len);
  g_assert_cmpstr(hex, ==, expected);
}

static WsMatch
match(const WsRequest *request, const char *hex, WsReply *reply)
{
  g_autoptr(GByteArray) bytes = from_hex(hex);
  gsize used = 0;
  WsMatch result = ws_modbus_rtu.match(request, bytes->data, bytes->len, reply, &used);
  if (result == WS_MATCH_FRAME)
    g_assert_cmpuint(used, ==, bytes->len);
  return result;
}

static void
test_check_value(void)
{
  g_assert_cmphex(ws_modbus_crc((const guint8 *) "123456789", 9), ==, 0x4B37);
}

static void
test_requests(void)
{
  assert_encodes(&(WsRequest){ WS_READ_REGISTERS, 1, 0x201, 42 }, "01 03 02 01 00 2A 94 6D");
  assert_encodes(&(WsRequest){ WS_READ_REGISTERS, 255, 0x401, 40 }, "FF 03 04 01 00 28 00 FA");
  assert_encodes(&press_manual, "01 10 02 00 00 01 02 08 01 43 90");
}

static void
test_replies(void)
{
  WsReply reply;
  g_assert_cmpint(match(&read_two, "01 03 04 00 01 00 02 2A 32", &reply), ==, WS_MATCH_FRAME);
  g_assert_cmpint(reply.status, ==, WS_REPLY_DONE);
  g_assert_cmpuint(reply.values[0], ==, 1);
  g_assert_cmpuint(reply.values[1], ==, 2);

  g_assert_cmpint(match(&press_manual, "01 10 02 00 00 01 00 71", &reply), ==, WS_MATCH_FRAME);
  g_assert_cmpint(reply.status, ==, WS_REPLY_DONE);

  g_assert_cmpint(match(&press_manual, "01 90 04 4D C3", &reply), ==, WS_MATCH_FRAME);
  g_assert_cmpint(reply.status, ==, WS_REPLY_REFUSED);
  g_assert_cmpuint(reply.code, ==, 4);
}

static void
test_other_bytes(void)
{
  WsReply reply;
  const WsRequest read_one = { WS_READ_REGISTERS, 1, 0x0C, 1 };
  g_assert_cmpint(match(&read_two, "01 03 04 00 01 00 02 2A", &reply), ==, WS_MATCH_PARTIAL);
  g_assert_cmpint(match(&read_two, "01 03 04 00 01 00 03 2A 32", &reply), ==, WS_MATCH_CORRUPT);
  g_assert_cmpint(match(&read_one, "01 03 04 00 01 00 02 2A 32", &reply), ==, WS_MATCH_NONE);
  g_assert_cmpint(match(&read_one, "02 03 02 01 0E 7C 10", &reply), ==, WS_MATCH_NONE);
  g_assert_cmpint(match(&read_one, "01 90 04 4D C3", &reply), ==, WS_MATCH_NONE);
}

static void
test_address_zero(void)
{
  WsReply reply;
  const WsRequest anyone = { WS_READ_REGISTERS, 0, 0x201, 1 };
  g_assert_cmpint(match(&anyone, "07 03 02 00 03 70 45", &reply), ==, WS_MATCH_FRAME);
  g_assert_cmpuint(reply.unit, ==, 7);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/modbus/check-value", test_check_value);
  g_test_add_func("/modbus/requests", test_requests);
  g_test_add_func("/modbus/replies", test_replies);
  g_test_add_func("/modbus/other-bytes", test_other_bytes);
  g_test_add_func("/modbus/address-zero", test_address_zero);
  return g_test_run();
}
