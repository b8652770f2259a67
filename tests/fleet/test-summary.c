/* The points and their values are those of docs/points.md, on controllers of no known type. */
#include "app/fleet/summary.h"

typedef struct {
  GPtrArray *controllers;
  GPtrArray *readings;
  WsSummary summary;
} Site;

static void
free_reading(gpointer reading)
{
  if (reading != NULL)
    ws_reading_unref(reading);
}

static void
set_up(Site *site, gconstpointer data)
{
  site->controllers = ws_controllers_new();
  site->readings = g_ptr_array_new_with_free_func(free_reading);
}

static void
tear_down(Site *site, gconstpointer data)
{
  g_ptr_array_unref(site->controllers);
  g_ptr_array_unref(site->readings);
  ws_summary_clear(&site->summary);
}

static void
add_unread(Site *site)
{
  g_ptr_array_add(site->controllers, ws_controller_new(site->controllers->len + 1, "any", ""));
  g_ptr_array_add(site->readings, NULL);
}

/* Each is read 100 microseconds after the one before. */
static WsReading *
add_controller(Site *site)
{
  add_unread(site);
  guint address = site->controllers->len;
  WsReading *reading = site->readings->pdata[address - 1] = ws_reading_new(address, "any", 0);
  reading->read_at = (gint64) 100 * address;
  return reading;
}

static void
add_choice(WsReading *reading, const char *name, const char *id)
{
  ws_reading_add_point(reading, &(WsPoint){ name, .kind = WS_POINT_CHOICE, .text = (char *) id,
                                            .text_label = (char *) id });
}

static WsReading *
add_generator(Site *site, const char *mode, double speed)
{
  WsReading *reading = add_controller(site);
  add_choice(reading, "mode", mode);
  ws_reading_add_point(reading, &(WsPoint){ "engine.speed", .number = speed });
  return reading;
}

static WsReading *
add_switch(Site *site, const char *source)
{
  WsReading *reading = add_controller(site);
  add_choice(reading, "mode", "manual-offload-test");
  add_choice(reading, "load.source", source);
  return reading;
}

static void
raise_fault(WsReading *reading, const char *label, WsSeverity severity)
{
  ws_reading_add_fault(reading, "fault", label, severity, TRUE);
  reading->state = severity == WS_SEVERITY_SHUTDOWN ? WS_STATE_SHUTDOWN : WS_STATE_ALARM;
}

static void
go_stale(Site *site, guint address)
{
  g_autoptr(WsReading) live = site->readings->pdata[address - 1];
  site->readings->pdata[address - 1] = ws_reading_copy_stale(live, 0, "No answer.");
}

static const WsSummary *
summarise_with_silent(Site *site, WsContact contact, guint address)
{
  guint8 silent[WS_MAX_ADDRESS + 1] = { 0 };
  silent[address] = TRUE;
  ws_summary_update(&site->summary, &(WsSiteFacts){ contact, site->controllers,
                                                    (WsReading **) site->readings->pdata, silent });
  return &site->summary;
}

static const WsSummary *
summarise(Site *site, WsContact contact)
{
  return summarise_with_silent(site, contact, 0);
}

static void
test_normal_only_while_all_is_live(Site *site, gconstpointer data)
{
  g_assert_cmpint(summarise(site, WS_CONTACT_UP)->rank, ==, WS_RANK_WAITING);
  add_generator(site, "auto", 0);
  add_switch(site, "source1");
  const WsSummary *summary = summarise(site, WS_CONTACT_UP);
  g_assert_cmpint(summary->rank, ==, WS_RANK_NORMAL);
  g_assert_true(summary->live && summary->all_in_auto);
  g_assert_cmpint(summary->load, ==, WS_LOAD_UTILITY);
  g_assert_cmpint(summary->read_at, ==, 100);
  g_assert_cmpuint(summary->address, ==, 0);

  go_stale(site, 2);
  summarise(site, WS_CONTACT_UP);
  g_assert_cmpint(summary->rank, ==, WS_RANK_NO_ANSWER);
  g_assert_cmpuint(summary->address, ==, 2);
  g_assert_cmpuint(summary->silent, ==, 1);
  g_assert_true(summary->load_stale && summary->alarms_stale);
  g_assert_false(summary->live || summary->generators_stale);
}

static void
test_no_good_news_from_half_a_site(Site *site, gconstpointer data)
{
  add_generator(site, "auto", 0);
  add_switch(site, "source1");
  add_unread(site);
  const WsSummary *summary = summarise(site, WS_CONTACT_UP);
  g_assert_cmpint(summary->rank, ==, WS_RANK_WAITING);
  g_assert_cmpint(summary->load, ==, WS_LOAD_UNKNOWN);
  g_assert_false(summary->all_in_auto || summary->complete || summary->live);
}

static void
test_last_known_shutdown(Site *site, gconstpointer data)
{
  raise_fault(add_generator(site, "auto", 0), "Low Battery", WS_SEVERITY_ALARM);
  raise_fault(add_generator(site, "auto", 0), "Low Oil 2", WS_SEVERITY_SHUTDOWN);
  guint live_urgency = ws_summary_get_urgency(summarise(site, WS_CONTACT_UP));
  g_assert_false(site->summary.rank_stale || site->summary.alarms_stale);

  go_stale(site, 1);
  go_stale(site, 2);
  for (WsContact contact = WS_CONTACT_NONE; contact <= WS_CONTACT_LOST; contact++) {
    const WsSummary *summary = summarise(site, contact);
    g_assert_cmpint(summary->rank, ==, WS_RANK_SHUTDOWN);
    g_assert_true(summary->rank_stale && summary->alarms_stale);
    g_assert_cmpuint(summary->address, ==, 2);
    g_assert_cmpstr(summary->alarms, ==, "Controller 2: Low Oil 2; Controller 1: Low Battery");
    g_assert_cmpuint(ws_summary_get_urgency(summary), <, live_urgency);
  }
}

static void
test_shutdown_known_only_by_its_lamp(Site *site, gconstpointer data)
{
  ws_reading_add_point(add_generator(site, "auto", 0),
                       &(WsPoint){ "lamp.shutdown", .kind = WS_POINT_FLAG, .number = 1 });
  go_stale(site, 1);
  g_assert_cmpstr(summarise(site, WS_CONTACT_LOST)->alarms, ==, "Controller 1: Shutdown");
}

static void
test_not_in_auto(Site *site, gconstpointer data)
{
  add_switch(site, "source1");
  add_generator(site, "auto", 1800);
  add_generator(site, "off", 0);
  const WsSummary *summary = summarise(site, WS_CONTACT_UP);
  g_assert_cmpint(summary->rank, ==, WS_RANK_ATTENTION);
  g_assert_cmpstr(summary->not_in_auto, ==, "Controller 3: off");
  g_assert_cmpuint(summary->address, ==, 3);
  g_assert_cmpuint(summary->running, ==, 1);
  g_assert_false(summary->all_in_auto);
}

static void
test_load(Site *site, gconstpointer data)
{
  ws_reading_add_point(add_switch(site, "source1"),
                       &(WsPoint){ "dual-prime", .kind = WS_POINT_FLAG, .number = 1 });
  const WsSummary *summary = summarise(site, WS_CONTACT_UP);
  g_assert_cmpint(summary->load, ==, WS_LOAD_GENERATOR);
  g_assert_cmpint(summary->rank, ==, WS_RANK_NORMAL);

  add_switch(site, "source2");
  g_assert_cmpint(summarise(site, WS_CONTACT_UP)->load, ==, WS_LOAD_GENERATOR);
  g_assert_cmpint(summary->rank, ==, WS_RANK_ATTENTION);
  add_switch(site, "source1");
  g_assert_cmpint(summarise(site, WS_CONTACT_UP)->load, ==, WS_LOAD_BOTH);
  add_switch(site, "none");
  g_assert_cmpint(summarise(site, WS_CONTACT_UP)->load, ==, WS_LOAD_NO_SUPPLY);
}

static void
test_no_utility_while_a_switch_is_in_doubt(Site *site, gconstpointer data)
{
  add_switch(site, "source1");
  WsPoint *source = &g_array_index(add_switch(site, "unknown-7")->points, WsPoint, 1);
  g_assert_cmpint(summarise(site, WS_CONTACT_UP)->load, ==, WS_LOAD_UNKNOWN);
  source->quality = WS_QUALITY_INVALID;
  g_assert_cmpint(summarise(site, WS_CONTACT_UP)->load, ==, WS_LOAD_UNKNOWN);
  add_switch(site, "source2");
  g_assert_cmpint(summarise(site, WS_CONTACT_UP)->load, ==, WS_LOAD_BOTH);
}

static void
test_between_rounds(Site *site, gconstpointer data)
{
  add_generator(site, "auto", 0);
  add_switch(site, "source1");
  go_stale(site, 1);
  go_stale(site, 2);
  g_assert_cmpint(summarise(site, WS_CONTACT_ROUNDS)->rank, ==, WS_RANK_RESTING);
  g_assert_false(site->summary.live);
  g_assert_cmpint(summarise_with_silent(site, WS_CONTACT_ROUNDS, 2)->rank, ==, WS_RANK_NO_ANSWER);
  g_assert_cmpuint(site->summary.address, ==, 2);
  g_assert_cmpint(summarise(site, WS_CONTACT_LOST)->rank, ==, WS_RANK_NO_ANSWER);
  g_assert_cmpuint(site->summary.address, ==, 0);
  g_assert_cmpint(summarise(site, WS_CONTACT_NONE)->rank, ==, WS_RANK_UNWATCHED);
}

static void
test_worst_first(void)
{
  const WsSummary order[] = {
    { WS_RANK_SHUTDOWN },
    { WS_RANK_SHUTDOWN, .rank_stale = TRUE, .load = WS_LOAD_NO_SUPPLY, .not_in_auto = "off" },
    { WS_RANK_ALARM, .load = WS_LOAD_NO_SUPPLY },
    { WS_RANK_ALARM, .load = WS_LOAD_GENERATOR },
    { WS_RANK_ALARM, .load = WS_LOAD_UTILITY, .not_in_auto = "off" },
    { WS_RANK_ALARM, .load = WS_LOAD_UTILITY },
    { WS_RANK_NO_ANSWER },
    { WS_RANK_ATTENTION, .load = WS_LOAD_NO_SUPPLY },
    { WS_RANK_UNWATCHED },
    { WS_RANK_WAITING },
    { WS_RANK_RESTING, .rank_stale = TRUE },
    { WS_RANK_NORMAL },
  };
  for (gsize i = 1; i < G_N_ELEMENTS(order); i++)
    g_assert_cmpuint(ws_summary_get_urgency(&order[i - 1]), >, ws_summary_get_urgency(&order[i]));
}

static void
add_test(const char *path, void (*test)(Site *, gconstpointer))
{
  g_test_add(path, Site, NULL, set_up, test, tear_down);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  add_test("/summary/normal-only-while-all-is-live", test_normal_only_while_all_is_live);
  add_test("/summary/no-good-news-from-half-a-site", test_no_good_news_from_half_a_site);
  add_test("/summary/last-known-shutdown", test_last_known_shutdown);
  add_test("/summary/shutdown-known-only-by-its-lamp", test_shutdown_known_only_by_its_lamp);
  add_test("/summary/not-in-auto", test_not_in_auto);
  add_test("/summary/load", test_load);
  add_test("/summary/switch-in-doubt", test_no_utility_while_a_switch_is_in_doubt);
  add_test("/summary/between-rounds", test_between_rounds);
  g_test_add_func("/summary/worst-first", test_worst_first);
  return g_test_run();
}
