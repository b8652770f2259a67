#include "shelf.h"

#include "records/block.h"

typedef struct {
  double volts; /* invalid if it is 0 */
  double rpm;
  GTimeSpan slept; /* how far the date is ahead of the monotonic clock */
} Values;

static void
feed(Shelf *shelf, gint64 time, Values values)
{
  g_autoptr(WsReading) reading = ws_reading_new(1, "mec20", time);
  reading->state = WS_STATE_NORMAL;
  reading->read_at = time - values.slept;
  ws_reading_add_point(reading,
                       &(WsPoint){ "battery.voltage", "Battery", "V", WS_POINT_NUMBER,
                                   values.volts != 0 ? WS_QUALITY_GOOD : WS_QUALITY_INVALID, time,
                                   values.volts, 1 });
  ws_reading_add_point(reading, &(WsPoint){ "engine.speed", "Speed", "rpm", .number = values.rpm });
  ws_scribe_follow(shelf->scribe, &(WsEvent){ WS_EVENT_READING, time, "A", .reading = reading });
}

static void
tidy(Shelf *shelf, WsRetention retention, gint64 now)
{
  shelf_write(shelf);
  for (gboolean more = TRUE; more;)
    g_assert_true(ws_journal_tidy(shelf->journal, &retention, now, &more, NULL));
}

/* Of the battery. With `most` 0, the single readings. */
static GArray *
read_samples(Shelf *shelf, gint64 from, gint64 to, guint most)
{
  shelf_write(shelf);
  g_autoptr(GPtrArray) controllers = ws_journal_read_controllers(shelf->journal, NULL, NULL);
  const char *site = ((WsKnownController *) controllers->pdata[0])->site;
  g_autoptr(GPtrArray) all = ws_journal_read_series(shelf->journal, site, 1, NULL);
  guint i = 0;
  while (!g_str_equal(((WsSeries *) all->pdata[i])->name, "battery.voltage"))
    i++;
  return most != 0 ? ws_journal_read_trend(shelf->journal, all->pdata[i], from, to, most, NULL)
                   : ws_journal_read_readings(shelf->journal, all->pdata[i], from, to, NULL);
}

/* Such as "27.1 | -1.0..26.0", with a bar for a gap. Takes `samples`. */
static void
assert_samples(GArray *samples, const char *expected)
{
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < samples->len; i++) {
    const WsSample *sample = &g_array_index(samples, WsSample, i);
    g_string_append_printf(text, "%s%.1f", i == 0 ? "" : (sample->after_gap ? " | " : " "),
                           sample->low);
    if (sample->high > sample->low)
      g_string_append_printf(text, "..%.1f", sample->high);
  }
  g_assert_cmpstr(text->str, ==, expected);
  g_array_unref(samples);
}

static void
test_gaps(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  feed(shelf, MONDAY + 50 * WS_SEC, (Values){ 27.1 });
  shelf_write(shelf);
  feed(shelf, MONDAY + 55 * WS_SEC, (Values){ -1.0 });
  feed(shelf, MONDAY + 65 * WS_SEC, (Values){ 27.2 });
  feed(shelf, MONDAY + 66 * WS_SEC, (Values){ 0 });
  feed(shelf, MONDAY + 67 * WS_SEC, (Values){ 27.3 });
  feed(shelf, MONDAY + 68 * WS_SEC + HOUR, (Values){ 27.4, .slept = HOUR });
  shelf_write(shelf);

  /* A batch that never reaches the disk. */
  feed(shelf, MONDAY + 69 * WS_SEC + HOUR, (Values){ 1.0, .slept = HOUR });
  ws_batch_free(ws_scribe_take(shelf->scribe, TRUE));
  feed(shelf, MONDAY + 70 * WS_SEC + HOUR, (Values){ 27.5, .slept = HOUR });
  shelf_write(shelf);
  shelf_restart(shelf);
  feed(shelf, MONDAY + 71 * WS_SEC + HOUR, (Values){ 27.6 });

  assert_samples(read_samples(shelf, 0, G_MAXINT64, 0),
                 "27.1 -1.0 27.2 | 27.3 | 27.4 | 27.5 | 27.6");
  g_autoptr(GArray) watched = ws_journal_read_watched(shelf->journal, "A", 1, 0, G_MAXINT64, NULL);
  g_assert_cmpuint(watched->len, ==, 4);
  g_assert_cmpint(g_array_index(watched, WsPeriod, 0).from, ==, MONDAY + 50 * WS_SEC);
  g_assert_cmpint(g_array_index(watched, WsPeriod, 0).to, ==, MONDAY + 67 * WS_SEC);
}

static void
test_silent_device(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "set 1 battery.voltage 27.0\n");
  rig_run(rig, "silent 1 on");
  rig_advance(rig, 5 * MINUTE);
  rig_run(rig, "set 1 battery.voltage 25.5");
  rig_run(rig, "silent 1 off");
  while (!ws_reading_is_live(rig_next_reading(rig, 1)))
    ;
  shelf_follow(shelf, rig);
  assert_samples(read_samples(shelf, MONDAY, MONDAY + DAY, 1000), "27.0 | 25.5");
}

static void
test_thinning(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  const WsRetention retention = { 1, 5, 10, 0 };
  feed(shelf, MONDAY + 1 * WS_SEC, (Values){ 27.0 });
  feed(shelf, MONDAY + 2 * WS_SEC, (Values){ 31.5 });
  feed(shelf, MONDAY + MINUTE, (Values){ 26.0 });
  feed(shelf, MONDAY + HOUR, (Values){ 19.5, 200 });
  feed(shelf, MONDAY + HOUR + WS_SEC, (Values){ 28.0, 1800 });
  const gint64 end = MONDAY + 2 * HOUR;

  /* The peaks are the same before and after it has been thinned. */
  assert_samples(read_samples(shelf, end - 365 * DAY, end, 1), "19.5..31.5");
  tidy(shelf, retention, MONDAY + 3 * HOUR);
  assert_samples(read_samples(shelf, MONDAY, end, 1000), "27.0 31.5 26.0 19.5 28.0");
  assert_samples(read_samples(shelf, end - 365 * DAY, end, 1000), "27.0..31.5 26.0 19.5..28.0");

  tidy(shelf, retention, MONDAY + 2 * DAY);
  assert_samples(read_samples(shelf, end - 365 * DAY, end, 1000), "26.0..31.5 19.5..28.0");
  assert_samples(read_samples(shelf, MONDAY, end, 1000), "27.0..31.5 26.0 19.5 28.0");
  assert_samples(read_samples(shelf, MONDAY, end, 0), "19.5 28.0");

  tidy(shelf, retention, MONDAY + 7 * DAY);
  assert_samples(read_samples(shelf, MONDAY, MONDAY + 2 * MINUTE, 1000), "26.0..31.5 26.0..31.5");

  tidy(shelf, retention, MONDAY + 12 * DAY);
  assert_samples(read_samples(shelf, end - 365 * DAY, end, 1000), "");
  assert_samples(read_samples(shelf, MONDAY, end, 0), "19.5 28.0");
  assert_values(shelf, "off on", .name = WS_ENGINE_RUNNING);

  tidy(shelf, (WsRetention){ 1, 5, 10, 11 }, MONDAY + 12 * DAY);
  assert_samples(read_samples(shelf, MONDAY, end, 0), "");
}

static void
test_clock_far_ahead(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  feed(shelf, MONDAY, (Values){ 27.0 });
  g_assert_true(ws_journal_advance_expiry(shelf->journal, MONDAY, NULL));
  g_assert_true(ws_journal_advance_expiry(shelf->journal, MONDAY + 3000 * DAY, NULL));
  tidy(shelf, WS_DEFAULT_RETENTION, MONDAY + 3000 * DAY);
  assert_samples(read_samples(shelf, MONDAY, MONDAY + HOUR, 0), "27.0");
}

static void
test_peaks(void)
{
  g_autoptr(Shelf) shelf = shelf_new();
  for (gint64 time = 0; time < 3 * DAY; time += 5 * MINUTE)
    feed(shelf, MONDAY + time, (Values){ time == DAY + 35 * MINUTE ? 12.3 : 27.0 });
  tidy(shelf, WS_DEFAULT_RETENTION, MONDAY + 2 * DAY + 90 * MINUTE);
  for (GTimeSpan span = 4 * MINUTE; span < 800 * DAY; span *= 2) {
    gint64 middle = MONDAY + DAY + 35 * MINUTE;
    g_autoptr(GArray) samples = read_samples(shelf, middle - span / 2, middle + span / 2, 50);
    g_assert_cmpuint(samples->len, <=, 51);
    double lowest = 27.0;
    for (guint i = 0; i < samples->len; i++) {
      const WsSample *sample = &g_array_index(samples, WsSample, i);
      lowest = MIN(lowest, sample->low);
      g_assert_true(i == 0 || (!sample->after_gap && sample->time > sample[-1].time));
    }
    g_assert_cmpfloat_with_epsilon(lowest, 12.3, 1e-9);
  }
}

/* Worked out by hand from docs/journal.md. */
static void
test_block_format(void)
{
  static const guint8 bytes[] = {
    3, 10, 36, 36, 2, 14, 4, 1, 0, 0, 0x9C, 4, 0, 0, 1, 0, 2, 0, 1, 4
  };
  static const WsTally expected[] = {
    { 2, 5, TRUE, 270, 270, 270 },
    { 2, 23, FALSE, 270, 270, 270 },
    { 2, 41, FALSE, 269, 269, 271 },
  };
  g_autoptr(GArray) tallies = ws_tallies_new();
  g_array_append_vals(tallies, expected, G_N_ELEMENTS(expected));
  g_autoptr(GByteArray) packed = ws_block_pack(tallies);
  g_assert_cmpmem(packed->data, packed->len, bytes, sizeof bytes);

  g_array_set_size(tallies, 0);
  g_assert_false(ws_block_unpack(bytes, sizeof bytes - 1, 0, tallies));
  g_assert_true(ws_block_unpack(bytes, sizeof bytes, 2, tallies));
  g_assert_cmpmem(tallies->data, tallies->len * sizeof(WsTally), expected, sizeof expected);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/samples/gaps", test_gaps);
  g_test_add_func("/samples/field-fault-17-a-silent-device-leaves-a-gap", test_silent_device);
  g_test_add_func("/samples/thinning", test_thinning);
  g_test_add_func("/samples/a-clock-far-ahead-expires-nothing", test_clock_far_ahead);
  g_test_add_func("/samples/peaks-at-every-zoom", test_peaks);
  g_test_add_func("/samples/block-format", test_block_format);
  return g_test_run();
}
