/* The points that an operator has chosen, with what the journal holds of them for one period. */
#pragma once

#include "records/journal.h"

#define WS_MOST_TRACES 8

typedef struct {
  char *site;
  guint address;
  char *controller;
  WsSeries *series;
  guint pen; /* gives its colour and its number, which stay when other traces go */

  WsPeriod read;    /* nothing is known of other times; empty until it has been read */
  GArray *samples;  /* WsSample */
  gboolean missing; /* the journal no longer has it, as when its site has been renamed */
} WsTrace;

typedef struct {
  GPtrArray *traces;   /* WsTrace */
  GPtrArray *marks;    /* WsEntry, oldest first: alarms raised at their controllers and sites */
  gint64 marked_since; /* unless 0, there were too many to read, and earlier ones are left out */
} WsTrend;

/* Whether two WsSeries of one controller are the same point. */
gboolean ws_series_equal(gconstpointer a, gconstpointer b);

WsTrend *ws_trend_new(void);
void ws_trend_free(WsTrend *self);

/* The same points, with nothing read. */
WsTrend *ws_trend_copy_choice(const WsTrend *self);

/* FALSE if it has WS_MOST_TRACES already. */
gboolean ws_trend_add(WsTrend *self, const WsKnownController *controller, const WsSeries *series);

/* With a NULL `series`, any trace of that controller. */
WsTrace *ws_trend_find(const WsTrend *self, const char *site, guint address,
                       const WsSeries *series);

/* Adds a point or two of `series` (WsSeries) that suit the controller, led by the one that `alarm`
 * is about. `alarm` is a name, or NULL. */
void ws_trend_add_usual(WsTrend *self, const WsKnownController *controller, const GPtrArray *series,
                        const char *alarm);

/* Blocks. Reads `view` and a little on each side, finely enough for `columns` of pixels. */
gboolean ws_trend_read(WsTrend *self, WsJournal *journal, WsPeriod view, guint columns,
                       GError **error);

/* Whether the two are drawn against one axis. */
gboolean ws_traces_share_lane(const WsTrace *a, const WsTrace *b);

/* How many traces come before this one in its lane. */
guint ws_trend_get_rank(const WsTrend *self, const WsTrace *trace);

/* The time in `within` nearest to `time` at which there is a sample; else `time`. */
gint64 ws_trend_snap(const WsTrend *self, WsPeriod within, gint64 time);

/* The first mark after `time` or the last before it, as `direction` is 1 or -1; or NULL. */
const WsEntry *ws_trend_find_mark(const WsTrend *self, gint64 time, int direction);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsTrend, ws_trend_free)
