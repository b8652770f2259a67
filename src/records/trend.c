/* Reading one series, from whichever tier suits the period and still has it. */
#include "records/journal.h"

#include <math.h>

#include "records/database.h"
#include "records/samples.h"

/* No tier is used for so long a period that it would take more blocks than this. */
#define MOST_BLOCKS 750

/* Nor where it would give more samples than this for each that is wanted. */
#define MOST_SURPLUS 20

typedef struct {
  gint64 start;
  gboolean found;
  GArray *tallies;
} Loaded;

typedef struct {
  WsJournal *journal;
  const WsSeries *series;
  double scale;
  GArray *samples;
  Loaded loaded[WS_TIER_HOURS + 1]; /* the last block of each tier */
} Search;

static const Loaded *
load(Search *search, WsTier tier, gint64 time)
{
  Loaded *loaded = &search->loaded[tier];
  gint64 start = time - time % ws_tier_get_span(tier);
  if (loaded->tallies != NULL && loaded->start == start)
    return loaded;

  const WsSeries *series = search->series;
  g_clear_pointer(&loaded->tallies, g_array_unref);
  *loaded = (Loaded){ start, .tallies = ws_tallies_new() };
  loaded->found = ws_samples_load(search->journal, tier, series->controller_id, start,
                                  series->number, loaded->tallies) ||
                  (tier == WS_TIER_READINGS &&
                   ws_samples_load(search->journal, WS_TIER_RUN_READINGS, series->controller_id,
                                   start, series->number, loaded->tallies));
  return loaded;
}

static WsSample
to_sample(const Search *search, WsTier tier, const Loaded *loaded, guint index)
{
  const WsTally *tally = &g_array_index(loaded->tallies, WsTally, index);
  return (WsSample){ loaded->start + tally->tick * ws_tier_get_step(tier),
                     tier != WS_TIER_READINGS ? ws_tier_get_step(tier) : 0,
                     (double) tally->low / search->scale,
                     (double) tally->mean / search->scale,
                     (double) tally->high / search->scale,
                     tally->after_gap };
}

/* In the place of a block of `tier` that has expired: the one coarser sample that covers it. */
static void
add_coarser(Search *search, WsTier tier, gint64 start)
{
  WsTier coarser = tier + 1;
  if (coarser < WS_TIER_HOURS && !load(search, coarser, start)->found)
    coarser++;
  const Loaded *loaded = load(search, coarser, start);
  for (guint i = 0; i < loaded->tallies->len; i++) {
    WsSample sample = to_sample(search, coarser, loaded, i);
    if (start < sample.time || start >= sample.time + sample.span)
      continue;
    sample.after_gap = sample.after_gap && start == sample.time;
    sample.time = start;
    sample.span = ws_tier_get_span(tier);
    g_array_append_val(search->samples, sample);
  }
}

static void
add_block(Search *search, WsTier tier, const Loaded *loaded, WsPeriod period)
{
  for (guint i = 0; i < loaded->tallies->len; i++) {
    WsSample sample = to_sample(search, tier, loaded, i);
    if (sample.time + ws_tier_get_step(tier) > period.from && sample.time < period.to)
      g_array_append_val(search->samples, sample);
  }
}

/* Each time, the coarsest tier up to `wanted` that is not behind. */
static void
gather(Search *search, WsTier wanted, WsPeriod period, gboolean exact)
{
  for (gint64 time = period.from; time < period.to && search->journal->failure == NULL;) {
    WsTier tier = wanted;
    while (tier > WS_TIER_READINGS &&
           ws_samples_is_behind(search->journal, tier, search->series->controller_id, time))
      tier--;
    const Loaded *loaded = load(search, tier, time);
    if (loaded->found)
      add_block(search, tier, loaded, period);
    else if (tier < WS_TIER_HOURS && !exact)
      add_coarser(search, tier, loaded->start);
    time = loaded->start + ws_tier_get_span(tier);
  }
}

/* So that asking for all of time costs no more than asking for what there is. */
static WsPeriod
narrow(WsJournal *self, const WsSeries *series, WsPeriod period)
{
  const WsSqlValue *values = WS_VALUES(WS_INT(series->controller_id));
  gint64 first =
      ws_database_run(self, "SELECT first FROM watched WHERE controller = ? ORDER BY last", values);
  gint64 last = ws_database_run(self, "SELECT max(last) FROM watched WHERE controller = ?", values);
  first = MAX(first, 0);
  return (WsPeriod){ MAX(period.from, first), MIN(period.to - 1, last) + 1 };
}

static GArray *
read_samples(WsJournal *self, const WsSeries *series, WsTier tier, WsPeriod period, gboolean exact,
             GError **error)
{
  Search search = { self, series, pow(10, series->decimals),
                    g_array_new(FALSE, FALSE, sizeof(WsSample)) };
  ws_database_begin(self, WS_BEGIN_READ);
  gather(&search, tier, narrow(self, series, period), exact);
  for (gsize i = 0; i < G_N_ELEMENTS(search.loaded); i++)
    g_clear_pointer(&search.loaded[i].tallies, g_array_unref);
  return ws_database_end_with_values(self, search.samples, error);
}

/* Makes one of the samples that start in the same multiple of `width`. */
static void
combine(GArray *samples, GTimeSpan width)
{
  WsSample *all = &g_array_index(samples, WsSample, 0);
  guint kept = 0;
  for (guint first = 0, next = 0; first < samples->len; first = next) {
    WsSample merged = all[first];
    double sum = 0;
    for (; next < samples->len && all[next].time / width == merged.time / width; next++) {
      merged.low = MIN(merged.low, all[next].low);
      merged.high = MAX(merged.high, all[next].high);
      merged.after_gap = merged.after_gap || all[next].after_gap;
      merged.span = all[next].time + all[next].span - merged.time;
      sum += all[next].mean;
    }
    merged.mean = CLAMP(sum / (next - first), merged.low, merged.high);
    all[kept++] = merged;
  }
  g_array_set_size(samples, kept);
}

GArray *
ws_journal_read_trend(WsJournal *self, const WsSeries *series, gint64 from, gint64 to, guint most,
                      GError **error)
{
  GTimeSpan length = MAX(to - MAX(from, 0), 0);
  GTimeSpan width = length / MAX(most, 1) + 1;
  WsTier tier = WS_TIER_READINGS;
  while (tier < WS_TIER_HOURS && (length / ws_tier_get_span(tier) > MOST_BLOCKS ||
                                  width / MOST_SURPLUS > ws_tier_get_span(tier) / 60))
    tier++;

  GArray *samples = read_samples(self, series, tier, (WsPeriod){ from, to }, FALSE, error);
  if (samples != NULL && samples->len > most)
    combine(samples, width);
  return samples;
}

GArray *
ws_journal_read_readings(WsJournal *self, const WsSeries *series, gint64 from, gint64 to,
                         GError **error)
{
  return read_samples(self, series, WS_TIER_READINGS, (WsPeriod){ from, to }, TRUE, error);
}
