#include "reports/spells.h"

#define TENTH (G_TIME_SPAN_SECOND / 10)

/* What has been watched reaches the journal this late at most. */
#define WRITING_DELAY (2 * G_TIME_SPAN_MINUTE)

/* What is found again after so long unwatched may as well have ended and begun anew. */
#define LONGEST_ABSENCE (2 * G_TIME_SPAN_HOUR)

enum {
  CHANGES_BEYOND_EDGE = 32,
};

static void
add_copies(GPtrArray *entries, const GPtrArray *more, gboolean reversed)
{
  for (guint i = 0; i < more->len; i++)
    g_ptr_array_add(entries, ws_entry_copy(more->pdata[reversed ? more->len - 1 - i : i]));
}

WsTimeline *
ws_timeline_read(WsArchive *archive, guint address, const GArray *watched, const char *point,
                 WsPeriod period)
{
  const guint changes = WS_ENTRY_BIT(WS_ENTRY_MODE) | WS_ENTRY_BIT(WS_ENTRY_STATUS) |
                        WS_ENTRY_BIT(WS_ENTRY_TRANSFER) | WS_ENTRY_BIT(WS_ENTRY_RUN) |
                        WS_ENTRY_BIT(WS_ENTRY_SIGNAL);
  gint64 from = MAX(period.from, 1);
  g_autoptr(GPtrArray) before =
      ws_archive_read_entries(archive, (WsEntryFilter){ NULL, address, changes, point, .to = from,
                                                        .most = CHANGES_BEYOND_EDGE });
  g_autoptr(GPtrArray) within =
      ws_archive_read_entries(archive, (WsEntryFilter){ NULL, address, changes, point, from,
                                                        period.to, .oldest_first = TRUE });
  g_autoptr(GPtrArray) after = ws_archive_read_entries(
      archive, (WsEntryFilter){ NULL, address, changes, point, period.to, .oldest_first = TRUE,
                                .most = CHANGES_BEYOND_EDGE });

  WsTimeline *self = g_new(WsTimeline, 1);
  *self = (WsTimeline){ g_ptr_array_new_with_free_func((GDestroyNotify) ws_entry_free), watched,
                        archive->now };
  add_copies(self->entries, before, TRUE);
  add_copies(self->entries, within, FALSE);
  add_copies(self->entries, after, FALSE);
  return self;
}

void
ws_timeline_free(WsTimeline *self)
{
  g_ptr_array_unref(self->entries);
  g_free(self);
}

static gboolean
matches(GStrv patterns, const char *value)
{
  for (; value != NULL && *patterns != NULL; patterns++) {
    if (g_pattern_match_simple(*patterns, value))
      return TRUE;
  }
  return FALSE;
}

/* A site that is called in rounds has a period for each call, so they are searched by halves. */
static guint
count_watched_before(const WsTimeline *self, gint64 time)
{
  guint low = 0;
  guint high = self->watched->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (g_array_index(self->watched, WsPeriod, middle).from < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The watching that found a change starts with that change, and shows nothing of what went before.
 */
static gint64
find_last_reading(const WsTimeline *self, gint64 before)
{
  guint count = count_watched_before(self, before - G_TIME_SPAN_SECOND);
  return count > 0 ? MIN(g_array_index(self->watched, WsPeriod, count - 1).to, before) : 0;
}

/* Adds the parts of it that came before a long absence, and returns the beginning of the rest. */
static WsMoment
part_at_absences(const WsTimeline *self, const WsSpell *spell, GArray *spells)
{
  WsMoment begin = spell->begin;
  guint end = count_watched_before(self, spell->last_seen + 1);
  for (guint i = MAX(count_watched_before(self, begin.latest + 1), 1); i < end; i++) {
    gint64 left = g_array_index(self->watched, WsPeriod, i - 1).to;
    gint64 back = g_array_index(self->watched, WsPeriod, i).from;
    if (back - left <= LONGEST_ABSENCE)
      continue;
    WsSpell part = { begin, .last_seen = MAX(left, begin.latest) };
    g_array_append_val(spells, part);
    begin = (WsMoment){ 0, back };
  }
  return begin;
}

static void
close_spell(const WsTimeline *self, WsSpell spell, WsMoment end, GArray *spells)
{
  gint64 last_seen = end.earliest;
  if (last_seen == 0)
    last_seen = find_last_reading(self, end.latest != 0 ? end.latest : self->now);
  spell.end = end;
  spell.last_seen = MAX(last_seen, spell.begin.latest);
  spell.going = end.latest == 0 && spell.last_seen >= self->now - WRITING_DELAY;
  spell.begin = part_at_absences(self, &spell, spells);
  g_array_append_val(spells, spell);
}

GArray *
ws_timeline_find_spells(const WsTimeline *self, const char *patterns)
{
  g_auto(GStrv) wanted = g_strsplit(patterns, " ", -1);
  GArray *spells = g_array_new(FALSE, FALSE, sizeof(WsSpell));
  WsSpell spell = { 0 };
  gboolean open = FALSE;
  for (guint i = 0; i < self->entries->len; i++) {
    const WsEntry *entry = self->entries->pdata[i];
    if (matches(wanted, entry->value) == open)
      continue;
    WsMoment moment = { entry->since, entry->time };
    if (open)
      close_spell(self, spell, moment, spells);
    spell.begin = moment;
    open = !open;
  }
  if (open)
    close_spell(self, spell, (WsMoment){ 0 }, spells);
  return spells;
}

GArray *
ws_spells_read(WsArchive *archive, guint address, const GArray *watched, const char *point,
               const char *patterns, WsPeriod period)
{
  g_autoptr(WsTimeline) timeline = ws_timeline_read(archive, address, watched, point, period);
  return ws_timeline_find_spells(timeline, patterns);
}

WsPeriod
ws_spell_get_inner(const WsSpell *self)
{
  return (WsPeriod){ self->begin.latest, self->last_seen };
}

WsPeriod
ws_spell_get_outer(const WsSpell *self)
{
  return (WsPeriod){ self->begin.earliest != 0 ? self->begin.earliest : self->begin.latest,
                     self->end.earliest != 0 ? self->end.latest : self->last_seen };
}

GTimeSpan
ws_spell_get_length(const WsSpell *self)
{
  return ws_spell_get_outer(self).to - self->begin.latest;
}

gboolean
ws_spell_is_whole(const WsSpell *self, const GArray *watched)
{
  return self->begin.earliest != 0 && self->end.earliest != 0 &&
         ws_periods_hold(watched, ws_spell_get_inner(self));
}

gboolean
ws_spell_is_in(const WsSpell *self, WsPeriod period)
{
  return self->begin.latest < period.to && self->last_seen >= period.from;
}

const WsSpell *
ws_spells_find(const GArray *spells, WsPeriod period)
{
  for (guint i = 0; i < spells->len; i++) {
    const WsSpell *spell = &g_array_index(spells, WsSpell, i);
    if (ws_period_touches(ws_spell_get_inner(spell), period))
      return spell;
  }
  return NULL;
}

gboolean
ws_moments_measure(WsMoment from, WsMoment to, WsRange *range)
{
  if (from.earliest == 0 || to.earliest == 0)
    return FALSE;
  range->least = MAX(to.earliest - from.latest, 0) / TENTH * TENTH;
  range->most = (MAX(to.latest - from.earliest, 0) + TENTH - 1) / TENTH * TENTH;
  return TRUE;
}
