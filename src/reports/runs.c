#include "reports/runs.h"

#include <glib/gi18n.h>

#include "reports/switching.h"

#define FIRING "bypass-delay running cooldown"
#define LONGEST_START (5 * G_TIME_SPAN_MINUTE)

/* On connecting, the switch may be read so much later than the generator. */
#define FIRST_SWEEP (15 * G_TIME_SPAN_SECOND)

/* An alarm is entered, or cleared, within this time of the reading that shows it. */
#define ALARM_DELAY (G_TIME_SPAN_SECOND / 10)

/* Arrays of WsSpell, for the time of all the runs. */
typedef struct {
  WsArchive *archive;
  const WsRunSearch *search;
  WsTimeline *status;
  GArray *cranking;
  GArray *trying; /* cranking, or resting between cranks */
  GArray *firing;
  GArray *shutdowns;
  GArray *tests;
  GArray *manual;
  WsSwitching *switching; /* NULL without a switch */
} Finder;

static const WsChoice causes[] = {
  [WS_CAUSE_UNKNOWN] = { "unknown", N_("Unknown") },
  [WS_CAUSE_TEST] = { "test", N_("Test") },
  [WS_CAUSE_OUTAGE] = { "outage", N_("Outage") },
};

const char *
ws_cause_id(WsCause cause)
{
  return causes[cause].id;
}

const char *
ws_cause_label(WsCause cause)
{
  return _(causes[cause].label);
}

static void
finder_init(Finder *self, WsPeriod period)
{
  const WsUnit *generator = self->search->generator;
  guint address = generator->controller->address;
  g_autoptr(WsTimeline) mode =
      ws_timeline_read(self->archive, address, generator->watched, "mode", period);
  self->status = ws_timeline_read(self->archive, address, generator->watched, "status", period);
  self->cranking = ws_timeline_find_spells(self->status, "crank");
  self->trying = ws_timeline_find_spells(self->status, "crank rest");
  self->firing = ws_timeline_find_spells(self->status, FIRING);
  self->shutdowns = ws_timeline_find_spells(self->status, "shutdown");
  self->tests = ws_timeline_find_spells(mode, "test");
  self->manual = ws_timeline_find_spells(mode, "manual");
  if (generator->transfer_switch != NULL)
    self->switching = ws_switching_read(self->archive, generator->transfer_switch, period);
}

static void
finder_clear(Finder *self)
{
  GArray *spells[] = { self->cranking,  self->trying, self->firing,
                       self->shutdowns, self->tests,  self->manual };
  for (gsize i = 0; i < G_N_ELEMENTS(spells); i++)
    g_array_unref(spells[i]);
  ws_timeline_free(self->status);
  g_clear_pointer(&self->switching, ws_switching_free);
}

static int
compare_beginnings(gconstpointer a, gconstpointer b)
{
  gint64 first = ((const WsSpell *) a)->begin.latest;
  gint64 second = ((const WsSpell *) b)->begin.latest;
  return (first > second) - (first < second);
}

/* An engine stands still between the cranks of one start, and throughout if its starter is dead. */
static GArray *
join_cranks(const Finder *self, GArray *turns)
{
  g_autoptr(GArray) parts = g_array_copy(turns);
  g_array_append_vals(parts, self->trying->data, self->trying->len);
  g_array_sort(parts, compare_beginnings);

  GArray *joined = g_array_new(FALSE, FALSE, sizeof(WsSpell));
  for (guint i = 0; i < parts->len; i++) {
    WsSpell part = g_array_index(parts, WsSpell, i);
    WsSpell *last = joined->len > 0 ? &g_array_index(joined, WsSpell, joined->len - 1) : NULL;
    if (last == NULL || part.begin.latest > ws_spell_get_outer(last).to)
      g_array_append_val(joined, part);
    else if (part.last_seen > last->last_seen)
      *last = (WsSpell){ last->begin, part.end, part.last_seen, part.going };
  }
  return joined;
}

static guint
count_beginnings(const GArray *spells, WsPeriod period)
{
  guint count = 0;
  for (guint i = 0; i < spells->len; i++) {
    gint64 begin = g_array_index(spells, WsSpell, i).begin.latest;
    count += period.from <= begin && begin <= period.to ? 1 : 0;
  }
  return count;
}

static void
examine_engine(const Finder *self, WsRun *run)
{
  const GArray *watched = self->search->generator->watched;
  WsPeriod inner = ws_spell_get_inner(&run->spell);
  WsPeriod until_stop = { inner.from, ws_spell_get_outer(&run->spell).to };
  run->watched = ws_spell_is_whole(&run->spell, watched);
  run->unwatched = inner.to - inner.from - ws_periods_measure(watched, inner);
  run->cranks = count_beginnings(self->cranking, inner);
  run->shut_down = count_beginnings(self->shutdowns, until_stop) > 0;
  run->failed_to_start =
      run->watched && run->cranks > 0 && ws_spells_find(self->firing, inner) == NULL;
  run->by_hand = ws_spells_find(self->manual, (WsPeriod){ inner.from, inner.from }) != NULL;
}

/* The one that was going on at `moment`, or had ended no more than `grace` before, or NULL. */
static const WsSpell *
find_at(const GArray *spells, WsMoment moment, GTimeSpan grace)
{
  WsPeriod period = moment.earliest != 0 ? (WsPeriod){ moment.earliest - grace, moment.latest }
                                         : (WsPeriod){ moment.latest, moment.latest + FIRST_SWEEP };
  for (guint i = spells->len; i-- > 0;) {
    const WsSpell *spell = &g_array_index(spells, WsSpell, i);
    if (ws_period_touches(ws_spell_get_outer(spell), period))
      return spell;
  }
  return NULL;
}

static WsCause
find_cause(const Finder *self, const WsRun *run)
{
  WsMoment start = run->spell.begin;
  const WsSwitching *switching = self->switching;
  gboolean switch_tells = switching != NULL && run->transfer != WS_TRANSFER_DUAL_PRIME &&
                          ws_periods_touch(self->search->generator->transfer_switch->watched,
                                           (WsPeriod){ start.latest, start.latest + FIRST_SWEEP });
  if (switch_tells && find_at(switching->outages, start, 0) != NULL)
    return WS_CAUSE_OUTAGE;
  if (find_at(self->tests, start, 0) != NULL ||
      (switch_tells && find_at(switching->tests, start, 0) != NULL))
    return WS_CAUSE_TEST;
  if (switch_tells && !run->by_hand && find_at(switching->outages, start, WS_AFTERMATH) != NULL)
    return WS_CAUSE_OUTAGE;
  return WS_CAUSE_UNKNOWN;
}

/* Of several calls for a transfer the first counts, as it gives the longest time. */
static const WsSpell *
find_call(const Finder *self, WsMoment transfer, GTimeSpan grace)
{
  const GArray *kinds[] = { self->switching->outages, self->switching->onload_tests, self->tests };
  const WsSpell *first = NULL;
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    const WsSpell *call = find_at(kinds[i], transfer, grace);
    if (call != NULL && (first == NULL || call->begin.earliest < first->begin.earliest))
      first = call;
  }
  return first;
}

/* Returns the time from which the switch had to be watched. */
static gint64
time_transfer(const Finder *self, WsRun *run, const WsSpell *transfer)
{
  const WsSpell *call = find_call(self, transfer->begin, 0);
  if (call == NULL)
    call = find_call(self, transfer->begin, WS_AFTERMATH);
  if (call == NULL)
    return run->spell.begin.latest;

  const GArray *watched = self->search->generator->transfer_switch->watched;
  if (ws_periods_hold(watched, (WsPeriod){ call->begin.latest, transfer->begin.latest }) &&
      ws_moments_measure(call->begin, transfer->begin, &run->transfer_time))
    run->transfer = WS_TRANSFER_TIMED;
  run->was_running = run->spell.begin.latest < call->begin.earliest;
  return MIN(call->begin.latest, run->spell.begin.latest);
}

static gboolean
fired_after(const Finder *self, const WsRun *run, const WsSpell *transfer)
{
  const WsSpell *firing = ws_spells_find(self->firing, ws_spell_get_inner(&run->spell));
  return firing != NULL && firing->begin.earliest > transfer->begin.latest;
}

static void
examine_switch(const Finder *self, WsRun *run)
{
  WsPeriod inner = ws_spell_get_inner(&run->spell);
  if (self->switching == NULL)
    return;

  /* On a slow line, one sweep may show the transfer first and the start after it. */
  WsPeriod from_start = { ws_spell_get_outer(&run->spell).from, inner.to };
  const WsSpell *transfer = ws_switching_find_transfer(self->switching, from_start);
  const WsSpell *supply =
      transfer != NULL ? transfer : ws_spells_find(self->switching->on_generator, inner);
  run->joined_late = supply != NULL && fired_after(self, run, supply);
  run->transfer = supply != NULL ? WS_TRANSFER_UNTIMED : WS_TRANSFER_NOT_SEEN;
  if (ws_spells_find(self->switching->dual_prime, inner) != NULL)
    run->transfer = WS_TRANSFER_DUAL_PRIME;
  else if (transfer != NULL && !run->joined_late)
    inner.from = time_transfer(self, run, transfer);

  /* Of a run whose ends were not seen, the switch was last read a little sooner or later. */
  inner.from += run->spell.begin.earliest == 0 ? FIRST_SWEEP : 0;
  inner.to -= run->spell.end.earliest == 0 ? FIRST_SWEEP : 0;
  run->switch_watched = ws_periods_hold(self->search->generator->transfer_switch->watched, inner);
}

static GArray *
select_periods(const GArray *spells, WsPeriod (*get)(const WsSpell *), WsPeriod run)
{
  GArray *periods = ws_periods_new();
  for (guint i = 0; i < spells->len; i++) {
    WsPeriod period = get(&g_array_index(spells, WsSpell, i));
    if (ws_period_touches(period, run))
      g_array_append_val(periods, period);
  }
  return periods;
}

static GArray *
select_status(const Finder *self, const char *status, WsPeriod run)
{
  g_autoptr(GArray) spells = ws_timeline_find_spells(self->status, status);
  return select_periods(spells, ws_spell_get_inner, run);
}

/* Where the switch cannot tell, any current is a load, such as that of a load bank. */
static GArray *
find_connected(const Finder *self, const WsRun *run, WsPeriod outer)
{
  if (self->switching != NULL && run->transfer >= WS_TRANSFER_UNTIMED && run->switch_watched &&
      run->watched)
    return select_periods(self->switching->on_generator, ws_spell_get_outer, outer);
  WsPeriod always = { 0, G_MAXINT64 };
  return g_array_append_val(ws_periods_new(), always);
}

static void
measure(const Finder *self, WsRun *run)
{
  WsPeriod outer = ws_spell_get_outer(&run->spell);
  g_autoptr(GArray) steady = select_status(self, "running", outer);
  g_autoptr(GArray) cooling = select_status(self, "cooldown", outer);
  g_autoptr(GArray) connected = find_connected(self, run, outer);
  const WsRunPhases phases = { outer,   self->search->generator->watched,
                               steady,  connected,
                               cooling, self->search->percent };
  run->figures = ws_figures_measure(self->archive, self->search->meters, &phases);
}

/* The utility's own alarms are the outage, and no trouble with the run. */
static gboolean
concerns(const WsUnit *generator, const WsEntry *alarm)
{
  const WsUnit *transfer_switch = generator->transfer_switch;
  return alarm->address == generator->controller->address ||
         (transfer_switch != NULL && alarm->address == transfer_switch->controller->address &&
          !g_str_has_prefix(alarm->name, "source1."));
}

static void
list_alarms(const Finder *self, WsRun *run)
{
  gint64 start = run->spell.begin.latest;
  WsPeriod period = { start + ALARM_DELAY, ws_spell_get_outer(&run->spell).to + ALARM_DELAY };
  const GArray *episodes = self->search->episodes->all;
  g_autoptr(GPtrArray) labels = g_ptr_array_new();
  for (guint i = 0; i < episodes->len; i++) {
    const WsEpisode *episode = &g_array_index(episodes, WsEpisode, i);
    if (!ws_episode_is_in(episode, period) || !concerns(self->search->generator, episode->raised))
      continue;
    const char *label = ws_episode_get_label(episode);
    if (!g_ptr_array_find_with_equal_func(labels, label, g_str_equal, NULL))
      g_ptr_array_add(labels, (gpointer) label);
    if (ws_episode_is_shutdown(episode) && episode->raised->time >= start)
      run->shut_down = TRUE;
  }
  g_ptr_array_add(labels, NULL);
  run->alarms = g_strjoinv(", ", (char **) labels->pdata);
}

static WsRun
examine(const Finder *self, const WsSpell *spell)
{
  WsRun run = { *spell };
  examine_engine(self, &run);
  examine_switch(self, &run);
  run.cause = find_cause(self, &run);
  measure(self, &run);
  list_alarms(self, &run);
  return run;
}

static void
clear_run(gpointer data)
{
  g_free(((WsRun *) data)->alarms);
}

static WsPeriod
widen_to_runs(WsPeriod period, const GArray *turns)
{
  WsPeriod near = { period.from - LONGEST_START, period.to + LONGEST_START };
  WsPeriod wide = near;
  for (guint i = 0; i < turns->len; i++) {
    const WsSpell *turn = &g_array_index(turns, WsSpell, i);
    if (ws_spell_is_in(turn, near))
      wide = (WsPeriod){ MIN(wide.from, turn->begin.latest), MAX(wide.to, turn->last_seen) };
  }
  return wide;
}

GArray *
ws_runs_find(WsArchive *archive, const WsRunSearch *search)
{
  const WsUnit *generator = search->generator;
  g_autoptr(GArray) turns =
      ws_spells_read(archive, generator->controller->address, generator->watched, WS_ENGINE_RUNNING,
                     "on", search->period);
  Finder finder = { archive, search };
  finder_init(&finder, widen_to_runs(search->period, turns));

  g_autoptr(GArray) spells = join_cranks(&finder, turns);
  GArray *runs = g_array_new(FALSE, FALSE, sizeof(WsRun));
  g_array_set_clear_func(runs, clear_run);
  for (guint i = 0; i < spells->len; i++) {
    const WsSpell *spell = &g_array_index(spells, WsSpell, i);
    if (!ws_spell_is_in(spell, search->period))
      continue;
    WsRun run = examine(&finder, spell);
    g_array_append_val(runs, run);
  }
  finder_clear(&finder);
  return runs;
}
