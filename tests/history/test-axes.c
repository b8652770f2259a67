/* Scales, ticks and local time. Expected times are written with their offsets from UTC. */
#include <math.h>

#include "app/history/local-time.h"
#include "app/history/scale.h"
#include "app/history/time-axis.h"
#include "model/error.h"

/* As rules, so that no zone files are needed. */
#define PACIFIC "PST8PDT,M3.2.0,M11.1.0"
#define NEPAL "NPT-5:45"
#define CUBA "CST5CDT,M3.2.0/0,M11.1.0/1"

#define HOUR G_TIME_SPAN_HOUR

static gint64
at(const char *text)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, NULL);
  return g_date_time_to_unix(time) * G_TIME_SPAN_SECOND;
}

static void
check_scale(WsScale scale, const char *expected)
{
  g_autoptr(GString) ticks = g_string_new(NULL);
  for (guint i = 0; i <= scale.steps; i++) {
    g_autofree char *tick = ws_scale_format_tick(&scale, i);
    g_string_append_printf(ticks, "%s%s", i > 0 ? " " : "", tick);
  }
  g_assert_cmpstr(ticks->str, ==, expected);
}

static void
test_scales_have_round_ticks(void)
{
  check_scale(ws_scale_fit(0, 1803, 0, 5), "0 500 1000 1500 2000");
  check_scale(ws_scale_fit(19.2, 28.3, 1, 6), "18 20 22 24 26 28 30");
  check_scale(ws_scale_fit(59.4, 60.6, 1, 6), "59.4 59.6 59.8 60.0 60.2 60.4 60.6");
  check_scale(ws_scale_fit(-12, 85, 0, 3), "-50 0 50 100");
  check_scale(ws_scale_fit(-1, 100, 0, 0), "-100 0 100");
}

static void
test_a_steady_value_gets_room(void)
{
  check_scale(ws_scale_fit(27, 27, 1, 4), "26.6 26.8 27.0 27.2 27.4");
  check_scale(ws_scale_fit(0, 0, 0, 4), "0 2 4 6 8");
  check_scale(ws_scale_fit(449, 449, 0, 50), "445 446 447 448 449 450 451 452 453");
}

static void
test_scales_hold_their_values(void)
{
  for (int i = 0; i < 2000; i++) {
    double low = g_test_rand_double_range(-1, 1) * pow(10, g_test_rand_int_range(-2, 10));
    double high = low + pow(10, g_test_rand_double_range(-3, 10));
    guint most = g_test_rand_int_range(2, 20);
    WsScale scale = ws_scale_fit(low, high, g_test_rand_int_range(0, 4), most);
    g_assert_cmpuint(scale.steps, <=, most);
    g_assert_cmpfloat(ws_scale_locate(&scale, low), >=, -1e-3);
    g_assert_cmpfloat(ws_scale_locate(&scale, high), <=, 1 + 1e-3);
  }
  g_assert_cmpuint(ws_scale_fit(-INFINITY, NAN, 99, 5).steps, <=, 5);
}

/* Returns the time of the last tick. */
static gint64
check_ticks(const char *rules, const char *from, const char *to, guint most, const char *expected)
{
  g_autoptr(GTimeZone) zone = g_time_zone_new_identifier(rules);
  g_autoptr(GArray) ticks = ws_view_list_ticks((WsPeriod){ at(from), at(to) }, zone, most);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < ticks->len; i++) {
    const WsTimeTick *tick = &g_array_index(ticks, WsTimeTick, i);
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", tick->label);
    if (tick->context != NULL)
      g_string_append_printf(text, " (%s)", tick->context);
  }
  g_assert_cmpstr(text->str, ==, expected);
  return g_array_index(ticks, WsTimeTick, ticks->len - 1).time;
}

static void
test_ticks_from_a_minute_to_a_year(void)
{
  check_ticks(PACIFIC, "2026-01-05T23:59:20-08", "2026-01-06T00:00:20-08", 4,
              "23:59:30 (2026-01-05 PST), 23:59:45, 00:00:00 (2026-01-06 PST), 00:00:15");
  check_ticks(NEPAL, "2026-01-05T10:20:00+05:45", "2026-01-05T13:20:00+05:45", 4,
              "11:00 (2026-01-05 NPT), 12:00, 13:00");
  check_ticks(PACIFIC, "2026-01-01T12:00:00-08", "2026-01-31T12:00:00-08", 6,
              "Jan 5 (2026), Jan 12, Jan 19, Jan 26");
  gint64 last = check_ticks(PACIFIC, "2025-08-15T00:00:00-07", "2026-08-15T00:00:00-07", 4,
                            "Oct (2025), Jan (2026), Apr, Jul");
  g_assert_cmpint(last, ==, at("2026-07-01T00:00:00-07"));
}

static void
test_ticks_across_summer_time(void)
{
  check_ticks(PACIFIC, "2026-11-01T00:30:00-07", "2026-11-01T02:00:00-08", 5,
              "00:30 (2026-11-01 PDT), 01:00, 01:30, 01:00 (2026-11-01 PST), 01:30, 02:00");
  check_ticks(PACIFIC, "2026-03-08T00:00:00-08", "2026-03-08T04:00:00-07", 3,
              "00:00 (2026-03-08 PST), 01:00, 03:00 (2026-03-08 PDT), 04:00");
  gint64 last = check_ticks(PACIFIC, "2026-10-30T12:00:00-07", "2026-11-02T12:00:00-08", 4,
                            "Oct 31 (2026), Nov 1, Nov 2");
  g_assert_cmpint(last, ==, at("2026-11-02T00:00:00-08"));

  /* This day has no midnight. */
  last = check_ticks(CUBA, "2026-03-05T12:00:00-05", "2026-03-08T12:00:00-04", 4,
                     "Mar 6 (2026), Mar 7, Mar 8");
  g_assert_cmpint(last, ==, at("2026-03-08T01:00:00-04"));
}

static void
test_a_repeated_hour_is_told_apart(void)
{
  g_autoptr(GTimeZone) zone = g_time_zone_new_identifier(PACIFIC);
  g_autofree char *first = ws_time_format(zone, at("2026-11-01T08:45:00Z"));
  g_autofree char *second = ws_time_format(zone, at("2026-11-01T09:15:00Z"));
  g_assert_cmpstr(first, ==, "2026-11-01 01:45:00 PDT");
  g_assert_cmpstr(second, ==, "2026-11-01 01:15:00 PST");
}

static void
check_date(const char *text, const char *from, const char *to)
{
  g_autoptr(GTimeZone) zone = g_time_zone_new_identifier(PACIFIC);
  WsPeriod period = { 0 };
  g_assert_true(ws_time_parse(zone, text, &period.from, &period.to, NULL));
  g_assert_cmpint(period.from, ==, at(from));
  g_assert_cmpint(period.to, ==, at(to));
}

static void
test_dates_are_read(void)
{
  check_date(" 2026-1-5  9:30 ", "2026-01-05T09:30:00-08", "2026-01-05T09:31:00-08");
  check_date("2026-11-01", "2026-11-01T00:00:00-07", "2026-11-02T00:00:00-08");
  check_date("2026-11-01 01:30", "2026-11-01T01:30:00-07", "2026-11-01T01:31:00-08");
  check_date("2026-03-08 02:30", "2026-03-08T03:30:00-07", "2026-03-08T03:31:00-07");

  const char *bad[] = { "yesterday",  "2026-02-30", "2026-01-05 24:00",
                        "05/01/2026", "1970-01-01", "2026-01-05 9",
                        "\xFF" };
  g_autoptr(GTimeZone) zone = g_time_zone_new_utc();
  for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
    g_autoptr(GError) error = NULL;
    WsPeriod period;
    g_assert_false(ws_time_parse(zone, bad[i], &period.from, &period.to, &error));
    g_assert_error(error, WS_ERROR, WS_ERROR_INVALID);
  }
}

static void
test_a_view_keeps_within_its_limits(void)
{
  gint64 now = at("2026-06-01T12:00:00Z");
  WsPeriod view = ws_view_place(now - 10 * HOUR, 0.25, 4 * HOUR, now);
  g_assert_cmpint(view.from, ==, now - 11 * HOUR);
  g_assert_cmpint(view.to, ==, now - 7 * HOUR);

  view = ws_view_place(now, 0.5, 1, now);
  g_assert_cmpint(view.from, ==, at("2026-06-01T11:59:00Z"));
  g_assert_cmpint(view.to, ==, now);
  g_assert_cmpint(ws_view_place(now, 1, G_MAXINT64, now).from, ==, at("2025-06-01T12:00:00Z"));
  g_assert_cmpint(ws_view_place(-HOUR, 0, HOUR, now).from, >, 0);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/scale/round-ticks", test_scales_have_round_ticks);
  g_test_add_func("/scale/steady-value", test_a_steady_value_gets_room);
  g_test_add_func("/scale/holds-its-values", test_scales_hold_their_values);
  g_test_add_func("/time/ticks", test_ticks_from_a_minute_to_a_year);
  g_test_add_func("/time/ticks-across-summer-time", test_ticks_across_summer_time);
  g_test_add_func("/time/repeated-hour", test_a_repeated_hour_is_told_apart);
  g_test_add_func("/time/dates", test_dates_are_read);
  g_test_add_func("/time/view-limits", test_a_view_keeps_within_its_limits);
  return g_test_run();
}
