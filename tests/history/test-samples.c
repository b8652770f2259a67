/* Segments, gaps, and the sample under the cursor. */
#include "app/history/samples.h"

/* Three readings, a lone one, and two thinned samples. */
static const WsSample course[] = {
  { 100, 0, 1, 1, 1, TRUE }, { 110, 0, 2, 2, 2 },        { 120, 0, 3, 3, 3 },
  { 200, 0, 4, 4, 4, TRUE }, { 300, 60, 0, 5, 9, TRUE }, { 360, 60, 5, 6, 7 },
};

static GArray *
new_samples(const WsSample *samples, guint count)
{
  return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(WsSample)), samples, count);
}

static void
append_period(GString *text, WsPeriod period)
{
  g_string_append_printf(text, "[%d %d]", (int) period.from, (int) period.to);
}

static void
check_cover(const GArray *samples, WsPeriod view, const char *covered, const char *uncovered)
{
  g_autoptr(GArray) segments = ws_samples_list_segments(samples, view);
  g_autoptr(GArray) gaps = ws_segments_list_gaps(segments, view);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < segments->len; i++)
    append_period(text, g_array_index(segments, WsSegment, i).period);
  g_assert_cmpstr(text->str, ==, covered);
  g_string_truncate(text, 0);
  for (guint i = 0; i < gaps->len; i++)
    append_period(text, g_array_index(gaps, WsPeriod, i));
  g_assert_cmpstr(text->str, ==, uncovered);
}

static void
test_segments_end_at_gaps(void)
{
  g_autoptr(GArray) samples = new_samples(course, G_N_ELEMENTS(course));
  check_cover(samples, (WsPeriod){ 0, 500 }, "[100 120][200 200][300 420]",
              "[0 100][120 200][200 300][420 500]");
  check_cover(samples, (WsPeriod){ 112, 118 }, "[110 120]", "");
  check_cover(samples, (WsPeriod){ 130, 190 }, "", "[130 190]");
  check_cover(samples, (WsPeriod){ 430, 500 }, "", "[430 500]");
  g_array_set_size(samples, 0);
  check_cover(samples, (WsPeriod){ 0, 500 }, "", "[0 500]");
}

static void
test_a_gap_has_no_value(void)
{
  static const struct {
    gint64 time;
    double mean; /* 0 for none */
  } cases[] = {
    { 99, 0 },  { 100, 1 }, { 104, 1 }, { 106, 2 }, { 120, 3 }, { 121, 0 }, { 199, 0 }, { 200, 4 },
    { 201, 0 }, { 299, 0 }, { 300, 5 }, { 359, 5 }, { 360, 6 }, { 419, 6 }, { 420, 0 },
  };
  g_autoptr(GArray) samples = new_samples(course, G_N_ELEMENTS(course));
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    const WsSample *sample = ws_samples_find(samples, cases[i].time);
    g_assert_cmpfloat(sample != NULL ? sample->mean : 0, ==, cases[i].mean);
  }
}

static void
test_the_cursor_finds_a_lone_sample(void)
{
  g_autoptr(GArray) samples = new_samples(course, G_N_ELEMENTS(course));
  gint64 nearest = 0;
  g_assert_true(ws_samples_find_nearest(samples, (WsPeriod){ 190, 290 }, 290, &nearest));
  g_assert_cmpint(nearest, ==, 200);
  g_assert_true(ws_samples_find_nearest(samples, (WsPeriod){ 0, 500 }, 333, &nearest));
  g_assert_cmpint(nearest, ==, 333);
  g_assert_false(ws_samples_find_nearest(samples, (WsPeriod){ 121, 199 }, 150, &nearest));
}

static void
test_the_range_has_the_peaks(void)
{
  g_autoptr(GArray) samples = new_samples(course, G_N_ELEMENTS(course));
  double low = 0;
  double high = 0;
  g_assert_true(ws_samples_get_range(samples, (WsPeriod){ 105, 310 }, &low, &high));
  g_assert_true(low == 0 && high == 9);
  g_assert_true(ws_samples_get_range(samples, (WsPeriod){ 105, 250 }, &low, &high));
  g_assert_true(low == 2 && high == 4);
  g_assert_false(ws_samples_get_range(samples, (WsPeriod){ 130, 190 }, &low, &high));
}

static void
test_a_thinned_sample_covers_only_what_was_watched(void)
{
  static const WsPeriod periods[] = { { 310, 320 }, { 330, 330 }, { 350, 400 } };
  g_autoptr(GArray) samples = new_samples(&course[4], 2);
  g_autoptr(GArray) watched = g_array_new(FALSE, FALSE, sizeof(WsPeriod));
  g_array_append_vals(watched, periods, G_N_ELEMENTS(periods));
  g_autoptr(GArray) parts = ws_samples_cut_to(samples, watched);
  check_cover(parts, (WsPeriod){ 300, 420 }, "[310 320][330 331][350 400]",
              "[300 310][320 330][331 350][400 420]");
  g_assert_cmpfloat(ws_samples_find(parts, 330)->high, ==, 9);

  /* The second sample is marked for a gap inside it, and the third was not watched at all. */
  static const WsSample hours[] = { { 0, 60, 1, 1, 1 },
                                    { 60, 60, 1, 1, 1, TRUE },
                                    { 120, 60, 1, 1, 1 } };
  g_array_append_vals(g_array_set_size(samples, 0), hours, G_N_ELEMENTS(hours));
  g_array_append_vals(g_array_set_size(watched, 0), ((WsPeriod[]){ { 0, 70 }, { 90, 110 } }), 2);
  g_autoptr(GArray) cut = ws_samples_cut_to(samples, watched);
  check_cover(cut, (WsPeriod){ 0, 180 }, "[0 70][90 110]", "[70 90][110 180]");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/samples/segments", test_segments_end_at_gaps);
  g_test_add_func("/samples/no-value-in-a-gap", test_a_gap_has_no_value);
  g_test_add_func("/samples/lone-sample", test_the_cursor_finds_a_lone_sample);
  g_test_add_func("/samples/range", test_the_range_has_the_peaks);
  g_test_add_func("/samples/cut-to-watched", test_a_thinned_sample_covers_only_what_was_watched);
  return g_test_run();
}
