/* The whole engine on lines that misbehave. docs/bad-lines.md lists each fault with its cure. */
#include "devices/register-map.h"
#include "model/text.h"
#include "rig.h"

/* Each controller has a value of its own, so that a reply taken for another's shows. */
#define MARKED_SITE                                                                                \
  "site EastWing\nmec20 1\nmec20 2\ntsc800 3\n"                                                    \
  "set 1 engine.hours 111\nset 2 engine.hours 222\n"

static void
assert_no_wrong_value(const Rig *rig)
{
  for (guint i = 0; i < rig->events->len; i++) {
    const WsReading *reading = ((const WsEvent *) rig->events->pdata[i])->reading;
    const WsPoint *hours = ws_reading_find(reading, "engine.hours");
    if (hours != NULL && hours->quality == WS_QUALITY_GOOD)
      g_assert_cmpfloat(hours->number, ==, 111 * reading->address);
  }
}

static const WsTrafficCounts *
last_counts(const Rig *rig)
{
  for (guint i = rig->events->len; i-- > 0;) {
    const WsEvent *event = rig->events->pdata[i];
    if (event->kind == WS_EVENT_TRACE)
      return &event->traffic->counts;
  }
  g_error("Nothing was traced");
}

static Rig *
new_rig(const char *scenario, const char *fault, WsProtocol protocol)
{
  Rig *rig = rig_new(scenario);
  if (protocol == WS_PROTOCOL_MODBUS_TCP) {
    rig_run(rig, "gateway modbus-tcp");
    rig->connection->method = WS_METHOD_TCP;
    rig->connection->protocol = protocol;
  }
  rig_run(rig, fault);
  ws_station_set_trace(rig->station, TRUE);
  rig_connect(rig, "EastWing");
  rig_next(rig, WS_EVENT_SWEEP);
  return rig;
}

static void
test_reads_all_ten(gconstpointer fault)
{
  g_autoptr(Rig) rig = new_rig(TEN_CONTROLLERS, fault, WS_PROTOCOL_MODBUS_RTU);
  for (guint address = 1; address <= 10; address++)
    g_assert_true(ws_reading_is_live(rig_reading(rig, address)));
  g_assert_no_error(rig_command(rig, 1, "key.enter")->error);

  const WsTrafficCounts *counts = last_counts(rig);
  g_assert_cmpuint(counts->timeouts + counts->bad_checks + counts->retries, ==, 0);
  g_assert_cmpint(counts->echoes > 0, ==, g_str_has_prefix(fault, "line echo"));
  g_assert_cmpint(counts->noise_bytes > 0, ==, g_str_has_prefix(fault, "line stray"));
}

static void
test_slow_replies_are_timed(void)
{
  g_autoptr(Rig) rig = new_rig(MARKED_SITE, "line slow 1500", WS_PROTOCOL_MODBUS_TCP);
  g_assert_true(ws_reading_is_live(rig_reading(rig, 3)));
  const WsTrafficCounts *counts = last_counts(rig);
  g_assert_cmpint(counts->total_reply_time / (GTimeSpan) counts->replies, >, 1500 * WS_MSEC);
}

static void
test_late_replies(gconstpointer protocol)
{
  for (guint delay = 900; delay < 9000; delay += 350) {
    g_autoptr(Rig) rig = new_rig(MARKED_SITE, "line echo off", GPOINTER_TO_INT(protocol));
    g_autofree char *fault =
        g_strdup_printf(delay % 700 < 350 ? "line late %u" : "line stall %u", delay);
    rig->may_be_early = TRUE;
    rig_run(rig, fault);
    rig_advance(rig, 60 * WS_SEC);
    assert_no_wrong_value(rig);
    g_assert_true(ws_reading_is_live(rig_reading(rig, 1)));
  }
}

static void
test_random_faults(gconstpointer protocol)
{
  g_autoptr(Rig) rig = new_rig(MARKED_SITE, "line echo off", GPOINTER_TO_INT(protocol));
  rig->may_be_early = TRUE;
  rig_run(rig, "line random 15 1");
  rig_advance(rig, 600 * WS_SEC);
  assert_no_wrong_value(rig);
  g_assert_cmpuint(last_counts(rig)->timeouts, >, 0);
  g_assert_cmpuint(last_counts(rig)->retries, >, 0);
}

static guint
count_alarm_events(const Rig *rig, const char *name, gboolean announced_only)
{
  guint count = 0;
  for (guint i = 0; i < rig->events->len; i++) {
    const WsEvent *event = rig->events->pdata[i];
    if (event->kind == WS_EVENT_ALARM && event->address == 1 &&
        g_str_equal(event->fault.name, name) && (event->announce || !announced_only))
      count++;
  }
  return count;
}

static void
test_link_dies_as_engine_starts(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_command(rig, 1, "mode.manual");
  rig_await(rig, 1, "status", "crank");
  rig_run(rig, "silent site on");
  rig_advance(rig, 60 * WS_SEC);
  g_assert_cmpint(rig_reading(rig, 1)->state, ==, WS_STATE_OFFLINE);
  g_assert_cmpstr(ws_reading_get_text(rig_reading(rig, 1), "status"), ==, "crank");
  g_assert_cmpuint(count_alarm_events(rig, "communication", TRUE), ==, 1);

  rig_run(rig, "silent site off");
  rig_await(rig, 1, "status", "running");
  ws_station_disconnect(rig->station, "EastWing");
  rig_next_state(rig, WS_SITE_IDLE);
  g_assert_cmpuint(count_alarm_events(rig, "communication", FALSE), ==, 2);
}

static void
test_no_burst_on_return(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_run(rig, "silent site on");
  rig_next_state(rig, WS_SITE_RECONNECTING);
  g_assert_cmpint(rig_command(rig, 1, "mode.manual")->outcome, ==, WS_OUTCOME_REFUSED);
  rig_advance(rig, 60 * WS_SEC);
  rig_run(rig, "silent site off");
  rig_next_state(rig, WS_SITE_CONNECTED);

  guint polls = rig_count(rig, "03 03 04 01");
  rig_next(rig, WS_EVENT_SWEEP);
  g_assert_cmpuint(rig_count(rig, "03 03 04 01") - polls, ==, 1);
  g_assert_cmpuint(rig_count(rig, "01 10 02 00"), ==, 0);
}

static void
test_missing_register(void)
{
  g_autoptr(Rig) rig = new_rig(MARKED_SITE, "missing 1 0x20F on", WS_PROTOCOL_MODBUS_RTU);
  const WsReading *reading = rig_reading(rig, 1);
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    g_assert_cmpint(point->quality, ==,
                    g_str_equal(point->name, "engine.hours") ? WS_QUALITY_INVALID
                                                             : WS_QUALITY_GOOD);
  }
  g_assert_cmpuint(rig_count(rig, "01 03 02 0F"), ==, 0);
}

static void
test_below_freezing(void)
{
  static const WsField fields[] = { { "t", 0, WS_S16, "t", .decimals = 1 }, { 0 } };
  static const WsBlock blocks[] = { { 0, 1 }, { 0 } };
  g_autoptr(WsRegisters) registers = ws_registers_new(&(WsRegisterMap){ blocks, fields });
  g_autoptr(WsReading) reading = ws_reading_new(1, "test", 0);
  ws_registers_store(registers, 0, 1, (const guint16[]){ 0xFFF6 });
  ws_fields_decode(fields, registers, reading);
  g_assert_cmpfloat(ws_reading_find(reading, "t")->number, ==, -1.0);
}

static void
test_chattering_alarm(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  for (guint i = 0; i < 20; i++) {
    rig_run(rig, i % 2 == 0 ? "fault 1 battery.low" : "clear 1 battery.low");
    rig_advance(rig, 2 * WS_SEC);
  }
  g_assert_cmpuint(count_alarm_events(rig, "battery.low", FALSE), ==, 20);
  g_assert_cmpuint(count_alarm_events(rig, "battery.low", TRUE), ==, 1);

  rig_advance(rig, 600 * WS_SEC);
  rig_run(rig, "fault 1 battery.low");
  g_assert_true(rig_next(rig, WS_EVENT_ALARM)->announce);
}

/* In Vancouver, 01:45 summer time and 01:15 winter time on 1 November 2026. */
static void
test_end_of_summer_time(void)
{
  const gint64 start = G_GINT64_CONSTANT(1793522700) * WS_SEC;
  g_setenv("TZ", "PST8PDT,M3.2.0,M11.1.0", TRUE);
  g_autofree char *before = ws_format_timestamp(start);
  g_autofree char *after = ws_format_timestamp(start + 30 * G_TIME_SPAN_MINUTE);
  g_assert_cmpstr(before, ==, "2026-11-01T08:45:00.000Z");
  g_assert_cmpstr(after, ==, "2026-11-01T09:15:00.000Z");
}

static void
test_busy_port(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  rig->unplugged = rig->busy = TRUE;
  rig_connect(rig, "EastWing");
  while (strstr(rig_next_state(rig, WS_SITE_CONNECTING)->message, "busy") == NULL)
    ;
  rig->unplugged = FALSE;
  rig_next_state(rig, WS_SITE_CONNECTED);
}

int
main(int argc, char **argv)
{
  gconstpointer rtu = GINT_TO_POINTER(WS_PROTOCOL_MODBUS_RTU);
  gconstpointer tcp = GINT_TO_POINTER(WS_PROTOCOL_MODBUS_TCP);
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/field/echo", "line echo on", test_reads_all_ten);
  g_test_add_data_func("/field/leading-zero", "line stray before", test_reads_all_ten);
  g_test_add_data_func("/field/stray-around", "line stray around", test_reads_all_ten);
  g_test_add_data_func("/field/split", "line split 50", test_reads_all_ten);
  g_test_add_data_func("/field/slow", "line slow 900", test_reads_all_ten);
  g_test_add_func("/field/slow-replies-are-timed", test_slow_replies_are_timed);
  g_test_add_data_func("/field/late/rtu", rtu, test_late_replies);
  g_test_add_data_func("/field/late/tcp", tcp, test_late_replies);
  g_test_add_data_func("/field/random/rtu", rtu, test_random_faults);
  g_test_add_data_func("/field/random/tcp", tcp, test_random_faults);
  g_test_add_func("/field/link-dies-as-engine-starts", test_link_dies_as_engine_starts);
  g_test_add_func("/field/no-burst-on-return", test_no_burst_on_return);
  g_test_add_func("/field/missing-register", test_missing_register);
  g_test_add_func("/field/below-freezing", test_below_freezing);
  g_test_add_func("/field/chattering-alarm", test_chattering_alarm);
  g_test_add_func("/field/end-of-summer-time", test_end_of_summer_time);
  g_test_add_func("/field/busy-port", test_busy_port);
  return g_test_run();
}
