/* The command gate, and what becomes of a key press. */
#include "rig.h"

#define MEC_KEY "01 10 02 00 00 01 02 "

/* The codes of the manual's two tables of keys. */
static const struct {
  guint address;
  const char *command;
  guint code;
  gboolean asks;
} keys[] = {
  { 1, "display.refresh", 0 },       { 1, "lamp.test", 1 },         { 1, "horn.silence", 2 },
  { 1, "fault.reset", 3 },           { 1, "key.escape", 4 },        { 1, "key.decrement", 5 },
  { 1, "key.increment", 6 },         { 1, "key.enter", 7 },         { 1, "mode.manual", 8, TRUE },
  { 1, "mode.off", 9, TRUE },        { 1, "mode.auto", 10, TRUE },  { 1, "mode.test", 11, TRUE },
  { 1, "stop.emergency", 12, TRUE }, { 1, "menu.exit", 13 },        { 3, "display.refresh", 0 },
  { 3, "lamp.test", 1, TRUE },       { 3, "key.previous", 2 },      { 3, "key.decrement", 3 },
  { 3, "key.increment", 4 },         { 3, "key.next", 5 },          { 3, "test.none", 6, TRUE },
  { 3, "test.offload", 7, TRUE },    { 3, "test.onload", 8, TRUE }, { 3, "menu.exit", 9 },
};

static void
test_every_key(void)
{
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
    g_autofree char *frame = g_strdup_printf("%02X 10 %02X 00 00 01 02 %02X 01", keys[i].address,
                                             keys[i].address == 1 ? 2 : 4, keys[i].code);
    ws_station_command(rig->station, ++rig->last_id,
                       &(WsOrder){ "EastWing", keys[i].address, keys[i].command });
    const WsEvent *event = rig_outcome(rig, rig->last_id);
    if (keys[i].asks) {
      assert_fails(event->error, WS_ERROR_UNCONFIRMED);
      rig_advance(rig, WS_SEC);
      g_assert_cmpuint(rig_count(rig, frame), ==, 0);
      event = rig_command(rig, keys[i].address, keys[i].command);
    }
    g_assert_no_error(event->error);
    g_assert_cmpint(event->outcome, ==, WS_OUTCOME_CONFIRMED);
    g_assert_cmpuint(rig_count(rig, frame), ==, 1);
  }
}

static void
test_question(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  g_autoptr(GPtrArray) controllers = ws_controllers_new();
  g_ptr_array_add(controllers, ws_controller_new(1, "mec20", "Generator 1"));
  ws_station_set_controllers(rig->station, "EastWing", controllers);
  ws_station_command(rig->station, 1, &(WsOrder){ "EastWing", 1, "mode.manual" });
  const char *question = rig_outcome(rig, 1)->message;
  assert_contains(question, "EastWing");
  assert_contains(question, "Generator 1");
  assert_contains(question, "engine will start");
}

static void
test_bad_orders(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "dead 2 on\n");
  assert_fails(rig_command(rig, 9, "mode.off")->error, WS_ERROR_INVALID);
  assert_fails(rig_command(rig, 3, "mode.off")->error, WS_ERROR_INVALID);
  assert_fails(rig_command(rig, 2, "mode.off")->error, WS_ERROR_NO_ANSWER);
  ws_station_set_access(rig->station, WS_ACCESS_READ_ONLY);
  assert_fails(rig_command(rig, 1, "key.enter")->error, WS_ERROR_ACCESS);
  assert_fails(rig_command(rig, 1, "stop.emergency")->error, WS_ERROR_ACCESS);
  rig_advance(rig, 5 * WS_SEC);
  g_assert_cmpuint(rig_count(rig, "01 10 02") + rig_count(rig, "02 10") + rig_count(rig, "03 10"),
                   ==, 0);
}

typedef struct {
  const char *fault;
  const char *command;
  WsOutcome outcome;
  guint sends;
} Mishap;

static void
test_mishap(gconstpointer data)
{
  const Mishap *mishap = data;
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_run(rig, mishap->fault);
  g_assert_cmpint(rig_command(rig, 1, mishap->command)->outcome, ==, mishap->outcome);
  rig_advance(rig, 30 * WS_SEC);
  g_assert_cmpuint(rig_count(rig, MEC_KEY), ==, mishap->sends);
}

static void
test_reset_needs_off(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  g_assert_no_error(rig_command(rig, 1, "stop.emergency")->error);
  const WsEvent *event = rig_command(rig, 1, "fault.reset");
  g_assert_cmpint(event->outcome, ==, WS_OUTCOME_REFUSED);
  assert_contains(event->message, "only in Off");
  g_assert_no_error(rig_command(rig, 1, "mode.off")->error);
  g_assert_no_error(rig_command(rig, 1, "fault.reset")->error);
  g_assert_cmpint(rig_reading(rig, 1)->state, !=, WS_STATE_SHUTDOWN);
}

static void
test_double_order(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  guint first = rig_order(rig, 1, "mode.manual");
  g_assert_cmpint(rig_command(rig, 1, "mode.manual")->outcome, ==, WS_OUTCOME_REFUSED);
  g_assert_no_error(rig_outcome(rig, first)->error);
  g_assert_cmpuint(rig_count(rig, MEC_KEY), ==, 1);
}

static void
test_quick_presses(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  guint others = rig_count(rig, "03 03");
  for (guint i = 0; i < 7; i++)
    rig_order(rig, 1, "key.increment");
  g_assert_no_error(rig_command(rig, 1, "key.increment")->error);
  g_assert_cmpuint(rig_count(rig, MEC_KEY "06"), ==, 8);
  g_assert_cmpuint(rig_count(rig, "03 03"), >, others);
}

static void
await_key(Rig *rig)
{
  for (guint waited = 0; rig_count(rig, MEC_KEY) == 0; waited++) {
    g_assert_cmpuint(waited, <, 1000);
    rig_advance(rig, WS_MSEC);
  }
}

static void
test_emergency_overtakes(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_run(rig, "next-write lose");
  guint sent = rig_order(rig, 1, "mode.manual");
  guint waiting = rig_order(rig, 1, "mode.test");
  await_key(rig);
  g_assert_no_error(rig_command(rig, 1, "stop.emergency")->error);
  g_assert_cmpint(rig_outcome(rig, sent)->outcome, ==, WS_OUTCOME_UNKNOWN);
  g_assert_cmpint(rig_outcome(rig, waiting)->outcome, ==, WS_OUTCOME_REFUSED);
  rig_advance(rig, 30 * WS_SEC);
  g_assert_cmpuint(rig_count(rig, MEC_KEY), ==, 2);
}

static void
test_overtaken_sequence_is_dropped_whole(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_order(rig, 2, "key.increment");
  guint second = rig_order(rig, 2, "key.enter");
  g_assert_no_error(rig_command(rig, 1, "stop.emergency")->error);
  g_assert_cmpint(rig_outcome(rig, second)->outcome, ==, WS_OUTCOME_REFUSED);
  g_assert_cmpuint(rig_count(rig, "02 10"), ==, 0);
}

static void
test_each_order_has_its_own_deadline(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  rig->connection->timeout_ms = 20000;
  rig_connect(rig, "EastWing");
  rig_next(rig, WS_EVENT_SWEEP);
  rig_run(rig, "next-write drop-reply");
  rig_order(rig, 1, "horn.silence");
  guint old = rig_order(rig, 2, "key.enter");
  rig_advance(rig, 10 * WS_SEC);
  guint fresh = rig_order(rig, 3, "key.enter");
  assert_fails(rig_outcome(rig, old)->error, WS_ERROR_NO_ANSWER);
  g_assert_no_error(rig_outcome(rig, fresh)->error);
}

static void
test_not_across_a_lost_link(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  guint sent = rig_order(rig, 1, "mode.manual");
  guint waiting = rig_order(rig, 1, "key.enter");
  await_key(rig);
  rig_unplug(rig);
  g_assert_cmpint(rig_outcome(rig, sent)->outcome, ==, WS_OUTCOME_UNKNOWN);
  g_assert_cmpint(rig_outcome(rig, waiting)->outcome, ==, WS_OUTCOME_REFUSED);
  g_assert_cmpint(rig_command(rig, 1, "stop.emergency")->outcome, ==, WS_OUTCOME_REFUSED);
  rig->unplugged = FALSE;
  rig_next_state(rig, WS_SITE_CONNECTED);
  rig_advance(rig, 30 * WS_SEC);
  g_assert_cmpuint(rig_count(rig, MEC_KEY), ==, 1);
}

static void
test_disconnect_waits_for_outcome(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  guint id = rig_order(rig, 1, "mode.off");
  ws_station_disconnect(rig->station, "EastWing");
  g_assert_no_error(rig_outcome(rig, id)->error);
  rig_next_state(rig, WS_SITE_IDLE);
  g_assert_false(ws_reading_is_live(rig_reading(rig, 1)));
  assert_fails(rig_command(rig, 1, "mode.auto")->error, WS_ERROR_NO_ANSWER);
}

int
main(int argc, char **argv)
{
  static const Mishap mishaps[] = {
    { "next-write drop-reply", "mode.manual", WS_OUTCOME_CONFIRMED, 1 },
    { "next-write drop-reply", "key.increment", WS_OUTCOME_UNKNOWN, 1 },
    { "next-write drop-reply", "fault.reset", WS_OUTCOME_UNKNOWN, 1 },
    { "next-write lose", "mode.manual", WS_OUTCOME_CONFIRMED, 2 },
    { "next-write lose", "lamp.test", WS_OUTCOME_UNKNOWN, 1 },
    { "key-delay 1 20000", "key.enter", WS_OUTCOME_UNKNOWN, 1 },
    { "key-delay 1 20000", "mode.off", WS_OUTCOME_CONFIRMED, 1 },
    { "silent 1 on", "mode.off", WS_OUTCOME_UNKNOWN, 1 },
  };

  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/commands/every-key", test_every_key);
  g_test_add_func("/commands/question", test_question);
  g_test_add_func("/commands/bad-orders", test_bad_orders);
  for (gsize i = 0; i < G_N_ELEMENTS(mishaps); i++) {
    g_autofree char *path =
        g_strdup_printf("/commands/%s/%s", mishaps[i].fault, mishaps[i].command);
    g_test_add_data_func(g_strdelimit(path, " ", '-'), &mishaps[i], test_mishap);
  }
  g_test_add_func("/commands/reset-needs-off", test_reset_needs_off);
  g_test_add_func("/commands/double-order", test_double_order);
  g_test_add_func("/commands/quick-presses", test_quick_presses);
  g_test_add_func("/commands/emergency-overtakes", test_emergency_overtakes);
  g_test_add_func("/commands/overtaken-sequence", test_overtaken_sequence_is_dropped_whole);
  g_test_add_func("/commands/own-deadline", test_each_order_has_its_own_deadline);
  g_test_add_func("/commands/not-across-a-lost-link", test_not_across_a_lost_link);
  g_test_add_func("/commands/disconnect-waits", test_disconnect_waits_for_outcome);
  return g_test_run();
}
