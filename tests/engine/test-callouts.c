/* Answering the phone: every call is recorded once, and the modem listens again. */
#include <glib/gstdio.h>

#include "records/callout-log.h"
#include "rig.h"

/* Statements that follow are about the last site named, which is the second of the list. */
#define THREE_SITES                                                                                \
  "modem\nsite North\ncim-id 1\nphone 5550101\npassword one\nmec20 1\n"                            \
  "site South\ncim-id 1\nphone 5550103\npassword three\nmec20 1\n"                                 \
  "site EastWing\ncim-id 1\nphone 5550102\npassword two\nmec20 1\ntsc800 2\n"                      \
  "label 1 oil-pressure.low.2 \"Low Oil 2\"\ncallout on\ncallout number 1 5550199\n"

static void
add_site(WsSiteList *list, const char *name, const char *password, const char *phone)
{
  WsSite *site = ws_site_new(name);
  g_free(site->password);
  g_free(site->phone);
  site->password = g_strdup(password);
  site->phone = g_strdup(phone);
  g_ptr_array_add(site->controllers, ws_controller_new(1, "mec20", "Generator 1"));
  g_ptr_array_add(list->sites, site);
}

static WsSiteList *
new_list(void)
{
  WsSiteList *list = ws_site_list_new();
  list->connection = ws_connection_new();
  list->connection->method = WS_METHOD_MODEM;
  add_site(list, "North", "one", "555-0101");
  add_site(list, "EastWing", "two", "555-0102");
  add_site(list, "South", "three", "555-0103");
  return list;
}

static const WsEvent *
await_answer_state(Rig *rig, WsAnswerState state)
{
  for (;;) {
    const WsEvent *event = rig_next(rig, WS_EVENT_ANSWER);
    if (event->answer_state == state)
      return event;
  }
}

static Rig *
new_listening(const char *scenario, const WsSiteList *list)
{
  Rig *rig = rig_new(scenario);
  ws_station_answer(rig->station, list);
  await_answer_state(rig, WS_ANSWER_LISTENING);
  return rig;
}

static const WsCallout *
next_callout(Rig *rig, WsCalloutResult result)
{
  const WsCallout *callout = rig_next(rig, WS_EVENT_CALLOUT)->callout;
  g_assert_cmpstr(ws_callout_result_id(callout->result), ==, ws_callout_result_id(result));
  return callout;
}

static void
expect_shutdown(Rig *rig)
{
  const WsCallout *callout = next_callout(rig, WS_CALLOUT_COMPLETE);
  g_autofree char *text = ws_callout_describe(callout);
  g_assert_cmpstr(callout->site, ==, "EastWing");
  g_assert_cmpstr(callout->reason, ==, "controller-request");
  g_assert_cmpuint(callout->controllers->len, ==, 2);
  assert_contains(text, "Generator 1: Shutdown (Low Oil 2)");
}

static void
test_callout(gconstpointer quirk)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = rig_new(THREE_SITES);
  rig_run(rig, quirk);
  ws_station_answer(rig->station, list);
  await_answer_state(rig, WS_ANSWER_LISTENING);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  expect_shutdown(rig);

  gint64 due = rig_next(rig, WS_EVENT_COUNTDOWN)->hang_up_at;
  g_assert_cmpfloat_with_epsilon(due, ws_clock_now(rig->clock) + 120 * WS_SEC, WS_MSEC);
  g_assert_no_error(rig_command(rig, 1, "horn.silence")->error);
  g_assert_true(rig_next_state(rig, WS_SITE_IDLE)->incoming);
  g_assert_cmpint(ws_clock_now(rig->clock), >, due);

  await_answer_state(rig, WS_ANSWER_LISTENING);
  rig_run(rig, "callout now");
  next_callout(rig, WS_CALLOUT_COMPLETE);
}

static void
test_stay_connected(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_listening(THREE_SITES, list);
  rig_run(rig, "callout now");
  rig_next(rig, WS_EVENT_COUNTDOWN);
  ws_station_stay_connected(rig->station, "EastWing");
  g_assert_cmpint(rig_next(rig, WS_EVENT_COUNTDOWN)->hang_up_at, ==, 0);
  rig_advance(rig, 300 * WS_SEC);
  g_assert_true(ws_reading_is_live(rig_reading(rig, 1)));
  ws_station_disconnect(rig->station, "EastWing");
  await_answer_state(rig, WS_ANSWER_LISTENING);
}

typedef struct {
  const char *name;
  const char *statement;
  WsCalloutResult result;
} Stranger;

static void
test_stranger(gconstpointer data)
{
  const Stranger *stranger = data;
  g_autoptr(WsSiteList) list = new_list();
  list->auto_answer.rings = 2;
  g_autoptr(Rig) rig = new_listening(THREE_SITES "modem caller-id on\n", list);
  rig_run(rig, stranger->statement);
  const WsCallout *callout = next_callout(rig, stranger->result);
  g_assert_null(callout->site);
  if (stranger->result != WS_CALLOUT_MISSED)
    g_assert_cmpstr(callout->caller_number, ==, "5550177");
  await_answer_state(rig, WS_ANSWER_LISTENING);
  g_assert_cmpuint(rig_count(rig, "01 10"), ==, 0);
}

static void
test_site_not_in_list(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_ptr_array_remove_index(list->sites, 1);
  list->auto_answer.try_passwords = TRUE;
  g_autoptr(Rig) rig = new_listening(THREE_SITES, list);
  rig_run(rig, "callout now");
  g_assert_cmpstr(next_callout(rig, WS_CALLOUT_UNKNOWN)->caller_name, ==, "EastWing");
  g_assert_cmpuint(rig_count(rig, "01 10"), ==, 0);
}

static void
test_by_caller_id(void)
{
  g_autoptr(WsSiteList) list = new_list();
  list->auto_answer.rings = 2;
  g_autoptr(Rig) rig =
      new_listening(THREE_SITES "name-before-login off\nmodem caller-id on\n", list);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  expect_shutdown(rig);
}

static void
test_by_password(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_listening(THREE_SITES "name-before-login off\n", list);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  next_callout(rig, WS_CALLOUT_UNKNOWN);
  g_assert_cmpuint(rig_count(rig, "01 10"), ==, 0);

  list->auto_answer.try_passwords = TRUE;
  ws_station_answer(rig->station, list);
  expect_shutdown(rig);
}

static void
test_other_cim_id(void)
{
  g_autoptr(WsSiteList) list = new_list();
  ws_site_list_find(list, "EastWing")->cim_id = 7;
  g_autoptr(Rig) rig = new_listening(THREE_SITES "cim-id 7\n", list);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  expect_shutdown(rig);
}

static void
test_wrong_password(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_listening(THREE_SITES "password changed\n", list);
  rig_run(rig, "callout now");
  const WsCallout *callout = next_callout(rig, WS_CALLOUT_INCOMPLETE);
  g_assert_cmpstr(callout->site, ==, "EastWing");
  assert_contains(callout->problem, "refused the password");
}

static guint
count_callouts(const Rig *rig)
{
  guint count = 0;
  for (guint i = 0; i < rig->events->len; i++)
    count += ((const WsEvent *) rig->events->pdata[i])->kind == WS_EVENT_CALLOUT ? 1 : 0;
  return count;
}

static void
cut_line(Rig *rig)
{
  /* It fails while no call is up, which is one of the moments tried. */
  ws_sim_world_run(rig->world, "modem drop", NULL);
}

static void
cut_power(Rig *rig)
{
  rig_run(rig, "modem power cycle");
}

static void
pull_adapter(Rig *rig)
{
  rig_unplug(rig);
  rig_advance(rig, WS_SEC);
  rig->unplugged = FALSE;
}

static void
quit(Rig *rig)
{
  ws_station_disconnect_all(rig->station);
}

static void
test_interrupted_at_any_time(gconstpointer data)
{
  void (*interrupt)(Rig *) = (void (*)(Rig *)) data;
  g_autoptr(WsSiteList) list = new_list();
  list->auto_answer.hold_seconds = 0;
  for (GTimeSpan delay = 0; delay < 6 * WS_SEC; delay += 131 * WS_MSEC) {
    g_autoptr(Rig) rig = new_listening(THREE_SITES "callout attempts 1 1\n", list);
    rig_run(rig, "fault 1 oil-pressure.low.2");
    await_answer_state(rig, WS_ANSWER_IN_CALL);
    rig_advance(rig, delay);
    interrupt(rig);
    rig_advance(rig, 200 * WS_SEC);
    /* A caller that is still ringing afterwards is picked up again. */
    g_assert_cmpuint(count_callouts(rig), >=, 1);
    g_assert_cmpuint(count_callouts(rig), <=, delay < 200 * WS_MSEC ? 2 : 1);

    if (interrupt == quit) {
      g_assert_true(ws_station_is_idle(rig->station));
    } else {
      rig_run(rig, "callout now");
      next_callout(rig, WS_CALLOUT_COMPLETE);
    }
  }
}

static void
test_modem_switched_off(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_listening(THREE_SITES, list);
  rig_run(rig, "modem power off");
  assert_fails(await_answer_state(rig, WS_ANSWER_FAILED)->error, WS_ERROR_MODEM);
  rig_advance(rig, 60 * WS_SEC);
  rig_run(rig, "modem power on");
  await_answer_state(rig, WS_ANSWER_LISTENING);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  expect_shutdown(rig);
}

static void
test_power_cut_while_picking_up(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_listening(THREE_SITES, list);
  rig_run(rig, "call voice");
  await_answer_state(rig, WS_ANSWER_IN_CALL);
  rig_advance(rig, WS_SEC);
  rig_run(rig, "modem power cycle");
  rig_advance(rig, 5 * WS_SEC);
  rig_run(rig, "callout attempts 1 1");
  rig_run(rig, "fault 1 oil-pressure.low.2");
  next_callout(rig, WS_CALLOUT_VOICE);
  expect_shutdown(rig);
}

static void
test_refused_init_string(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = rig_new(THREE_SITES "callout attempts 1 1\n");
  g_free(list->connection->init);
  list->connection->init = g_strdup("AT+NONSENSE");
  ws_station_answer(rig->station, list);
  assert_contains(await_answer_state(rig, WS_ANSWER_FAILED)->message, "AT+NONSENSE");
  rig_run(rig, "fault 1 oil-pressure.low.2");
  expect_shutdown(rig);
}

static void
test_dialling_in_between(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_listening(THREE_SITES, list);
  ws_station_connect(rig->station, list->sites->pdata[0], list->connection, WS_CONNECT_DEFAULT);
  await_answer_state(rig, WS_ANSWER_LINE_IN_USE);
  g_assert_false(rig_next_state(rig, WS_SITE_CONNECTED)->incoming);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  rig_advance(rig, 5 * WS_SEC);
  ws_station_disconnect(rig->station, "North");
  expect_shutdown(rig);
}

static void
test_site_calls_while_it_is_dialled(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_listening(THREE_SITES, list);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  await_answer_state(rig, WS_ANSWER_IN_CALL);
  ws_station_connect(rig->station, list->sites->pdata[1], list->connection, WS_CONNECT_DEFAULT);
  expect_shutdown(rig);
  g_assert_false(rig_next_state(rig, WS_SITE_CONNECTED)->incoming);
}

static Rig *
new_in_rounds(WsSiteList *list)
{
  list->connection->round_seconds = 900;
  list->auto_answer.hold_seconds = 10;
  Rig *rig = new_listening(THREE_SITES, list);
  for (guint i = 0; i < list->sites->len; i++)
    ws_station_connect(rig->station, list->sites->pdata[i], list->connection, WS_CONNECT_ROUNDS);
  return rig;
}

static void
test_rounds(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_in_rounds(list);
  for (guint call = 0; call < 6; call++) {
    if (call == 3)
      rig_advance(rig, 600 * WS_SEC);
    const WsEvent *event = rig_next_state(rig, WS_SITE_RESTING);
    g_assert_cmpstr(event->site, ==, ((WsSite *) list->sites->pdata[call % 3])->name);
    g_assert_no_error(event->error);
    g_assert_cmpint(ws_reading_find(rig_reading(rig, 1), "mode")->quality, ==, WS_QUALITY_STALE);

    guint dials = rig_count_text(rig, "ATD");
    g_assert_cmpuint(dials, ==, call + 1);
    await_answer_state(rig, WS_ANSWER_LISTENING);
    rig_advance(rig, 20 * WS_SEC);
    g_assert_cmpuint(rig_count_text(rig, "ATD"), ==, dials);
  }
}

static void
test_round_that_fails(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_in_rounds(list);
  rig_run(rig, "modem dialtone off");
  assert_fails(rig_next_state(rig, WS_SITE_RESTING)->error, WS_ERROR_MODEM);
  rig_run(rig, "modem dialtone on");
  rig_advance(rig, 1200 * WS_SEC);
  g_assert_cmpuint(rig_count_text(rig, "ATDT5550101"), ==, 2);
}

static void
test_callout_between_rounds(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_in_rounds(list);
  rig_advance(rig, 200 * WS_SEC);
  rig_run(rig, "fault 1 oil-pressure.low.2");
  g_assert_true(rig_next_state(rig, WS_SITE_CONNECTED)->incoming);
  expect_shutdown(rig);
  rig_advance(rig, 900 * WS_SEC);
  g_assert_cmpuint(rig_count_text(rig, "ATDT5550102"), ==, 2);
}

static void
test_visit_between_rounds(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = new_in_rounds(list);
  rig_advance(rig, 200 * WS_SEC);
  ws_station_connect(rig->station, list->sites->pdata[1], list->connection, WS_CONNECT_DEFAULT);
  rig_next_state(rig, WS_SITE_CONNECTED);
  rig_advance(rig, 1000 * WS_SEC);
  g_assert_cmpuint(rig_count_text(rig, "ATD"), ==, 4);
  g_assert_no_error(rig_command(rig, 1, "mode.off")->error);

  ws_station_connect(rig->station, list->sites->pdata[1], list->connection, WS_CONNECT_ROUNDS);
  g_assert_cmpstr(rig_next_state(rig, WS_SITE_RESTING)->site, ==, "EastWing");
  g_assert_cmpstr(rig_next_state(rig, WS_SITE_RESTING)->site, ==, "North");
}

static void
test_direct_list(void)
{
  g_autoptr(WsSiteList) list = new_list();
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  list->connection->method = WS_METHOD_DIRECT;
  ws_station_answer(rig->station, list);
  assert_contains(await_answer_state(rig, WS_ANSWER_OFF)->error->message, "Choose a modem");
  rig_advance(rig, 30 * WS_SEC);
  g_assert_cmpuint(rig->frames->len, ==, 0);
}

static void
test_log(void)
{
  g_autofree char *home = g_dir_make_tmp(NULL, NULL);
  g_setenv("XDG_DATA_HOME", home, TRUE);
  g_autoptr(WsCallout) callout = ws_callout_new(G_GINT64_CONSTANT(1767621802120000));
  callout->result = WS_CALLOUT_INCOMPLETE;
  callout->site = g_strdup("=1+1");
  callout->problem = g_strdup("Cut\toff.");
  g_assert_true(ws_callout_log_append("", callout, NULL));

  g_autoptr(GError) error = NULL;
  g_assert_false(ws_callout_log_append("/dev/full", callout, &error));
  assert_contains(error->message, "so it went to");

  g_autofree char *path = g_build_filename(home, "watchstand", "callouts.log", NULL);
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_true(
      g_str_has_prefix(text, "2026-01-05T14:03:22.120Z\t'=1+1\toffline\tincomplete\t\tCut off.\n"));

  g_autoptr(GPtrArray) entries = ws_callout_log_read("", 10);
  g_assert_cmpuint(entries->len, ==, 2);
  const WsCalloutLogEntry *entry = entries->pdata[1];
  g_assert_cmpint(entry->time, ==, callout->time);
  g_assert_cmpstr(entry->caller, ==, "=1+1");

  g_autofree char *folder = g_path_get_dirname(path);
  g_assert_no_errno(g_remove(path));
  g_assert_no_errno(g_remove(folder));
  g_assert_no_errno(g_remove(home));
}

int
main(int argc, char **argv)
{
  static const Stranger strangers[] = {
    { "/callouts/voice", "call voice 5550177", WS_CALLOUT_VOICE },
    { "/callouts/missed", "call missed 5550177", WS_CALLOUT_MISSED },
    { "/callouts/mute-modem", "call modem 5550177", WS_CALLOUT_UNKNOWN },
  };

  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/callouts/callout/echo", "modem echo stuck", test_callout);
  g_test_add_data_func("/callouts/callout/numeric", "modem results numeric", test_callout);
  g_test_add_func("/callouts/stay-connected", test_stay_connected);
  for (gsize i = 0; i < G_N_ELEMENTS(strangers); i++)
    g_test_add_data_func(strangers[i].name, &strangers[i], test_stranger);
  g_test_add_func("/callouts/site-not-in-list", test_site_not_in_list);
  g_test_add_func("/callouts/by-caller-id", test_by_caller_id);
  g_test_add_func("/callouts/by-password", test_by_password);
  g_test_add_func("/callouts/other-cim-id", test_other_cim_id);
  g_test_add_func("/callouts/wrong-password", test_wrong_password);
  g_test_add_data_func("/callouts/interrupted/line", cut_line, test_interrupted_at_any_time);
  g_test_add_data_func("/callouts/interrupted/power", cut_power, test_interrupted_at_any_time);
  g_test_add_data_func("/callouts/interrupted/adapter", pull_adapter, test_interrupted_at_any_time);
  g_test_add_data_func("/callouts/interrupted/quit", quit, test_interrupted_at_any_time);
  g_test_add_func("/callouts/modem-switched-off", test_modem_switched_off);
  g_test_add_func("/callouts/power-cut-while-picking-up", test_power_cut_while_picking_up);
  g_test_add_func("/callouts/refused-init-string", test_refused_init_string);
  g_test_add_func("/callouts/dialling-in-between", test_dialling_in_between);
  g_test_add_func("/callouts/calls-while-dialled", test_site_calls_while_it_is_dialled);
  g_test_add_func("/callouts/rounds", test_rounds);
  g_test_add_func("/callouts/round-that-fails", test_round_that_fails);
  g_test_add_func("/callouts/callout-between-rounds", test_callout_between_rounds);
  g_test_add_func("/callouts/visit-between-rounds", test_visit_between_rounds);
  g_test_add_func("/callouts/direct-list", test_direct_list);
  g_test_add_func("/callouts/log", test_log);
  return g_test_run();
}
