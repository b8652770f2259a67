/* The times for which a point had some value, with what polling leaves unknown about their ends.
 * Private to reports/. */
#pragma once

#include "reports/archive.h"
#include "reports/periods.h"

/* When a change came. If nobody was watching, `earliest` is 0 and `latest` is when it was found. */
typedef struct {
  gint64 earliest;
  gint64 latest;
} WsMoment;

/* A length of time that is known only so well. */
typedef struct {
  GTimeSpan least;
  GTimeSpan most;
} WsRange;

typedef struct {
  WsMoment begin;
  WsMoment end;     /* both 0 if the journal has none */
  gint64 last_seen; /* the last reading that showed it */
  gboolean going;   /* it has no end, and is being watched now */
} WsSpell;

/* The changes of one point of one controller. */
typedef struct {
  GPtrArray *entries;    /* WsEntry, oldest first */
  const GArray *watched; /* the controller's; borrowed */
  gint64 now;
} WsTimeline;

/* Those in `period`, and enough on either side to give the ends of what crosses its edges. */
WsTimeline *ws_timeline_read(WsArchive *archive, guint address, const GArray *watched,
                             const char *point, WsPeriod period);
void ws_timeline_free(WsTimeline *self);

/* WsSpell, in order: when the value was one of `patterns`, which are globs with spaces between. */
GArray *ws_timeline_find_spells(const WsTimeline *self, const char *patterns);

/* The two above in one. */
GArray *ws_spells_read(WsArchive *archive, guint address, const GArray *watched, const char *point,
                       const char *patterns, WsPeriod period);

/* From the first reading that showed it to the last. */
WsPeriod ws_spell_get_inner(const WsSpell *self);

/* Widened to the readings on either side, where its ends were seen. */
WsPeriod ws_spell_get_outer(const WsSpell *self);

/* The likeliest; of one whose ends were not seen, as much as was. */
GTimeSpan ws_spell_get_length(const WsSpell *self);

/* Whether both ends were seen, and all between them. */
gboolean ws_spell_is_whole(const WsSpell *self, const GArray *watched);

/* Whether it was seen at some time in `period`, whose `to` is left out. */
gboolean ws_spell_is_in(const WsSpell *self, WsPeriod period);

/* The first that was seen at some time in `period`, or NULL. */
const WsSpell *ws_spells_find(const GArray *spells, WsPeriod period);

/* Rounded outwards to tenths of a second. FALSE unless both were seen. */
gboolean ws_moments_measure(WsMoment from, WsMoment to, WsRange *range);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsTimeline, ws_timeline_free)
