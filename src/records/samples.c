#include "records/samples.h"

#include <math.h>

#include "records/database.h"

enum {
  CONTROLLER_BITS = 24,

  /* In one step of tidying. */
  MOST_THINNED = 8,
  MOST_DROPPED = 500,
};

/* For the last readings of a block to arrive. */
#define SETTLING_TIME G_TIME_SPAN_MINUTE

#define LONGEST_ADVANCE (10 * G_TIME_SPAN_MINUTE)

typedef struct {
  GTimeSpan step;
  GTimeSpan span;
  const char *load;
  const char *seek;
  const char *store;
  const char *drop;
} Tier;

#define SQL_FOR(table)                                                                             \
  "SELECT block FROM " table " WHERE id = ?", "SELECT min(id) FROM " table " WHERE id >= ?",       \
      "REPLACE INTO " table " VALUES (?, ?)",                                                      \
      "DELETE FROM " table " WHERE id IN (SELECT id FROM " table " WHERE id < ? LIMIT ?)"

static const Tier tiers[] = {
  [WS_TIER_READINGS] = { G_TIME_SPAN_SECOND / 10, G_TIME_SPAN_MINUTE, SQL_FOR("readings") },
  [WS_TIER_MINUTES] = { G_TIME_SPAN_MINUTE, G_TIME_SPAN_HOUR, SQL_FOR("minutes") },
  [WS_TIER_HOURS] = { G_TIME_SPAN_HOUR, G_TIME_SPAN_DAY, SQL_FOR("hours") },
  [WS_TIER_RUN_READINGS] = { G_TIME_SPAN_SECOND / 10, G_TIME_SPAN_MINUTE, SQL_FOR("run_readings") },
};

GTimeSpan
ws_tier_get_step(WsTier tier)
{
  return tiers[tier].step;
}

GTimeSpan
ws_tier_get_span(WsTier tier)
{
  return tiers[tier].span;
}

static gint64
make_key(WsTier tier, gint64 controller, gint64 time)
{
  return MAX(time, 0) / tiers[tier].span << CONTROLLER_BITS | controller;
}

gboolean
ws_samples_load(WsJournal *journal, WsTier tier, gint64 controller, gint64 time, gint64 series,
                GArray *tallies)
{
  sqlite3_stmt *row = ws_database_query(journal, tiers[tier].load,
                                        WS_VALUES(WS_INT(make_key(tier, controller, time))));
  if (!ws_database_step(journal, row))
    return FALSE;
  const guint8 *bytes = sqlite3_column_blob(row, 0);
  return ws_block_unpack(bytes, (gsize) sqlite3_column_bytes(row, 0), series, tallies);
}

static void
store(WsJournal *journal, WsTier tier, gint64 controller, gint64 time, GArray *tallies)
{
  ws_tallies_merge(tallies);
  g_autoptr(GByteArray) bytes = ws_block_pack(tallies);
  ws_database_run(journal, tiers[tier].store,
                  WS_VALUES(WS_INT(make_key(tier, controller, time)), WS_BLOB(bytes)));
}

gboolean
ws_samples_is_behind(WsJournal *journal, WsTier tier, gint64 controller, gint64 time)
{
  return ws_database_run(journal, "SELECT 1 FROM unthinned WHERE tier = ? AND id = ?",
                         WS_VALUES(WS_INT(tier), WS_INT(make_key(tier, controller, time)))) != 0;
}

/* Writing */

static gint64
ensure_series(WsJournal *journal, gint64 controller, const WsColumn *column)
{
  const WsSqlValue *values = WS_VALUES(
      WS_INT(controller), WS_TEXT(column->name), WS_TEXT(column->unit != NULL ? column->unit : ""),
      WS_INT(MIN(column->decimals, WS_MOST_DECIMALS)), WS_TEXT(column->label));
  gint64 number = ws_database_run(
      journal,
      "SELECT number FROM series WHERE controller = ? AND name = ? AND unit = ? AND decimals = ?",
      values);
  if (number > 0)
    return number;
  return ws_database_run(
      journal,
      "INSERT INTO series SELECT NULL, ?1, count(*) + 1, ?2, ?3, ?4, ?5 FROM series "
      "WHERE controller = ?1 RETURNING number",
      values);
}

/* FALSE if the stretch follows a break, or one that never reached the journal. */
static gboolean
extend_watch(WsJournal *journal, gint64 controller, const WsPeriod *period)
{
  const WsSqlValue *values =
      WS_VALUES(WS_INT(controller), WS_INT(period->from), WS_INT(period->to));
  if (ws_database_run(journal,
                      "UPDATE OR REPLACE watched SET last = ?3 WHERE controller = ?1 AND last = ?2 "
                      "RETURNING 1",
                      values) != 0)
    return TRUE;
  ws_database_run(journal, "INSERT OR IGNORE INTO watched VALUES (?1, ?3, ?2)", values);
  return FALSE;
}

static void
append_cells(const WsStretch *stretch, const gint64 *series, gboolean joined, GArray *tallies)
{
  const Tier *tier = &tiers[WS_TIER_READINGS];
  gint64 first_time = g_array_index(stretch->cells, WsCell, 0).time;
  for (guint i = 0; i < stretch->cells->len; i++) {
    const WsCell *cell = &g_array_index(stretch->cells, WsCell, i);
    guint decimals = g_array_index(stretch->columns, WsColumn, cell->column).decimals;
    double scaled = cell->value * pow(10, MIN(decimals, WS_MOST_DECIMALS));
    gint64 value =
        llround(CLAMP(scaled, (double) -WS_BLOCK_LARGEST_VALUE, (double) WS_BLOCK_LARGEST_VALUE));
    WsTally tally = { series[cell->column],
                      (guint) (MAX(cell->time, 0) % tier->span / tier->step),
                      cell->after_gap || (!joined && cell->time == first_time),
                      value,
                      value,
                      value };
    g_array_append_val(tallies, tally);
  }
}

void
ws_samples_write(WsJournal *journal, const WsStretch *stretch)
{
  gint64 controller = ws_database_ensure_controller(journal, stretch->site, stretch->address);
  gboolean joined = extend_watch(journal, controller, &stretch->watched);
  g_autofree gint64 *series = g_new0(gint64, stretch->columns->len + 1);
  for (guint i = 0; i < stretch->columns->len; i++)
    series[i] = ensure_series(journal, controller, &g_array_index(stretch->columns, WsColumn, i));
  if (stretch->cells->len == 0 || journal->failure != NULL)
    return;

  gint64 time = stretch->watched.to;
  g_autoptr(GArray) tallies = ws_tallies_new();
  gboolean begun = ws_samples_load(journal, WS_TIER_READINGS, controller, time, 0, tallies);
  append_cells(stretch, series, joined, tallies);
  store(journal, WS_TIER_READINGS, controller, time, tallies);

  g_autoptr(GArray) none = ws_tallies_new();
  if (stretch->running ||
      (begun && ws_samples_load(journal, WS_TIER_RUN_READINGS, controller, time, -1, none)))
    store(journal, WS_TIER_RUN_READINGS, controller, time, tallies);
  for (WsTier tier = WS_TIER_MINUTES; tier <= WS_TIER_HOURS; tier++)
    ws_database_run(journal, "INSERT OR IGNORE INTO unthinned VALUES (?, ?)",
                    WS_VALUES(WS_INT(tier), WS_INT(make_key(tier, controller, time))));
}

/* Tidying */

/* The first step from `tick` on for which any controller has a finer block. */
static guint
skip_empty(WsJournal *journal, WsTier tier, gint64 start, guint tick)
{
  gint64 first = make_key(tier - 1, 0, start);
  gint64 found = ws_database_run(journal, tiers[tier - 1].seek,
                                 WS_VALUES(WS_INT(first + ((gint64) tick << CONTROLLER_BITS))));
  return found != 0 ? (guint) CLAMP((found - first) >> CONTROLLER_BITS, tick, WS_BLOCK_MOST_TICKS)
                    : WS_BLOCK_MOST_TICKS;
}

/* A step whose finer block has gone keeps what it has. */
static void
thin(WsJournal *journal, WsTier tier, gint64 key)
{
  gint64 controller = key & ((1 << CONTROLLER_BITS) - 1);
  gint64 start = (key >> CONTROLLER_BITS) * tiers[tier].span;
  gboolean renewed[WS_BLOCK_MOST_TICKS] = { FALSE };
  g_autoptr(GArray) tallies = ws_tallies_new();
  g_autoptr(GArray) finer = ws_tallies_new();
  for (guint tick = 0;
       (tick = skip_empty(journal, tier, start, tick)) < tiers[tier].span / tiers[tier].step;
       tick++) {
    g_array_set_size(finer, 0);
    renewed[tick] =
        ws_samples_load(journal, tier - 1, controller, start + tick * tiers[tier].step, 0, finer);
    for (guint i = 0; i < finer->len; i++)
      g_array_index(finer, WsTally, i).tick = tick;
    ws_tallies_merge(finer);
    g_array_append_vals(tallies, finer->data, finer->len);
  }

  g_autoptr(GArray) old = ws_tallies_new();
  ws_samples_load(journal, tier, controller, start, 0, old);
  for (guint i = 0; i < old->len; i++) {
    if (!renewed[g_array_index(old, WsTally, i).tick])
      g_array_append_val(tallies, g_array_index(old, WsTally, i));
  }
  store(journal, tier, controller, start, tallies);
  ws_database_run(journal, "DELETE FROM unthinned WHERE tier = ? AND id = ?",
                  WS_VALUES(WS_INT(tier), WS_INT(key)));
}

/* Minutes go first, since hours are made of them. */
static gboolean
thin_next(WsJournal *journal, gint64 now)
{
  for (WsTier tier = WS_TIER_MINUTES; tier <= WS_TIER_HOURS; tier++) {
    gint64 key = ws_database_run(
        journal, "SELECT id FROM unthinned WHERE tier = ? AND id > 0 AND id < ? LIMIT 1",
        WS_VALUES(WS_INT(tier), WS_INT(make_key(tier, 0, now - SETTLING_TIME))));
    if (key != 0) {
      thin(journal, tier, key);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
drop_old(WsJournal *journal, const WsRetention *retention, gint64 now)
{
  const guint days[] = {
    [WS_TIER_READINGS] = retention->reading_days,
    [WS_TIER_MINUTES] = retention->minute_days,
    [WS_TIER_HOURS] = retention->hour_days,
    [WS_TIER_RUN_READINGS] = retention->run_days,
  };
  gboolean more = FALSE;
  for (WsTier tier = 0; tier < G_N_ELEMENTS(days); tier++) {
    if (days[tier] == 0 || days[tier] > now / G_TIME_SPAN_DAY)
      continue;
    gint64 first_kept = make_key(tier, 0, now - days[tier] * G_TIME_SPAN_DAY);
    ws_database_run(journal, tiers[tier].drop, WS_VALUES(WS_INT(first_kept), WS_INT(MOST_DROPPED)));
    more = more || sqlite3_changes(journal->handle) == MOST_DROPPED;
  }
  return more;
}

static gint64
get_expiry_time(WsJournal *self, gint64 now)
{
  gint64 time = ws_database_run(self, "SELECT time FROM expiry", NULL);
  return time != 0 ? MIN(time, now) : now;
}

gboolean
ws_journal_advance_expiry(WsJournal *self, gint64 now, GError **error)
{
  ws_database_begin(self, WS_BEGIN_WRITE);
  ws_database_run(self,
                  "INSERT INTO expiry VALUES (1, ?1) ON CONFLICT DO UPDATE "
                  "SET time = min(?1, time + ?2) ",
                  WS_VALUES(WS_INT(now), WS_INT(LONGEST_ADVANCE)));
  return ws_database_end(self, error);
}

gboolean
ws_journal_tidy(WsJournal *self, const WsRetention *retention, gint64 now, gboolean *more,
                GError **error)
{
  ws_database_begin(self, WS_BEGIN_WRITE);
  guint thinned = 0;
  while (thinned < MOST_THINNED && thin_next(self, now))
    thinned++;
  *more = thinned == MOST_THINNED || drop_old(self, retention, get_expiry_time(self, now));
  if (ws_database_end(self, error))
    return TRUE;
  *more = FALSE;
  return FALSE;
}
