/* From a journal to words and pixels. past.h tells what happened. */
#include <glib/gstdio.h>

#include "app/history/chart.h"
#include "app/history/entry-text.h"
#include "app/history/trend-text.h"
#include "past.h"
#include "records/batch.h"

#define START (1767571200 * G_TIME_SPAN_SECOND) /* 2026-01-05T00:00:00Z */
#define WIDTH 900
#define HEIGHT 400

static const WsKnownController generator = { "EastWing", 1, "mec20", "Generator 1" };

static WsJournal *journal;
static GTimeZone *zone;

/* The battery's voltage and the engine's speed, after the point that `alarm` is about. */
static WsTrend *
read_usual(WsPeriod view, const char *alarm)
{
  g_autoptr(GPtrArray) series = ws_journal_read_series(journal, "EastWing", 1, NULL);
  WsTrend *trend = ws_trend_new();
  ws_trend_add_usual(trend, &generator, series, alarm);
  g_assert_true(ws_trend_read(trend, journal, view, WIDTH, NULL));
  return trend;
}

static void
check_value(const WsTrend *trend, GTimeSpan time, const char *expected)
{
  g_autofree char *value = ws_trace_dup_value_at(trend->traces->pdata[0], START + time);
  g_assert_cmpstr(value, ==, expected);
}

static void
test_values_and_words(void)
{
  WsPeriod view = { START, START + AT(13, 0) };
  g_autoptr(WsTrend) trend = read_usual(view, NULL);
  check_value(trend, AT(1, 0), "27.0 V");
  check_value(trend, AT(6, 15), "no data");
  check_value(trend, AT(6, 30), "25.5 V");
  check_value(trend, AT(12, 30), "no data");
  check_value(trend, AT(20, 0), "reading…");

  g_autofree char *text = ws_trend_describe(trend, view, zone);
  g_assert_cmpstr(text, ==,
                  "From 2026-01-05 00:00:00 UTC to 2026-01-05 13:00:00 UTC.\n"
                  "Battery voltage (EastWing, Generator 1): 19.2 to 28.2 V, with 2 gaps.\n"
                  "Engine speed (EastWing, Generator 1): 0 to 1800 rpm, with 2 gaps.\n"
                  "1 alarm is marked.");
  g_autofree char *marks = ws_trend_describe_marks(trend, view, zone);
  g_assert_cmpstr(marks, ==,
                  "Shutdown: Low Oil 2 (EastWing, Generator 1), 2026-01-05 02:20:00 UTC");
}

static void
test_an_alarm_brings_its_point(void)
{
  g_autoptr(WsTrend) trend =
      read_usual((WsPeriod){ START, START + AT(1, 0) }, "oil-pressure.low.2");
  g_assert_cmpuint(trend->traces->len, ==, 3);
  check_value(trend, AT(0, 30), "0 kPa");
}

static void
test_a_point_that_has_gone_says_so(void)
{
  g_autoptr(WsTrend) trend = ws_trend_new();
  ws_trend_add(trend, &generator,
               &(WsSeries){ .name = "flow.rate", .label = "Flow", .unit = "t/h" });
  g_assert_true(ws_trend_read(trend, journal, (WsPeriod){ START, START + AT(1, 0) }, WIDTH, NULL));
  check_value(trend, AT(0, 30), "not in the journal");
}

typedef struct {
  WsChart chart;
  cairo_surface_t *surface;
} Picture;

static Picture
draw(const WsTrend *trend, WsPeriod view, int width, int height)
{
  Picture picture = { { trend, view, zone },
                      cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height) };
  PangoContext *fonts = pango_font_map_create_context(pango_cairo_font_map_get_default());
  cairo_t *cr = cairo_create(picture.surface);
  g_auto(WsPen) pen = ws_pen_start(cr, fonts, FALSE);
  ws_chart_lay_out(&picture.chart, &pen, width, height);
  ws_chart_draw(&picture.chart, &pen);
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  g_object_unref(fonts);
  cairo_surface_flush(picture.surface);
  return picture;
}

/* Whether the first lane has the first trace's blue within two pixels. All else there is grey. */
static gboolean
has_ink(const Picture *picture, GTimeSpan time, double value)
{
  int x = (int) ws_chart_get_x(&picture->chart, START + time);
  int y = (int) ws_lane_get_y(&picture->chart.lanes[0], value);
  const guint32 *pixels = (gconstpointer) cairo_image_surface_get_data(picture->surface);
  for (int i = 0; i < 25; i++) {
    guint32 pixel = pixels[(y + i / 5 - 2) * WIDTH + x + i % 5 - 2];
    if ((pixel & 0xFF) > ((pixel >> 16) & 0xFF) + 30)
      return TRUE;
  }
  return FALSE;
}

static void
test_the_line_stops_where_the_data_does(void)
{
  WsPeriod view = { START, START + AT(13, 0) };
  g_autoptr(WsTrend) trend = read_usual(view, NULL);
  Picture picture = draw(trend, view, WIDTH, HEIGHT);
  g_assert_cmpuint(picture.chart.lane_count, ==, 2);
  g_assert_true(has_ink(&picture, AT(5, 0), 27.0));
  g_assert_true(has_ink(&picture, AT(6, 30), 25.5));
  g_assert_true(has_ink(&picture, AT(11, 55), 26.0));
  for (int tenths = 200; tenths < 280; tenths++) {
    g_assert_false(has_ink(&picture, AT(6, 15), tenths / 10.0));
    g_assert_false(has_ink(&picture, AT(6, 45), tenths / 10.0));
    g_assert_false(has_ink(&picture, AT(12, 10), tenths / 10.0));
  }
  cairo_surface_destroy(picture.surface);
}

static void
test_one_low_reading_shows_in_a_year(void)
{
  WsPeriod view = { START - 200 * G_TIME_SPAN_DAY, START + 165 * G_TIME_SPAN_DAY };
  g_autoptr(WsTrend) trend = read_usual(view, NULL);
  check_value(trend, AT(2, 0), "19.2 to 28.2 V");
  Picture picture = draw(trend, view, WIDTH, HEIGHT);
  g_assert_true(has_ink(&picture, AT(2, 0), 19.2));
  cairo_surface_destroy(picture.surface);

  /* As between a zoom and its answer, in a window that is too small. */
  picture = draw(trend, (WsPeriod){ START + AT(2, 0), START + AT(2, 1) }, 20, 20);
  cairo_surface_destroy(picture.surface);
}

static void
test_expired_readings_leave_their_gaps(void)
{
  for (gboolean more = TRUE; more;)
    g_assert_true(ws_journal_tidy(journal, &WS_DEFAULT_RETENTION, START + 100 * G_TIME_SPAN_DAY,
                                  &more, NULL));
  g_autoptr(WsTrend) trend = read_usual((WsPeriod){ START + AT(6, 0), START + AT(7, 30) }, NULL);
  check_value(trend, AT(6, 15), "no data");
  check_value(trend, AT(6, 30), "25.5 to 27.0 V");
  check_value(trend, AT(6, 45), "no data");
  check_value(trend, AT(7, 15), "26.0 V");
}

static void
test_copied_cells_stay_text(void)
{
  g_autoptr(GString) rows = g_string_new(NULL);
  ws_entry_append_row(&(WsEntry){ .time = START,
                                  .kind = WS_ENTRY_COMMAND,
                                  .site = "=1+1",
                                  .controller = " ＠SUM(A1)",
                                  .text = "\"=2\"",
                                  .access = "master",
                                  .note = "a\t=3" },
                      zone, rows);
  g_assert_cmpstr(
      rows->str, ==,
      "2026-01-05 00:00:00 UTC\tCommand\t'=1+1\t' ＠SUM(A1)\t'\"=2\"\t\tMaster\ta =3\n");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_autofree char *folder = g_dir_make_tmp("watchstand-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "journal.db", NULL);
  zone = g_time_zone_new_utc();
  journal = ws_journal_open(path, NULL);
  write_past(journal, START);

  g_test_add_func("/chart/values-and-words", test_values_and_words);
  g_test_add_func("/chart/point-of-an-alarm", test_an_alarm_brings_its_point);
  g_test_add_func("/chart/missing-point", test_a_point_that_has_gone_says_so);
  g_test_add_func("/chart/line-stops", test_the_line_stops_where_the_data_does);
  g_test_add_func("/chart/peak-in-a-year", test_one_low_reading_shows_in_a_year);
  g_test_add_func("/chart/copied-cells", test_copied_cells_stay_text);
  /* Last, because it thins the journal. */
  g_test_add_func("/chart/expired-readings", test_expired_readings_leave_their_gaps);
  int status = g_test_run();

  ws_journal_free(journal);
  g_time_zone_unref(zone);
  g_unlink(path);
  g_rmdir(folder);
  return status;
}
