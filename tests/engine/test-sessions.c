/* Logging in and off, and losing and regaining a site. */
#include "rig.h"

#define LOGIN "01 10 01 80 00 0B 16 00 01 00 01"
#define LOGOFF "01 10 01 80 00 0B 16 00 01 00 00"

static const GError *
connect_and_fail(Rig *rig, const char *name)
{
  rig_connect(rig, name);
  const GError *error = rig_next_state(rig, WS_SITE_IDLE)->error;
  g_assert_null(rig->line);
  return error;
}

static void
test_login_and_logoff(void)
{
  g_autoptr(Rig) rig = rig_new("site EASTWING\nmec20 1\ntsc800 255\n");
  rig_connect(rig, "EastWing");
  const GPtrArray *found = rig_next(rig, WS_EVENT_DISCOVERY)->controllers;
  g_assert_cmpuint(found->len, ==, 2);
  g_assert_cmpstr(ws_controllers_find(found, 1)->type, ==, "mec20");
  g_assert_cmpstr(ws_controllers_find(found, 255)->type, ==, "tsc800");
  g_assert_cmpuint(
      rig_count(rig, LOGIN " 75 73 65 72 00 00 00 00 00 00 00 00 00 00 00 00 00 00 DF 1C"), ==, 1);

  g_assert_true(ws_reading_is_live(rig_next_reading(rig, 255)));
  ws_station_disconnect(rig->station, "eastwing");
  g_assert_no_error(rig_next_state(rig, WS_SITE_IDLE)->error);
  g_assert_cmpuint(rig_count(rig, LOGOFF), ==, 1);
  g_assert_null(rig->line);
  g_assert_cmpint(ws_reading_find(rig_reading(rig, 1), "battery.voltage")->quality, ==,
                  WS_QUALITY_STALE);
}

static void
test_wrong_password(gconstpointer statement)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING "password other\n");
  rig_run(rig, statement);
  assert_fails(connect_and_fail(rig, "EastWing"), WS_ERROR_PASSWORD);
}

static void
test_wrong_site(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  const GError *error = connect_and_fail(rig, "WestWing");
  assert_fails(error, WS_ERROR_WRONG_SITE);
  assert_contains(error->message, "“EastWing”, not “WestWing”");
  g_assert_cmpuint(rig_count(rig, LOGOFF), ==, 1);
  g_assert_cmpuint(rig_count(rig, "01 03 02 01"), ==, 0);
}

static void
test_silent_site(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING "silent site on\n");
  const GError *error = connect_and_fail(rig, "EastWing");
  assert_fails(error, WS_ERROR_NO_ANSWER);
  assert_contains(error->message, "version 3.0");
}

static gboolean
drop_first_login(Rig *rig, const guint8 *bytes, gsize length)
{
  return rig_count(rig, LOGIN) != 1;
}

static void
test_lost_login_is_no_wrong_password(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  rig->filter = drop_first_login;
  rig_connect(rig, "EastWing");
  rig_next_state(rig, WS_SITE_CONNECTED);
  g_assert_cmpuint(rig_count(rig, LOGIN), ==, 2);
}

static void
test_fixed_modbus(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING "password other\nfixed-modbus on\n");
  rig_connect(rig, "EastWing");
  assert_contains(rig_next_state(rig, WS_SITE_CONNECTED)->message, "Fixed Modbus");
  g_assert_true(ws_reading_is_live(rig_next_reading(rig, 3)));
  ws_station_disconnect(rig->station, "EastWing");
  rig_next_state(rig, WS_SITE_IDLE);
  g_assert_cmpuint(rig_count(rig, "01 10"), ==, 0);
}

static void
test_fixed_modbus_survives_outages(void)
{
  for (GTimeSpan outage = 4 * WS_SEC; outage < 20 * WS_SEC; outage += 400 * WS_MSEC) {
    g_autoptr(Rig) rig = rig_new_watching(EAST_WING "fixed-modbus on\n");
    rig_run(rig, "silent site on");
    rig_advance(rig, outage);
    rig_run(rig, "silent site off");
    rig_await(rig, 1, "mode", "auto");
    g_assert_cmpuint(rig_count(rig, "01 10"), ==, 0);
  }
}

static void
test_connect_while_closing(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  ws_station_disconnect(rig->station, "EastWing");
  rig_connect(rig, "EastWing");
  rig_next_state(rig, WS_SITE_IDLE);
  rig_next_state(rig, WS_SITE_CONNECTED);
}

static void
test_cancel_at_any_time(void)
{
  for (GTimeSpan delay = 0; delay < 2 * WS_SEC; delay += 37 * WS_MSEC) {
    g_autoptr(Rig) rig = rig_new(EAST_WING);
    rig_connect(rig, "EastWing");
    if (delay > 0)
      rig_advance(rig, delay);
    ws_station_disconnect(rig->station, "EastWing");
    g_assert_no_error(rig_next_state(rig, WS_SITE_IDLE)->error);
    g_assert_cmpuint(rig_count(rig, LOGOFF), >=, rig_count(rig, LOGIN));
    g_assert_null(rig->line);
  }
}

static void
assert_all_stale(const Rig *rig)
{
  for (guint address = 1; address <= 3; address++) {
    const WsReading *reading = rig_reading(rig, address);
    g_assert_cmpint(reading->state, ==, WS_STATE_OFFLINE);
    g_assert_cmpuint(reading->points->len, >, 0);
    for (guint i = 0; i < reading->points->len; i++)
      g_assert_cmpint(g_array_index(reading->points, WsPoint, i).quality, !=, WS_QUALITY_GOOD);
  }
}

static void
test_site_goes_silent(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_run(rig, "silent site on");
  rig_next_state(rig, WS_SITE_RECONNECTING);
  assert_all_stale(rig);
  rig_advance(rig, 60 * WS_SEC);
  rig_run(rig, "silent site off");
  rig_next_state(rig, WS_SITE_CONNECTED);
  g_assert_true(ws_reading_is_live(rig_next_reading(rig, 1)));
}

static void
test_cim_restarts(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_run(rig, "power-cycle");
  rig_next_state(rig, WS_SITE_RECONNECTING);
  rig_next_state(rig, WS_SITE_CONNECTED);
  rig_next(rig, WS_EVENT_SWEEP);
  g_assert_true(ws_reading_is_live(rig_reading(rig, 2)));
}

static void
test_adapter_pulled(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig_unplug(rig);
  rig_next_state(rig, WS_SITE_RECONNECTING);
  g_assert_null(rig->line);
  assert_all_stale(rig);
  rig_advance(rig, 60 * WS_SEC);
  rig->unplugged = FALSE;
  rig_await(rig, 1, "mode", "auto");
}

static void
test_keep_trying(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  rig->unplugged = TRUE;
  assert_fails(connect_and_fail(rig, "EastWing"), WS_ERROR_PORT_MISSING);

  g_autoptr(WsSite) site = ws_site_new("EastWing");
  ws_station_connect(rig->station, site, rig->connection, WS_CONNECT_KEEP_TRYING);
  rig_next_state(rig, WS_SITE_RECONNECTING);
  rig->unplugged = FALSE;
  rig_next_state(rig, WS_SITE_CONNECTED);
}

static void
test_sites_take_turns(void)
{
  g_autoptr(Rig) rig = rig_new("site EastWing\nmec20 1\nset 1 engine.hours 111\n"
                               "site WestWing\ncim-id 2\nmec20 1\nset 1 engine.hours 222\n");
  g_autoptr(WsSite) west = ws_site_new("WestWing");
  west->cim_id = 2;
  rig_connect(rig, "EastWing");
  ws_station_connect(rig->station, west, rig->connection, WS_CONNECT_ADOPT);

  for (guint turn = 0; turn < 6; turn++) {
    const WsEvent *event = rig_next(rig, WS_EVENT_READING);
    g_assert_cmpstr(event->site, ==, turn % 2 == 0 ? "EastWing" : "WestWing");
    g_assert_cmpfloat(ws_reading_find(event->reading, "engine.hours")->number, ==,
                      turn % 2 == 0 ? 111 : 222);
  }
  g_assert_no_error(rig_command(rig, 1, "mode.off")->error);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sessions/login-and-logoff", test_login_and_logoff);
  g_test_add_data_func("/sessions/wrong-password/exception", "wrong-password exception",
                       test_wrong_password);
  g_test_add_data_func("/sessions/wrong-password/silence", "wrong-password silence",
                       test_wrong_password);
  g_test_add_data_func("/sessions/wrong-password/reply", "wrong-password reply",
                       test_wrong_password);
  g_test_add_func("/sessions/wrong-site", test_wrong_site);
  g_test_add_func("/sessions/silent-site", test_silent_site);
  g_test_add_func("/sessions/lost-login", test_lost_login_is_no_wrong_password);
  g_test_add_func("/sessions/fixed-modbus", test_fixed_modbus);
  g_test_add_func("/sessions/fixed-modbus-survives-outages", test_fixed_modbus_survives_outages);
  g_test_add_func("/sessions/connect-while-closing", test_connect_while_closing);
  g_test_add_func("/sessions/cancel-at-any-time", test_cancel_at_any_time);
  g_test_add_func("/sessions/site-goes-silent", test_site_goes_silent);
  g_test_add_func("/sessions/cim-restarts", test_cim_restarts);
  g_test_add_func("/sessions/adapter-pulled", test_adapter_pulled);
  g_test_add_func("/sessions/keep-trying", test_keep_trying);
  g_test_add_func("/sessions/take-turns", test_sites_take_turns);
  return g_test_run();
}
