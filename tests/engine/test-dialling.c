/* Calling a site by modem, and reaching a lone controller with no CIM. */
#include "rig.h"

#define BY_MODEM "modem\n" EAST_WING "phone 6045550100\n"

static void
dial(Rig *rig, const char *phone)
{
  g_autoptr(WsSite) site = ws_site_new("EastWing");
  g_free(site->phone);
  site->phone = g_strdup(phone);
  rig->connection->method = WS_METHOD_MODEM;
  ws_station_connect(rig->station, site, rig->connection, WS_CONNECT_ADOPT);
}

static void
dial_and_read(Rig *rig)
{
  dial(rig, "(604) 555-0100");
  rig_next_state(rig, WS_SITE_CONNECTED);
  rig_next(rig, WS_EVENT_SWEEP);
  g_assert_true(ws_reading_is_live(rig_reading(rig, 3)));
}

static const WsEvent *
hang_up(Rig *rig)
{
  ws_station_disconnect(rig->station, "EastWing");
  return rig_next_state(rig, WS_SITE_IDLE);
}

static void
test_call(gconstpointer quirk)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM);
  rig_run(rig, quirk);
  dial_and_read(rig);
  g_assert_cmpuint(rig_count_text(rig, "ATZ\r"), ==, 1);
  g_assert_cmpuint(rig_count_text(rig, "ATDT6045550100\r"), ==, 1);
  g_assert_cmpuint(rig_count(rig, "01 10 01 80 00 0B 16 00 01 00 04"), ==, 1);
  g_assert_no_error(rig_command(rig, 1, "mode.off")->error);

  g_assert_no_error(hang_up(rig)->error);
  gboolean by_dtr = !g_str_equal(quirk, "modem dtr ignore");
  g_assert_cmpuint(rig_count_text(rig, "+++"), ==, by_dtr ? 0 : 1);
  g_assert_cmpuint(rig_count_logged(rig, "\"hangup\""), ==, 1);
}

static void
test_pulse_and_init(void)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM);
  g_free(rig->connection->init);
  rig->connection->init = g_strdup("AT&FM0");
  rig->connection->dialing = WS_DIAL_PULSE;
  dial_and_read(rig);
  g_assert_cmpuint(rig_count_text(rig, "AT&FM0\r"), ==, 1);
  g_assert_cmpuint(rig_count_text(rig, "ATDP6045550100\r"), ==, 1);
}

typedef struct {
  const char *name;
  const char *statement;
  const char *words;
  guint dials;
} Failure;

static void
test_failure(gconstpointer data)
{
  const Failure *failure = data;
  g_autoptr(Rig) rig = rig_new(BY_MODEM);
  for (guint i = 0; i < 3; i++)
    rig_run(rig, failure->statement);
  dial(rig, "6045550100");
  assert_contains(rig_next_state(rig, WS_SITE_IDLE)->error->message, failure->words);
  g_assert_cmpuint(rig_count_text(rig, "ATDT"), ==, failure->dials);
}

static void
test_redial(void)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM);
  rig_run(rig, "modem next-dial busy");
  dial_and_read(rig);
  g_assert_cmpuint(rig_count_text(rig, "ATDT"), ==, 2);
}

static void
test_bad_number(void)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM);
  dial(rig, "555;H0");
  assert_fails(rig_next_state(rig, WS_SITE_IDLE)->error, WS_ERROR_INVALID);
  g_assert_cmpuint(rig->frames->len, ==, 0);
}

static void
test_cancel_at_any_time(void)
{
  for (GTimeSpan delay = WS_MSEC; delay < 5 * WS_SEC; delay += 53 * WS_MSEC) {
    g_autoptr(Rig) rig = rig_new(BY_MODEM "modem dtr ignore\n");
    dial(rig, "6045550100");
    rig_advance(rig, delay);
    g_assert_no_error(hang_up(rig)->error);
    rig_advance(rig, 10 * WS_SEC);
    g_assert_cmpuint(rig_count_logged(rig, "\"hangup\""), >=, rig_count_logged(rig, "\"connect\""));
  }
}

static void
test_modem_that_will_not_hang_up(void)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM "modem dtr ignore\nmodem escape ignore\n");
  dial_and_read(rig);
  assert_contains(hang_up(rig)->error->message, "may still be open");

  /* The next call finds the old one still up, and ends it. */
  rig_run(rig, "modem escape normal");
  dial_and_read(rig);
}

static void
test_failure_and_no_hang_up(void)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM "password other\nmodem dtr ignore\nmodem escape ignore\n");
  dial(rig, "6045550100");
  const GError *error = rig_next_state(rig, WS_SITE_IDLE)->error;
  assert_fails(error, WS_ERROR_PASSWORD);
  assert_contains(error->message, "may still be open");
}

static void
test_line_drops(gconstpointer quirk)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM);
  rig_run(rig, quirk);
  dial_and_read(rig);
  rig_advance(rig, 120 * WS_MSEC);
  rig_run(rig, "modem drop");
  rig_next_state(rig, WS_SITE_RECONNECTING);
  g_assert_false(ws_reading_is_live(rig_reading(rig, 1)));
  rig_next_state(rig, WS_SITE_CONNECTED);
}

static void
test_idle_call(void)
{
  g_autoptr(Rig) rig = rig_new(BY_MODEM);
  rig->connection->idle_seconds = 60;
  dial_and_read(rig);
  rig_advance(rig, 50 * WS_SEC);
  rig_order(rig, 1, "key.enter");
  gint64 due = rig_next(rig, WS_EVENT_COUNTDOWN)->hang_up_at;
  g_assert_cmpint(due, ==, ws_clock_now(rig->clock) + 60 * WS_SEC);

  const WsEvent *event = rig_next_state(rig, WS_SITE_IDLE);
  g_assert_cmpint(ws_clock_now(rig->clock), >, due);
  g_assert_no_error(event->error);
  assert_contains(event->message, "without use");
}

static void
test_bypass(gconstpointer quirk)
{
  g_autoptr(Rig) rig = rig_new("site EastWing\ntsc800 37\nbypass on\n");
  rig_run(rig, quirk);
  rig->connection->bypass = TRUE;
  rig_connect(rig, "EastWing");
  const GPtrArray *found = rig_next(rig, WS_EVENT_DISCOVERY)->controllers;
  g_assert_cmpuint(found->len, ==, 1);
  g_assert_cmpstr(ws_controllers_find(found, 37)->type, ==, "tsc800");
  g_assert_true(ws_reading_is_live(rig_next_reading(rig, 37)));
  g_assert_no_error(rig_command(rig, 37, "test.offload")->error);
  hang_up(rig);
  g_assert_cmpuint(rig_count(rig, "01 10"), ==, 0);
  g_assert_cmpuint(ws_connection_get_port_settings(rig->connection).baud, ==, 4800);
}

static void
test_bypass_by_modem(void)
{
  g_autoptr(Rig) rig = rig_new("modem\nsite EastWing\nmec20 2\nbypass on\nphone 5550100\n");
  rig->connection->bypass = TRUE;
  dial(rig, "5550100");
  g_assert_true(ws_reading_is_live(rig_next_reading(rig, 2)));
}

static void
test_silent_bypass(void)
{
  g_autoptr(Rig) rig = rig_new("site EastWing\nmec20 1\nbypass on\nsilent site on\n");
  rig->connection->bypass = TRUE;
  rig_connect(rig, "EastWing");
  assert_contains(rig_next_state(rig, WS_SITE_IDLE)->error->message, "T-Net");
}

int
main(int argc, char **argv)
{
  static const Failure failures[] = {
    { "/dialling/busy", "modem next-dial busy", "busy", 3 },
    { "/dialling/no-answer", "modem next-dial no-answer", "no answer", 3 },
    { "/dialling/no-carrier", "modem next-dial no-carrier", "no carrier", 3 },
    { "/dialling/no-dialtone", "modem dialtone off", "no dial tone", 1 },
    { "/dialling/no-modem", "modem power off", "No modem answers", 0 },
  };

  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/dialling/call/echo", "modem echo stuck", test_call);
  g_test_add_data_func("/dialling/call/numeric", "modem results numeric", test_call);
  g_test_add_data_func("/dialling/call/suffix", "modem connect \"14400/ARQ/V42BIS\"", test_call);
  g_test_add_data_func("/dialling/call/escape", "modem dtr ignore", test_call);
  g_test_add_func("/dialling/pulse-and-init", test_pulse_and_init);
  for (gsize i = 0; i < G_N_ELEMENTS(failures); i++)
    g_test_add_data_func(failures[i].name, &failures[i], test_failure);
  g_test_add_func("/dialling/redial", test_redial);
  g_test_add_func("/dialling/bad-number", test_bad_number);
  g_test_add_func("/dialling/cancel-at-any-time", test_cancel_at_any_time);
  g_test_add_func("/dialling/failure-and-no-hang-up", test_failure_and_no_hang_up);
  g_test_add_func("/dialling/will-not-hang-up", test_modem_that_will_not_hang_up);
  g_test_add_data_func("/dialling/line-drops/words", "modem echo stuck", test_line_drops);
  g_test_add_data_func("/dialling/line-drops/numeric", "modem results numeric", test_line_drops);
  g_test_add_func("/dialling/idle-call", test_idle_call);
  g_test_add_data_func("/bypass/own-address", "address-zero own", test_bypass);
  g_test_add_data_func("/bypass/scan", "address-zero echo", test_bypass);
  g_test_add_func("/bypass/by-modem", test_bypass_by_modem);
  g_test_add_func("/bypass/silent", test_silent_bypass);
  return g_test_run();
}
