/* The request queue, with the test playing the device byte by byte. */
#include "memory-line.h"
#include "protocol/modbus-rtu.h"
#include "protocol/modbus-tcp.h"
#include "protocol/queue.h"

#define VOLTS_FRAME "01 03 00 0C 00 01 44 09"
#define VOLTS_REPLY "01 03 02 01 0E 38 10" /* 270 */
#define HERTZ_FRAME "01 03 00 FF 00 01 B4 3A"
#define HERTZ_REPLY "01 03 02 02 58 B8 DE" /* 600 */
#define PRESS_FRAME "01 10 02 00 00 01 02 08 01 43 90"
#define PRESS_REPLY "01 10 02 00 00 01 00 71"

static const WsRequest volts = { WS_READ_REGISTERS, 1, 0x0C, 1 };
static const WsRequest hertz = { WS_READ_REGISTERS, 1, 0xFF, 1 };
static const WsRequest press = { WS_WRITE_REGISTERS, 1, 0x200, 1, { 0x0801 }, .urgent = TRUE };

typedef struct {
  WsClock *clock;
  WsLine *line;
  WsQueue *queue;
  GQueue sent; /* hex, not yet looked at */
  GString *trace;
} Bench;

typedef struct {
  guint calls;
  WsReply reply;
} Result;

static void
on_written(const guint8 *bytes, gsize length, gpointer data)
{
  g_queue_push_tail(&((Bench *) data)->sent, to_hex(bytes, length));
}

static void
on_trace(const WsTraffic *traffic, gpointer data)
{
  g_autofree char *text = ws_traffic_format(traffic);
  g_string_append_printf(((Bench *) data)->trace, "%s\n", text);
}

static void
set_up(Bench *self, gconstpointer unused)
{
  static const MemoryLineEnd end = { on_written };
  self->clock = ws_clock_new_manual(0);
  self->line = memory_line_new(&end, self);
  self->queue = ws_queue_new(self->clock);
  self->trace = g_string_new(NULL);
  ws_queue_set_trace(self->queue, on_trace, self);
  ws_queue_attach(self->queue, self->line, &ws_modbus_rtu,
                  &(WsQueueTiming){ ws_default_port_settings, 30 * WS_MSEC, WS_SEC });
}

static void
tear_down(Bench *self, gconstpointer unused)
{
  g_assert_cmpuint(self->sent.length, ==, 0);
  ws_queue_free(self->queue);
  ws_line_free(self->line);
  ws_clock_free(self->clock);
  g_string_free(self->trace, TRUE);
}

static void
on_reply(const WsReply *reply, gpointer owner)
{
  Result *result = owner;
  result->calls++;
  result->reply = *reply;
}

static void
submit(Bench *self, const WsRequest *request, Result *result)
{
  *result = (Result){ 0 };
  ws_queue_submit(self->queue, request, on_reply, result);
}

static void
expect_frame(Bench *self, const char *start)
{
  for (guint waited = 0; self->sent.length == 0 && waited < 10000; waited++)
    ws_clock_advance(self->clock, WS_MSEC);
  g_autofree char *hex = g_queue_pop_head(&self->sent);
  g_assert_nonnull(hex);
  hex[MIN(strlen(hex), strlen(start))] = '\0';
  g_assert_cmpstr(hex, ==, start);
}

static void
receive(Bench *self, const char *hex)
{
  g_autoptr(GByteArray) bytes = from_hex(hex);
  ws_queue_receive(self->queue, bytes->data, bytes->len);
}

static void
assert_value(const Result *result, guint value)
{
  g_assert_cmpuint(result->calls, ==, 1);
  g_assert_cmpint(result->reply.status, ==, WS_REPLY_DONE);
  g_assert_cmpuint(result->reply.values[0], ==, value);
}

static void
assert_unanswered(const Result *result)
{
  g_assert_cmpuint(result->calls, ==, 1);
  g_assert_cmpint(result->reply.status, ==, WS_REPLY_NONE);
}

static void
test_pre_transmit_delay(Bench *self, gconstpointer unused)
{
  Result first;
  Result second;
  submit(self, &volts, &first);
  submit(self, &hertz, &second);
  expect_frame(self, VOLTS_FRAME);
  ws_clock_advance(self->clock, 500 * WS_MSEC);
  receive(self, VOLTS_REPLY);
  assert_value(&first, 270);

  ws_clock_advance(self->clock, 30 * WS_MSEC - 1);
  g_assert_cmpuint(self->sent.length, ==, 0);
  ws_clock_advance(self->clock, 1);
  g_assert_cmpuint(self->sent.length, ==, 1);
  expect_frame(self, HERTZ_FRAME);
}

static void
test_split_anywhere(Bench *self, gconstpointer unused)
{
  g_autoptr(GByteArray) reply = from_hex(VOLTS_REPLY);
  for (guint cut = 1; cut < reply->len; cut++) {
    Result result;
    submit(self, &volts, &result);
    expect_frame(self, VOLTS_FRAME);
    ws_clock_advance(self->clock, 990 * WS_MSEC);
    ws_queue_receive(self->queue, reply->data, cut);
    ws_clock_advance(self->clock, 50 * WS_MSEC);
    ws_queue_receive(self->queue, reply->data + cut, reply->len - cut);
    assert_value(&result, 270);
  }
}

static void
test_echo(Bench *self, gconstpointer unused)
{
  Result result;
  submit(self, &press, &result);
  expect_frame(self, PRESS_FRAME);
  receive(self, PRESS_FRAME);
  g_assert_cmpuint(result.calls, ==, 0);
  receive(self, PRESS_REPLY);
  g_assert_cmpint(result.reply.status, ==, WS_REPLY_DONE);

  submit(self, &volts, &result);
  expect_frame(self, VOLTS_FRAME);
  receive(self, VOLTS_FRAME " " VOLTS_REPLY);
  assert_value(&result, 270);
}

static void
test_stray_bytes(Bench *self, gconstpointer unused)
{
  Result result;
  submit(self, &volts, &result);
  expect_frame(self, VOLTS_FRAME);
  receive(self, "00 01 03 02 6D 60 94 FC");
  assert_value(&result, 0x6D60);

  submit(self, &(WsRequest){ WS_READ_REGISTERS, 4, 0, 1 }, &result);
  expect_frame(self, "04 03");
  receive(self, "00 04 83 02 D0 F0 00");
  g_assert_cmpint(result.reply.status, ==, WS_REPLY_REFUSED);
  g_assert_cmpuint(result.reply.code, ==, 2);
}

static void
test_bad_check(Bench *self, gconstpointer unused)
{
  Result result;
  submit(self, &volts, &result);
  expect_frame(self, VOLTS_FRAME);
  receive(self, "01 03 02 01 0F 38 10");
  ws_clock_advance(self->clock, 2 * WS_SEC);
  assert_unanswered(&result);
}

static void
test_late_reply(Bench *self, gconstpointer unused)
{
  Result first;
  Result second;
  submit(self, &volts, &first);
  submit(self, &hertz, &second);
  expect_frame(self, VOLTS_FRAME);
  ws_clock_advance(self->clock, 1500 * WS_MSEC);
  assert_unanswered(&first);

  receive(self, VOLTS_REPLY);
  g_assert_cmpuint(second.calls, ==, 0);
  expect_frame(self, HERTZ_FRAME);
  receive(self, HERTZ_REPLY);
  assert_value(&second, 600);
}

/* The retry takes the first request's reply, so its own is still on the way. */
static void
test_late_reply_to_retry(Bench *self, gconstpointer unused)
{
  Result result;
  submit(self, &volts, &result);
  expect_frame(self, VOLTS_FRAME);
  ws_clock_advance(self->clock, 1100 * WS_MSEC);
  submit(self, &volts, &result);
  expect_frame(self, VOLTS_FRAME);
  receive(self, VOLTS_REPLY);
  assert_value(&result, 270);

  submit(self, &hertz, &result);
  ws_clock_advance(self->clock, 1100 * WS_MSEC);
  receive(self, VOLTS_REPLY);
  expect_frame(self, HERTZ_FRAME);
  receive(self, HERTZ_REPLY);
  assert_value(&result, 600);
}

static void
test_late_refusal_of_write(Bench *self, gconstpointer unused)
{
  Result result;
  submit(self, &press, &result);
  expect_frame(self, PRESS_FRAME);
  ws_clock_advance(self->clock, 1100 * WS_MSEC);
  submit(self, &press, &result);
  expect_frame(self, PRESS_FRAME);
  receive(self, "01 90 04 4D C3");
  assert_unanswered(&result);
}

static void
test_endless_noise(Bench *self, gconstpointer unused)
{
  Result result;
  submit(self, &volts, &result);
  for (guint i = 0; i < 2000 && result.calls == 0; i++) {
    receive(self, "01");
    ws_clock_advance(self->clock, 10 * WS_MSEC);
  }
  expect_frame(self, VOLTS_FRAME);
  assert_unanswered(&result);
}

static void
test_urgent_first_but_fair(Bench *self, gconstpointer unused)
{
  Result routine;
  Result urgent[5];
  submit(self, &volts, &routine);
  for (guint i = 0; i < G_N_ELEMENTS(urgent); i++)
    submit(self, &press, &urgent[i]);
  for (guint i = 0; i < 4; i++) {
    expect_frame(self, PRESS_FRAME);
    receive(self, PRESS_REPLY);
  }
  expect_frame(self, VOLTS_FRAME);
}

static void
test_cancel(Bench *self, gconstpointer unused)
{
  Result flying;
  Result waiting;
  submit(self, &volts, &flying);
  expect_frame(self, VOLTS_FRAME);
  submit(self, &press, &waiting);
  g_assert_false(ws_queue_cancel(self->queue, &waiting));
  g_assert_true(ws_queue_cancel(self->queue, &flying));
  receive(self, VOLTS_REPLY);
  ws_clock_advance(self->clock, 5 * WS_SEC);
  g_assert_cmpuint(flying.calls + waiting.calls, ==, 0);
}

static void
test_secret_trace(Bench *self, gconstpointer unused)
{
  Result result;
  WsRequest secret = press;
  secret.secret = TRUE;
  submit(self, &secret, &result);
  expect_frame(self, PRESS_FRAME);
  receive(self, "FF 08 01 43 90"); /* a damaged echo */
  ws_clock_advance(self->clock, 2 * WS_SEC);
  g_assert_nonnull(strstr(self->trace->str, "> 01 10 ** ** ** ** ** ** ** ** **"));
  g_assert_null(strstr(self->trace->str, "08"));
  g_assert_null(strstr(self->trace->str, "43"));
}

static void
test_echo_of_single_write(Bench *self, gconstpointer unused)
{
  /* The example of the Modbus specification, section 6.6. */
  static const char frame[] = "01 06 00 01 00 03 98 0B";
  static const WsRequest single = { WS_WRITE_REGISTER, 1, 1, 1, { 3 } };
  Result result;
  submit(self, &single, &result);
  expect_frame(self, frame);
  receive(self, frame);
  g_assert_cmpuint(result.calls, ==, 0);
  receive(self, frame);
  g_assert_cmpuint(result.calls, ==, 1);

  /* A read shows that this line has no echo. */
  submit(self, &volts, &result);
  expect_frame(self, VOLTS_FRAME);
  receive(self, VOLTS_REPLY);
  submit(self, &single, &result);
  expect_frame(self, frame);
  receive(self, frame);
  g_assert_cmpuint(result.calls, ==, 1);
}

static void
test_two_frames_in_one_read(Bench *self, gconstpointer unused)
{
  Result result;
  submit(self, &press, &result);
  expect_frame(self, PRESS_FRAME);
  ws_clock_advance(self->clock, 1100 * WS_MSEC);
  submit(self, &volts, &result);
  expect_frame(self, VOLTS_FRAME);
  receive(self, PRESS_REPLY " " VOLTS_REPLY);
  assert_value(&result, 270);
  g_assert_cmpuint(ws_queue_get_counts(self->queue)->late_replies, ==, 1);
}

static void
test_transactions(Bench *self, gconstpointer unused)
{
  Result result;
  ws_queue_set_trace(self->queue, NULL, NULL);
  ws_queue_attach(self->queue, self->line, &ws_modbus_tcp,
                  &(WsQueueTiming){ ws_default_port_settings, 0, WS_SEC });
  for (guint id = 1; id < 0xFFFF; id++) {
    g_autofree char *prefix = g_strdup_printf("%02X %02X 00 00 00", id >> 8, id & 0xFF);
    g_autofree char *reply = g_strconcat(prefix, " 05 01 03 02 01 0E", NULL);
    submit(self, &volts, &result);
    expect_frame(self, prefix);
    receive(self, reply);
    assert_value(&result, 270);
  }

  submit(self, &volts, &result);
  expect_frame(self, "FF FF 00 00 00 06 01 03 00 0C 00 01");
  submit(self, &hertz, &result);
  expect_frame(self, "00 00 00 00 00 06 01 03 00 FF 00 01");
  result.calls = 0;
  receive(self, "FF FF 00 00 00 05 01 03 02 01 0E 00 00 00 00 00 05 01 03 02 02 58");
  assert_value(&result, 600);
}

static void
test_late_secret(Bench *self, gconstpointer unused)
{
  Result result;
  WsRequest secret = volts;
  secret.secret = TRUE;
  submit(self, &secret, &result);
  expect_frame(self, VOLTS_FRAME);
  submit(self, &press, &result);
  expect_frame(self, PRESS_FRAME);
  receive(self, VOLTS_REPLY);
  g_assert_nonnull(strstr(self->trace->str, "late reply"));
  g_assert_null(strstr(self->trace->str, "01 0E"));
}

static void
add(const char *path, void (*test)(Bench *, gconstpointer))
{
  g_test_add(path, Bench, NULL, set_up, test, tear_down);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  add("/queue/pre-transmit-delay", test_pre_transmit_delay);
  add("/queue/split-anywhere", test_split_anywhere);
  add("/queue/echo", test_echo);
  add("/queue/stray-bytes", test_stray_bytes);
  add("/queue/bad-check", test_bad_check);
  add("/queue/late-reply", test_late_reply);
  add("/queue/late-reply-to-retry", test_late_reply_to_retry);
  add("/queue/late-refusal-of-write", test_late_refusal_of_write);
  add("/queue/endless-noise", test_endless_noise);
  add("/queue/urgent-first-but-fair", test_urgent_first_but_fair);
  add("/queue/echo-of-single-write", test_echo_of_single_write);
  add("/queue/two-frames-in-one-read", test_two_frames_in_one_read);
  add("/queue/transactions", test_transactions);
  add("/queue/cancel", test_cancel);
  add("/queue/late-secret", test_late_secret);
  add("/queue/secret-trace", test_secret_trace);
  return g_test_run();
}
