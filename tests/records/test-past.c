#include "shelf.h"

#include "app/recording/past.h"

static void
test_past(void)
{
  const gint64 now = MONDAY + 15 * DAY;
  g_autoptr(Shelf) shelf = shelf_new();
  g_autofree char *path = g_build_filename(g_getenv("WS_SOURCE_DIR"), "data", "demo.ths", NULL);
  g_autoptr(WsSiteList) list = ws_site_list_load(path, NULL);
  g_assert_true(ws_past_write(shelf->journal, list, now, NULL));

  /* A test in each of four months, and last night's outage. */
  assert_values(shelf, "off on off on off on off on off on off", "EastWing", 1,
                .name = WS_ENGINE_RUNNING);
  assert_values(shelf, "off on", "EastWing", .name = "source1.available", .from = now - DAY);
  assert_values(shelf, "raised acknowledged cleared", "Data Centre", .name = "battery.low");
  assert_values(shelf, "", .from = now);
  g_autoptr(GArray) watched = ws_journal_read_watched(shelf->journal, "EastWing", 1, 0, now, NULL);
  g_assert_cmpuint(watched->len, ==, 2);
  g_autoptr(GPtrArray) alarms = ws_journal_read_alarms(shelf->journal, NULL);
  g_assert_cmpuint(alarms->len, ==, 0);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/past/demo", test_past);
  return g_test_run();
}
