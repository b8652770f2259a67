/* "make JOURNAL" records a week of one site, which tools/bench copies into a year of many.
 * "time JOURNAL" opens the journal and reads from it as the window does. */
#include <stdlib.h>

#include "app/history/trend.h"
#include "app/recording/time-machine.h"
#include "note.h"

#define MINUTE G_TIME_SPAN_MINUTE
#define HOUR G_TIME_SPAN_HOUR
#define DAY G_TIME_SPAN_DAY

/* 2026-01-05 00:00 UTC, as in tools/benchmarks/history.py. */
#define END (G_GINT64_CONSTANT(1767571200) * WS_SEC)

enum {
  SWITCH = 2,
  PIXELS = 1500,
  PAGE = 200,
  REPEATS = 7,
};

static void
live_until(WsTimeMachine *machine, gint64 time, GTimeSpan interval)
{
  ws_time_machine_skip(machine, time - ws_time_machine_get_time(machine), interval);
}

static void
run_engine(WsTimeMachine *machine, const char *start, const char *stop)
{
  ws_time_machine_say(machine, "%s", start);
  ws_time_machine_run(machine, 30 * MINUTE, 1);
  ws_time_machine_say(machine, "%s", stop);
  ws_time_machine_run(machine, 10 * MINUTE, 1);
}

/* A test, an outage and an alarm. The last day fills each minute, and the last hour is read as
 * fast as the wire allows. */
static gboolean
make_week(const char *path, GError **error)
{
  g_autoptr(WsSite) site = ws_site_new("Bench-1");
  g_ptr_array_add(site->controllers, ws_controller_new(1, "mec20", "Generator"));
  g_ptr_array_add(site->controllers, ws_controller_new(SWITCH, "tsc800", "Transfer switch"));
  g_autoptr(WsTimeMachine) machine = ws_time_machine_new(site, END - 7 * DAY);
  ws_time_machine_run(machine, MINUTE, 1);
  run_engine(machine, "selector 2 onload", "selector 2 auto");
  live_until(machine, END - 4 * DAY, 5 * MINUTE);
  run_engine(machine, "utility fail", "utility restore");
  ws_time_machine_say(machine, "flip 1 battery.low 3 5");
  ws_time_machine_run(machine, MINUTE, 1);
  ws_time_machine_acknowledge(machine, "Seen");
  live_until(machine, END - DAY, 5 * MINUTE);
  live_until(machine, END - HOUR, 10 * WS_SEC);
  ws_time_machine_run(machine, HOUR - WS_SEC, 1);

  g_autoptr(WsJournal) journal = ws_journal_open(path, error);
  gboolean done = journal != NULL && ws_time_machine_write(machine, journal, error);
  for (gboolean more = TRUE; done && more;)
    done = ws_journal_tidy(journal, &(WsRetention){ 0 }, END + DAY, &more, error);
  return done;
}

typedef struct {
  const char *name;
  GTimeSpan trend; /* its length; 0 for a page of events */
  WsEntryFilter filter;
} Query;

/* Three points, and the alarms to mark. */
static guint
read_trend(WsJournal *journal, GTimeSpan length)
{
  g_autoptr(GPtrArray) all = ws_journal_read_series(journal, "Bench-7", SWITCH, NULL);
  g_autoptr(WsTrend) trend = ws_trend_new();
  for (guint i = 0; i < 3; i++)
    ws_trend_add(trend, &(WsKnownController){ "Bench-7", SWITCH, "tsc800", "" }, all->pdata[i]);
  if (!ws_trend_read(trend, journal, (WsPeriod){ END - length, END }, PIXELS, NULL))
    return 0;
  return ((const WsTrace *) trend->traces->pdata[0])->samples->len;
}

static guint
read_page(WsJournal *journal, WsEntryFilter filter)
{
  filter.most = PAGE;
  g_ptr_array_unref(ws_journal_read_sites(journal, NULL));
  g_autoptr(GPtrArray) entries = ws_journal_read_entries(journal, &filter, NULL);
  return entries->len;
}

static gboolean
time_queries(const char *path, GError **error)
{
  static const Query queries[] = {
    { "trend-minute", MINUTE },
    { "trend-hour", HOUR },
    { "trend-8-hours", 8 * HOUR },
    { "trend-day", DAY },
    { "trend-month", 28 * DAY },
    { "trend-year", 364 * DAY },
    { "events-all" },
    { "events-site", .filter = { "Bench-7" } },
    { "events-controller",
      .filter = { "Bench-7", 1, WS_ENTRY_BIT(WS_ENTRY_MODE) | WS_ENTRY_BIT(WS_ENTRY_ALARM) } },
    { "events-kind", .filter = { .kinds = WS_ENTRY_BIT(WS_ENTRY_ALARM) } },
    { "events-time", .filter = { .to = END - 300 * DAY } },
    { "events-text", .filter = { .text = "engine started" } },
    { "absent-text", .filter = { .text = "no such words" } },
  };
  for (gsize i = 0; i < G_N_ELEMENTS(queries) * REPEATS; i++) {
    const Query *query = &queries[i % G_N_ELEMENTS(queries)];
    gint64 start = g_get_monotonic_time();
    g_autoptr(WsJournal) journal = ws_journal_open(path, error);
    if (journal == NULL)
      return FALSE;
    guint found =
        query->trend != 0 ? read_trend(journal, query->trend) : read_page(journal, query->filter);
    note(query->name, g_get_monotonic_time() - start);
    note("found", found);
  }
  return TRUE;
}

int
main(int argc, char **argv)
{
  g_autoptr(GError) error = NULL;
  if (argc == 3 && (g_str_equal(argv[1], "make") ? make_week : time_queries)(argv[2], &error))
    return EXIT_SUCCESS;
  g_printerr("%s\n", error != NULL ? error->message : "Usage: bench-history make|time JOURNAL");
  return EXIT_FAILURE;
}
