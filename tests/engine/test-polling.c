/* Which controller is read when, and in how many requests. */
#include "rig.h"

static guint
requests_in_a_sweep(Rig *rig)
{
  guint before = rig->frames->len;
  rig_next(rig, WS_EVENT_SWEEP);
  return rig->frames->len - before;
}

static void
test_one_read_each(void)
{
  g_autoptr(Rig) rig = rig_new_watching(TEN_CONTROLLERS "gap 25\n");
  g_assert_cmpuint(requests_in_a_sweep(rig), ==, 10);
  g_assert_cmpuint(rig_count(rig, "01 03 02 01 00 2A"), ==, 2);
  g_assert_cmpuint(rig_count(rig, "0A 03 04 01 00 28"), ==, 2);
}

static void
test_every_speed(void)
{
  for (guint i = 0; i < WS_N_BAUD_RATES; i++) {
    g_autofree char *scenario = g_strdup_printf(EAST_WING "strict on\nbaud %u\n", ws_baud_rates[i]);
    g_autoptr(Rig) rig = rig_new(scenario);
    rig->connection->settings.baud = ws_baud_rates[i];
    rig_connect(rig, "EastWing");
    rig_next(rig, WS_EVENT_SWEEP);
    g_assert_cmpuint(requests_in_a_sweep(rig), ==, 3);
    g_assert_true(ws_reading_is_live(rig_reading(rig, 1)));
  }
}

static void
test_focus(void)
{
  g_autoptr(Rig) rig = rig_new_watching(TEN_CONTROLLERS);
  ws_station_set_focus(rig->station, "EastWing", 4);
  for (guint sweep = 0; sweep < 8; sweep++) {
    guint reads[11] = { 0 };
    guint from = rig->seen;
    rig_next(rig, WS_EVENT_SWEEP);
    for (guint i = from; i < rig->seen - 1; i++)
      reads[((const WsEvent *) rig->events->pdata[i])->reading->address]++;
    for (guint address = 1; address <= 10; address++)
      g_assert_cmpuint(MIN(reads[address], 6), ==, address == 4 ? 6 : 1);
  }
}

/* By the manual's timing, in which one read of each of the ten takes 1,790 ms. An alarm that just
 * misses a reply waits for the rest of that reply, 123 ms, and then for the next. */
static void
test_focus_leaves_time_for_alarms(void)
{
  g_autoptr(Rig) rig = rig_new_watching(TEN_CONTROLLERS);
  for (guint focus = 1; focus <= 10; focus += 9) {
    ws_station_set_focus(rig->station, "EastWing", focus);
    gint64 start = ws_clock_now(rig->clock);
    gint64 last[11] = { 0 };
    guint refreshes = 0;
    while (ws_clock_now(rig->clock) - start < 60 * WS_SEC) {
      const WsReading *reading = rig_next(rig, WS_EVENT_READING)->reading;
      GTimeSpan gap = reading->read_at - MAX(last[reading->address], start);
      g_assert_cmpint(gap / 1000 + 123, <=, 3000);
      last[reading->address] = reading->read_at;
      refreshes += reading->address == focus;
    }
    g_assert_cmpuint(refreshes, >=, 4 * 60000 / 1790);
  }
}

static void
assert_display(const WsReading *reading, WsQuality quality, const WsReading *source)
{
  static const char *const lines[] = { "display.line1", "display.line2" };
  g_assert_cmpint(ws_reading_find(reading, "mode")->quality, ==, WS_QUALITY_GOOD);
  for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
    const WsPoint *line = ws_reading_find(reading, lines[i]);
    g_assert_cmpint(line->quality, ==, quality);
    g_assert_cmpint(line->time, ==, source->time);
    g_assert_cmpstr(line->text, ==, ws_reading_get_text(source, lines[i]));
  }
}

static void
test_unseen_displays_go_stale(gconstpointer scenario)
{
  g_autoptr(Rig) rig = rig_new_watching(scenario);
  const WsReading *before = rig_reading(rig, 9);
  ws_station_set_focus(rig->station, "EastWing", 4);
  rig_run(rig, "utility fail");
  rig_next(rig, WS_EVENT_SWEEP);
  rig_next(rig, WS_EVENT_SWEEP);
  g_assert_true(ws_reading_get_flag(before, "source1.available"));
  g_assert_false(ws_reading_get_flag(rig_reading(rig, 9), "source1.available"));
  assert_display(rig_reading(rig, 9), WS_QUALITY_STALE, before);
  assert_display(rig_reading(rig, 4), WS_QUALITY_GOOD, rig_reading(rig, 4));

  ws_station_set_focus(rig->station, "EastWing", 0);
  rig_next(rig, WS_EVENT_SWEEP);
  const WsReading *after = rig_reading(rig, 9);
  assert_display(after, WS_QUALITY_GOOD, after);
  g_assert_cmpstr(ws_reading_get_text(after, "display.line1"), !=,
                  ws_reading_get_text(before, "display.line1"));
}

static void
test_display_is_read_when_needed(void)
{
  g_autoptr(Rig) rig = rig_new_watching(TEN_CONTROLLERS);
  ws_station_set_focus(rig->station, "EastWing", 4);
  rig_next(rig, WS_EVENT_SWEEP);
  rig_next(rig, WS_EVENT_SWEEP);
  g_assert_cmpuint(rig_count(rig, "02 03 02 01 00 1A"), ==, 2);
  g_assert_cmpuint(rig_count(rig, "09 03 04 01 00 18"), ==, 2);

  /* To check a key press. */
  g_assert_null(rig_command(rig, 2, "key.increment")->error);
  assert_display(rig_reading(rig, 2), WS_QUALITY_GOOD, rig_reading(rig, 2));

  /* After an absence, in which the controller may have been swapped. */
  rig_run(rig, "silent 9 on");
  while (ws_reading_is_live(rig_next_reading(rig, 9)))
    continue;
  rig_run(rig, "silent 9 off");
  while (!ws_reading_is_live(rig_next_reading(rig, 9)))
    continue;
  assert_display(rig_reading(rig, 9), WS_QUALITY_GOOD, rig_reading(rig, 9));
}

static void
test_small_site_keeps_displays(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  ws_station_set_focus(rig->station, "EastWing", 1);
  rig_next(rig, WS_EVENT_SWEEP);
  const WsReading *reading = rig_next_reading(rig, 3);
  assert_display(reading, WS_QUALITY_GOOD, reading);
}

static void
test_blocks_when_refused(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "across-blocks off\nlabel 1 digital.12 Door\n"
                                                  "fault 1 digital.12\n");
  g_assert_cmpuint(requests_in_a_sweep(rig), ==, 7 + 7 + 6);
  g_assert_cmpuint(rig_count(rig, "01 03 02 01 00 2A"), ==, 1);
  g_autofree char *alarms = ws_reading_list_alarms(rig_reading(rig, 1));
  g_assert_cmpstr(alarms, ==, "Door");
}

static gboolean
drop_long_reads(Rig *rig, const guint8 *bytes, gsize length)
{
  return bytes[1] != 3 || bytes[5] <= 13;
}

static void
test_blocks_when_ignored(void)
{
  g_autoptr(Rig) rig = rig_new("site EastWing\ntsc800 3\n");
  rig->filter = drop_long_reads;
  rig_connect(rig, "EastWing");
  g_assert_true(ws_reading_is_live(rig_next_reading(rig, 3)));
  rig_next(rig, WS_EVENT_SWEEP);
  g_assert_cmpuint(requests_in_a_sweep(rig), ==, 6);
}

static gboolean
drop_one(Rig *rig, const guint8 *bytes, gsize length)
{
  rig->filter = NULL;
  return FALSE;
}

static void
test_one_lost_request(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig->filter = drop_one;
  g_assert_true(ws_reading_is_live(rig_next_reading(rig, 1)));
}

static void
test_silent_controller(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  gint64 last_good = rig_reading(rig, 2)->time;
  rig_run(rig, "silent 2 on");
  const WsReading *reading = rig_next_reading(rig, 2);
  g_assert_cmpint(reading->state, ==, WS_STATE_OFFLINE);
  g_assert_cmpint(ws_reading_find(reading, "mode")->quality, ==, WS_QUALITY_STALE);
  g_assert_cmpint(ws_reading_find(reading, "mode")->time, ==, last_good);

  guint tries = rig_count(rig, "02 03");
  rig_advance(rig, 120 * WS_SEC);
  g_assert_cmpuint(rig_count(rig, "02 03") - tries, <, 10);
  g_assert_true(ws_reading_is_live(rig_reading(rig, 1)));

  rig_run(rig, "silent 2 off");
  rig_await(rig, 2, "mode", "auto");
}

static void
test_valid_bit_clear(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "dead 1 on\n");
  g_assert_cmpint(rig_reading(rig, 1)->state, ==, WS_STATE_OFFLINE);
  g_assert_cmpint(ws_reading_find(rig_reading(rig, 1), "mode")->quality, ==, WS_QUALITY_INVALID);

  rig_run(rig, "dead 2 on");
  const WsReading *reading = rig_next_reading(rig, 2);
  g_assert_cmpint(reading->state, ==, WS_STATE_OFFLINE);
  g_assert_cmpint(ws_reading_find(reading, "mode")->quality, ==, WS_QUALITY_STALE);
}

static void
test_change_controllers(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  g_autoptr(GPtrArray) controllers = ws_controllers_new();
  g_ptr_array_add(controllers, ws_controller_new(2, "tsc800", "the wrong type"));
  g_ptr_array_add(controllers, ws_controller_new(3, "tsc800", ""));
  rig_advance(rig, 50 * WS_MSEC);
  ws_station_set_controllers(rig->station, "EastWing", controllers);
  guint before = rig_count(rig, "01 03 02");
  rig_advance(rig, 10 * WS_SEC);
  g_assert_cmpuint(rig_count(rig, "01 03 02"), ==, before);
  g_assert_cmpint(rig_reading(rig, 2)->state, ==, WS_STATE_OFFLINE);
  g_assert_cmpuint(rig_reading(rig, 2)->points->len, ==, 0);
  g_assert_true(ws_reading_is_live(rig_reading(rig, 3)));
}

static void
test_empty_site_is_still_watched(void)
{
  g_autoptr(Rig) rig = rig_new_watching("site EastWing\n");
  rig_run(rig, "silent site on");
  assert_fails(rig_next_state(rig, WS_SITE_RECONNECTING)->error, WS_ERROR_LINK_LOST);
}

static void
test_values_expire(void)
{
  g_autoptr(Rig) rig = rig_new(EAST_WING);
  rig->connection->timeout_ms = 60000;
  rig_connect(rig, "EastWing");
  rig_next(rig, WS_EVENT_SWEEP);
  rig_run(rig, "silent 1 on");
  rig_advance(rig, 16 * WS_SEC);
  g_assert_false(ws_reading_is_live(rig_reading(rig, 3)));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/polling/one-read-each", test_one_read_each);
  g_test_add_func("/polling/every-speed", test_every_speed);
  g_test_add_func("/polling/focus", test_focus);
  g_test_add_func("/polling/focus-leaves-time-for-alarms", test_focus_leaves_time_for_alarms);
  g_test_add_data_func("/polling/unseen-displays/merged", TEN_CONTROLLERS,
                       test_unseen_displays_go_stale);
  g_test_add_data_func("/polling/unseen-displays/by-blocks", TEN_CONTROLLERS "across-blocks off\n",
                       test_unseen_displays_go_stale);
  g_test_add_func("/polling/display-is-read-when-needed", test_display_is_read_when_needed);
  g_test_add_func("/polling/small-site-keeps-displays", test_small_site_keeps_displays);
  g_test_add_func("/polling/blocks-when-refused", test_blocks_when_refused);
  g_test_add_func("/polling/blocks-when-ignored", test_blocks_when_ignored);
  g_test_add_func("/polling/one-lost-request", test_one_lost_request);
  g_test_add_func("/polling/silent-controller", test_silent_controller);
  g_test_add_func("/polling/valid-bit-clear", test_valid_bit_clear);
  g_test_add_func("/polling/change-controllers", test_change_controllers);
  g_test_add_func("/polling/empty-site", test_empty_site_is_still_watched);
  g_test_add_func("/polling/values-expire", test_values_expire);
  return g_test_run();
}
