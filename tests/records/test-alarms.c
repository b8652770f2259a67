/* The alarm list, fed by the engine and the simulator. The states are those of ISA-18.2. */
#include "shelf.h"

#define ALARMS WS_ENTRY_BIT(WS_ENTRY_ALARM)

typedef struct {
  Shelf *shelf;
  Rig *rig;
} Fixture;

static void
happen(Fixture *f, const char *statement, GTimeSpan wait)
{
  rig_run(f->rig, statement);
  rig_advance(f->rig, wait);
  shelf_follow(f->shelf, f->rig);
}

static GPtrArray *
read_list(Fixture *f)
{
  return ws_journal_read_alarms(f->shelf->journal, NULL);
}

static void
assert_list(Fixture *f, const char *expected)
{
  g_autoptr(GPtrArray) alarms = read_list(f);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < alarms->len; i++) {
    const WsAlarm *alarm = alarms->pdata[i];
    g_string_append_printf(text, "%s%u %s %s", i > 0 ? ", " : "", alarm->address, alarm->name,
                           ws_alarm_state_id(ws_alarm_get_state(alarm)));
  }
  g_assert_cmpstr(text->str, ==, expected);
}

static gboolean
handle(Fixture *f, WsAlarmOrder order)
{
  g_autoptr(GPtrArray) all = read_list(f);
  order.alarms = order.alarms != NULL ? order.alarms : all;
  gboolean done =
      ws_scribe_handle_alarms(f->shelf->scribe, &order, ws_clock_utc(f->rig->clock), NULL);
  shelf_write(f->shelf);
  return done;
}

static void
set_up(Fixture *f, gconstpointer data)
{
  *f = (Fixture){ shelf_new(), rig_new_watching(EAST_WING) };
  shelf_follow(f->shelf, f->rig);
}

static void
tear_down(Fixture *f, gconstpointer data)
{
  shelf_free(f->shelf);
  rig_free(f->rig);
}

static void
test_acknowledged_then_cleared(Fixture *f, gconstpointer data)
{
  assert_list(f, "");
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  assert_list(f, "1 battery.low unacknowledged");
  ws_scribe_set_operator(f->shelf->scribe, WS_ACCESS_READ_ONLY, "kim");
  handle(f, (WsAlarmOrder){ WS_ALARM_ACKNOWLEDGE, .note = "it's'); DROP TABLE entries; --" });
  assert_list(f, "1 battery.low acknowledged");
  happen(f, "clear all", 3 * WS_SEC);
  assert_list(f, "");
  assert_values(f->shelf, "raised acknowledged cleared", .kinds = ALARMS);
  assert_values(f->shelf, "acknowledged", .text = "KIM");
  assert_values(f->shelf, "acknowledged", .text = "'); drop");
  g_assert_cmpuint(f->shelf->announced, ==, 1);
}

static void
test_cleared_then_acknowledged(Fixture *f, gconstpointer data)
{
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  happen(f, "clear all", 3 * WS_SEC);
  assert_list(f, "1 battery.low cleared");
  handle(f, (WsAlarmOrder){ WS_ALARM_ACKNOWLEDGE });
  assert_list(f, "");
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  g_assert_cmpuint(f->shelf->announced, ==, 2);
}

static void
test_unseen_return(Fixture *f, gconstpointer data)
{
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  g_autoptr(GPtrArray) seen = read_list(f);
  happen(f, "clear all", 6 * MINUTE);
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  g_assert_cmpuint(f->shelf->announced, ==, 2);
  handle(f, (WsAlarmOrder){ WS_ALARM_ACKNOWLEDGE, seen });
  assert_list(f, "1 battery.low unacknowledged");
}

static void
test_chatter(Fixture *f, gconstpointer data)
{
  happen(f, "flip 1 battery.low 20 2", 90 * WS_SEC);
  g_autoptr(GPtrArray) entries =
      ws_journal_read_entries(f->shelf->journal, &(WsEntryFilter){ .kinds = ALARMS }, NULL);
  g_assert_cmpuint(entries->len, ==, 40);
  g_assert_cmpuint(f->shelf->announced, ==, 1);
  g_autoptr(GPtrArray) alarms = read_list(f);
  g_assert_cmpuint(((WsAlarm *) alarms->pdata[0])->count, ==, 20);
}

static void
test_shelving(Fixture *f, gconstpointer data)
{
  WsAlarmBook *book = ws_scribe_get_alarms(f->shelf->scribe);
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  ws_scribe_set_operator(f->shelf->scribe, WS_ACCESS_READ_ONLY, "kim");
  g_assert_false(handle(f, (WsAlarmOrder){ WS_ALARM_SHELVE, .span = HOUR }));
  ws_scribe_set_operator(f->shelf->scribe, WS_ACCESS_READ_WRITE, "kim");
  g_assert_true(handle(f, (WsAlarmOrder){ WS_ALARM_SHELVE, .span = HOUR }));
  gint64 due = ws_clock_utc(f->rig->clock) + HOUR;

  happen(f, "clear all", 6 * MINUTE);
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  ws_alarm_book_tick(book, due - 1);
  shelf_write(f->shelf);
  assert_list(f, "1 battery.low shelved");
  g_assert_cmpuint(f->shelf->announced, ==, 1);

  ws_alarm_book_tick(book, due);
  shelf_write(f->shelf);
  assert_list(f, "1 battery.low unacknowledged");
  g_assert_cmpuint(f->shelf->announced, ==, 2);
  assert_values(f->shelf, "raised shelved cleared raised unshelved", .kinds = ALARMS);
}

static void
test_shelved_gets_worse(Fixture *f, gconstpointer data)
{
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  handle(f, (WsAlarmOrder){ WS_ALARM_SHELVE, .span = HOUR });
  happen(f, "class 1 battery.low shutdown", 10 * WS_SEC);
  assert_list(f, "1 battery.low unacknowledged");
  g_assert_cmpuint(f->shelf->announced, ==, 2);
}

static void
test_restart(Fixture *f, gconstpointer data)
{
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  handle(f, (WsAlarmOrder){ WS_ALARM_ACKNOWLEDGE });
  happen(f, "fault 2 battery.high", 3 * WS_SEC);
  happen(f, "mode 2 off", 3 * WS_SEC);
  g_assert_cmpuint(f->shelf->announced, ==, 3);

  /* Meanwhile generator 2 is put back in AUTO. */
  rig_free(f->rig);
  shelf_restart(f->shelf);
  f->rig = rig_new(EAST_WING "fault 1 battery.low\nfault 2 battery.high\n");
  rig_advance(f->rig, HOUR);
  rig_connect(f->rig, "EASTWING");
  happen(f, "speed 1", 10 * WS_SEC);
  assert_list(f, "1 battery.low acknowledged, 2 battery.high unacknowledged, "
                 "2 mode.not-auto cleared");
  g_assert_cmpuint(f->shelf->announced, ==, 3);
  assert_values(f->shelf, "auto", .address = 1, .name = "mode");
  assert_values(f->shelf, "auto off auto", .address = 2, .name = "mode");
}

static void
test_silent_controller(Fixture *f, gconstpointer data)
{
  happen(f, "fault 2 battery.low", 3 * WS_SEC);
  happen(f, "silent 2 on", MINUTE);
  assert_list(f, "2 battery.low unacknowledged, 2 communication unacknowledged");
  happen(f, "silent 2 off", MINUTE);
  assert_list(f, "2 battery.low unacknowledged, 2 communication cleared");
}

static void
test_lost_site(Fixture *f, gconstpointer data)
{
  happen(f, "mode 1 manual", 20 * WS_SEC);
  rig_unplug(f->rig);
  happen(f, "speed 1", 5 * MINUTE);
  assert_list(f, "0 communication unacknowledged, 1 mode.not-auto unacknowledged");
  assert_values(f->shelf, "off on", .address = 1, .name = WS_ENGINE_RUNNING);

  f->rig->unplugged = FALSE;
  happen(f, "speed 1", MINUTE);
  ws_station_disconnect(f->rig->station, "EastWing");
  happen(f, "speed 1", 10 * WS_SEC);
  assert_list(f, "0 communication cleared, 1 mode.not-auto unacknowledged");
  assert_values(f->shelf, "connected lost connected disconnected",
                .kinds = WS_ENTRY_BIT(WS_ENTRY_LINK));
}

static void
test_dead_after_loss(Fixture *f, gconstpointer data)
{
  rig_unplug(f->rig);
  happen(f, "silent 1 on", MINUTE);
  f->rig->unplugged = FALSE;
  happen(f, "speed 1", MINUTE);
  assert_list(f, "0 communication cleared, 1 communication unacknowledged");
}

/* The other program has not yet seen the shelving, nor later its end. */
static void
test_two_programs(Fixture *f, gconstpointer data)
{
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  g_autoptr(GPtrArray) seen = read_list(f);
  g_autoptr(WsScribe) other = ws_scribe_new(NULL, NULL);
  ws_alarm_book_adopt(ws_scribe_get_alarms(other), seen, FALSE, MONDAY);
  ws_scribe_handle_alarms(other, &(WsAlarmOrder){ WS_ALARM_SHELVE, seen, .span = HOUR }, MONDAY,
                          NULL);
  g_autoptr(WsBatch) shelving = ws_scribe_take(other, FALSE);
  g_assert_true(ws_journal_write(f->shelf->journal, shelving, NULL));
  happen(f, "clear all", 3 * WS_SEC);
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  assert_list(f, "1 battery.low shelved");

  shelf_restart(f->shelf);
  ws_alarm_book_tick(ws_scribe_get_alarms(f->shelf->scribe), MONDAY + DAY);
  shelf_write(f->shelf);
  ws_alarm_book_tick(ws_scribe_get_alarms(other), MONDAY + DAY);
  g_autoptr(WsBatch) ending = ws_scribe_take(other, FALSE);
  g_autoptr(GPtrArray) repeated = g_ptr_array_new_with_free_func((GDestroyNotify) ws_alarm_unref);
  g_assert_true(
      ws_journal_write_all(f->shelf->journal, &(const WsBatch *){ ending }, 1, repeated, NULL));
  g_assert_cmpuint(repeated->len, ==, 1);
  assert_values(f->shelf, "unshelved", .kinds = ALARMS, .from = MONDAY + DAY);
}

static void
test_unknown_caller(Fixture *f, gconstpointer data)
{
  g_autoptr(WsCallout) callout = ws_callout_new(MONDAY);
  callout->result = WS_CALLOUT_UNKNOWN;
  ws_scribe_follow(f->shelf->scribe, &(WsEvent){ WS_EVENT_CALLOUT, MONDAY, .callout = callout });
  shelf_write(f->shelf);
  assert_list(f, "0 callout cleared");
  assert_values(f->shelf, "unknown-caller", .kinds = WS_ENTRY_BIT(WS_ENTRY_CALLOUT));
  g_assert_cmpuint(f->shelf->announced, ==, 1);
}

static void
test_rename(Fixture *f, gconstpointer data)
{
  happen(f, "fault 1 battery.low", 3 * WS_SEC);
  ws_scribe_rename(f->shelf->scribe, "EastWing", "Annex", ws_clock_utc(f->rig->clock));
  shelf_write(f->shelf);
  g_autoptr(GPtrArray) alarms = read_list(f);
  g_assert_cmpstr(((WsAlarm *) alarms->pdata[0])->site, ==, "Annex");
  assert_values(f->shelf, "raised", .site = "annex", .kinds = ALARMS);
  g_assert_true(handle(f, (WsAlarmOrder){ WS_ALARM_WITHDRAW }));
  assert_list(f, "");
}

int
main(int argc, char **argv)
{
  static const struct {
    const char *name;
    void (*run)(Fixture *f, gconstpointer data);
  } tests[] = {
    { "/alarms/acknowledged-then-cleared", test_acknowledged_then_cleared },
    { "/alarms/cleared-then-acknowledged", test_cleared_then_acknowledged },
    { "/alarms/a-return-that-was-not-seen-is-not-acknowledged", test_unseen_return },
    { "/alarms/field-fault-19-each-change-is-recorded-with-one-notice", test_chatter },
    { "/alarms/shelving", test_shelving },
    { "/alarms/a-shelved-alarm-that-becomes-a-shutdown", test_shelved_gets_worse },
    { "/alarms/restart", test_restart },
    { "/alarms/silent-controller", test_silent_controller },
    { "/alarms/a-lost-site-is-one-alarm-and-stops-no-engine", test_lost_site },
    { "/alarms/a-controller-that-stays-dead-after-a-loss", test_dead_after_loss },
    { "/alarms/two-programs", test_two_programs },
    { "/alarms/unknown-caller", test_unknown_caller },
    { "/alarms/rename", test_rename },
  };
  g_test_init(&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(tests); i++)
    g_test_add(tests[i].name, Fixture, NULL, set_up, tests[i].run, tear_down);
  return g_test_run();
}
