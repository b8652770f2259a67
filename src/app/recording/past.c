#include "app/recording/past.h"

#include <glib/gi18n.h>

#include "app/recording/time-machine.h"

#define MINUTE G_TIME_SPAN_MINUTE
#define HOUR G_TIME_SPAN_HOUR
#define DAY G_TIME_SPAN_DAY

enum {
  MONTHS = 3,
  TEST_DAY = 8,
  TEST_HOUR = 10,
};

/* How each site has fared. Its first controller is a generator, and its last the switch. */
typedef struct {
  const char *site;
  guint test_minutes;
  guint warmup_seconds;
  GTimeSpan outage_ago;
  GTimeSpan alarm_ago;
  GTimeSpan silence_ago;
} Story;

static const Story stories[] = {
  { "EastWing", 34, 1, 7 * HOUR, 11 * DAY, 2 * DAY },
  { "Data Centre", 36, 9, .alarm_ago = 5 * HOUR },
  { "Cold Store", 22, 1, 19 * DAY },
};

typedef struct {
  gint64 time;
  void (*play)(WsTimeMachine *machine, const Story *story, guint transfer_switch);
} Episode;

/* Closely while the load moves, and less so in between. */
static void
run_under_load(WsTimeMachine *machine, const char *start, GTimeSpan length, const char *stop)
{
  ws_time_machine_run(machine, 5 * WS_SEC, 1);
  ws_time_machine_say(machine, "%s", start);
  ws_time_machine_run(machine, 20 * WS_SEC, 1);
  ws_time_machine_run(machine, length, 30);
  ws_time_machine_say(machine, "%s", stop);
  ws_time_machine_run(machine, 30 * WS_SEC, 2);
  ws_time_machine_run(machine, 8 * MINUTE, 20);
  ws_time_machine_run(machine, 90 * MINUTE, 500); /* the engine cools */
}

static void
play_test(WsTimeMachine *machine, const Story *story, guint transfer_switch)
{
  g_autofree char *start = g_strdup_printf("selector %u onload", transfer_switch);
  g_autofree char *stop = g_strdup_printf("selector %u auto", transfer_switch);
  run_under_load(machine, start, story->test_minutes * MINUTE, stop);
}

static void
play_outage(WsTimeMachine *machine, const Story *story, guint transfer_switch)
{
  run_under_load(machine, "utility fail", 17 * MINUTE, "utility restore");
  ws_time_machine_acknowledge(machine, _("The utility confirmed a fault on its line."));
}

static void
play_alarm(WsTimeMachine *machine, const Story *story, guint transfer_switch)
{
  ws_time_machine_say(machine, "set 1 battery.voltage 22.6");
  ws_time_machine_say(machine, "fault 1 battery.low");
  ws_time_machine_skip(machine, 25 * MINUTE, MINUTE);
  ws_time_machine_acknowledge(machine, _("The charger’s breaker had tripped."));
  ws_time_machine_skip(machine, 40 * MINUTE, MINUTE);
  ws_time_machine_say(machine, "set 1 battery.voltage auto");
  ws_time_machine_say(machine, "clear 1 battery.low");
  ws_time_machine_skip(machine, 5 * MINUTE, MINUTE);
}

static void
play_silence(WsTimeMachine *machine, const Story *story, guint transfer_switch)
{
  ws_time_machine_say(machine, "silent site on");
  ws_time_machine_run(machine, 30 * WS_SEC, 1);
  ws_time_machine_skip(machine, 3 * HOUR, MINUTE);
  ws_time_machine_acknowledge(machine, _("The cable was cut during building work."));
  ws_time_machine_say(machine, "silent site off");
  ws_time_machine_run(machine, MINUTE, 1);
}

static gint64
day_of_month(gint64 now, int months_ago, int day, int hour)
{
  g_autoptr(GDateTime) today = g_date_time_new_from_unix_local(now / WS_SEC);
  g_autoptr(GDateTime) then = g_date_time_add_months(today, -months_ago);
  g_autoptr(GDateTime) time = g_date_time_new_local(g_date_time_get_year(then),
                                                    g_date_time_get_month(then), day, hour, 0, 0);
  return g_date_time_to_unix(time) * WS_SEC;
}

static int
compare_episodes(gconstpointer a, gconstpointer b)
{
  gint64 difference = ((const Episode *) a)->time - ((const Episode *) b)->time;
  return (difference > 0) - (difference < 0);
}

static GArray *
plan(const Story *story, gint64 now)
{
  const Episode others[] = {
    { now - story->outage_ago, play_outage },
    { now - story->alarm_ago, play_alarm },
    { now - story->silence_ago, play_silence },
  };
  GArray *episodes = g_array_new(FALSE, FALSE, sizeof(Episode));
  g_array_append_vals(episodes, others, G_N_ELEMENTS(others));
  for (int i = 0; i <= MONTHS; i++)
    g_array_append_vals(episodes,
                        &(Episode){ day_of_month(now, i, TEST_DAY, TEST_HOUR), play_test }, 1);
  g_array_sort(episodes, compare_episodes);
  return episodes;
}

/* Readings are the closer together, the more likely they are to be looked at. */
static void
wait_until(WsTimeMachine *machine, gint64 time, gint64 now)
{
  const struct {
    gint64 until;
    GTimeSpan interval;
  } stages[] = { { now - 3 * DAY, 2 * HOUR },
                 { now - 12 * HOUR, 30 * MINUTE },
                 { now, 4 * MINUTE } };
  for (gsize i = 0; i < G_N_ELEMENTS(stages); i++)
    ws_time_machine_skip(machine, MIN(time, stages[i].until) - ws_time_machine_get_time(machine),
                         stages[i].interval);
}

static gboolean
tell(WsJournal *journal, const WsSite *site, const Story *story, gint64 now, GError **error)
{
  g_autoptr(WsTimeMachine) machine = ws_time_machine_new(site, day_of_month(now, MONTHS, 1, 0));
  guint transfer_switch =
      ((WsController *) site->controllers->pdata[site->controllers->len - 1])->address;
  ws_time_machine_say(machine, "delay %u start 1", transfer_switch);
  ws_time_machine_say(machine, "delay %u warmup %u", transfer_switch, story->warmup_seconds);
  ws_time_machine_say(machine, "delay %u pretransfer 0", transfer_switch);
  ws_time_machine_say(machine, "delay %u neutral 1", transfer_switch);
  ws_time_machine_say(machine, "delay %u return 20", transfer_switch);
  ws_time_machine_run(machine, 10 * WS_SEC, 1);

  g_autoptr(GArray) episodes = plan(story, now);
  for (guint i = 0; i < episodes->len; i++) {
    const Episode *episode = &g_array_index(episodes, Episode, i);
    if (episode->time > now - 4 * HOUR)
      break;
    wait_until(machine, episode->time, now);
    episode->play(machine, story, transfer_switch);
  }
  wait_until(machine, now - 10 * WS_SEC, now);
  return ws_time_machine_write(machine, journal, error);
}

gboolean
ws_past_write(WsJournal *journal, const WsSiteList *list, gint64 now, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS(stories); i++) {
    const WsSite *site = ws_site_list_find(list, stories[i].site);
    if (site != NULL && !tell(journal, site, &stories[i], now, error))
      return FALSE;
  }
  for (gboolean more = TRUE; more;) {
    if (!ws_journal_tidy(journal, &(WsRetention){ 0 }, now, &more, error))
      return FALSE;
  }
  return TRUE;
}
