/* Diagnose Connection: what it finds, and that it only reads. */
#include "rig.h"

static const WsEvent *
await_finding(Rig *rig)
{
  for (;;) {
    const WsEvent *event = rig_next(rig, WS_EVENT_DIAGNOSIS);
    if (event->finished)
      return event;
  }
}

static gboolean
only_reads(Rig *rig, const guint8 *bytes, gsize length)
{
  g_assert_cmpuint(bytes[1], ==, 3);
  return TRUE;
}

static void
start(Rig *rig)
{
  g_autoptr(WsSite) site = ws_site_new("EastWing");
  rig->filter = only_reads;
  rig->may_be_early = TRUE;
  rig_run(rig, "line match-speed on");
  ws_station_diagnose(rig->station, 1, site, rig->connection);
}

static const WsEvent *
diagnose(Rig *rig)
{
  start(rig);
  const WsEvent *finding = await_finding(rig);
  g_assert_null(rig->line);
  return finding;
}

static void
test_all_is_well(void)
{
  g_autoptr(Rig) rig = rig_new("site WestWing\n");
  const WsEvent *finding = diagnose(rig);
  g_assert_no_error(finding->error);
  g_assert_null(finding->updated);
  assert_contains(finding->message, "“WestWing”, not “EastWing”");
}

static void
test_other_speed_and_id(void)
{
  g_autoptr(Rig) rig = rig_new("site EastWing\nbaud 2400\ncim-id 7\n");
  const WsEvent *finding = diagnose(rig);
  g_assert_no_error(finding->error);
  g_assert_cmpuint(finding->updated->cim_id, ==, 7);
  g_assert_cmpuint(finding->connection->settings.baud, ==, 2400);
  g_assert_cmpuint(finding->connection->timeout_ms, ==, 0);
}

static void
test_other_parity(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  rig->connection->settings.parity = WS_PARITY_EVEN;
  g_assert_cmpint(diagnose(rig)->connection->settings.parity, ==, WS_PARITY_NONE);
}

static void
test_slow(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING "response-delay 4000\n");
  const WsEvent *finding = diagnose(rig);
  assert_contains(finding->message, "slow");
  g_assert_cmpuint(finding->connection->timeout_ms, >, 4000);
}

static void
test_silence(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING "silent site on\n");
  assert_contains(diagnose(rig)->error->message, "Nothing at all");
  rig_run(rig, "line echo on");
  assert_contains(diagnose(rig)->error->message, "our own requests");
}

static void
test_cancel_at_any_time(void)
{
  for (GTimeSpan delay = 0; delay < 20 * WS_SEC; delay += 701 * WS_MSEC) {
    g_autoptr(Rig) rig = rig_new(EAST_WING "silent site on\n");
    start(rig);
    rig_advance(rig, delay);
    ws_station_cancel_diagnosis(rig->station, 1);
    assert_fails(await_finding(rig)->error, WS_ERROR_CANCELLED);
    g_assert_true(ws_station_is_idle(rig->station));
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/diagnosis/all-is-well", test_all_is_well);
  g_test_add_func("/diagnosis/other-speed-and-id", test_other_speed_and_id);
  g_test_add_func("/diagnosis/other-parity", test_other_parity);
  g_test_add_func("/diagnosis/slow", test_slow);
  g_test_add_func("/diagnosis/silence", test_silence);
  g_test_add_func("/diagnosis/cancel-at-any-time", test_cancel_at_any_time);
  return g_test_run();
}
