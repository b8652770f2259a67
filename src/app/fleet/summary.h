/* One site in a line: what matters most about it, worked out from the names of its points. */
#pragma once

#include "model/reading.h"
#include "sites/site.h"

/* In order of how much attention each asks for. Only the first promises that all is live. */
typedef enum {
  WS_RANK_NORMAL,
  WS_RANK_RESTING, /* normal when it was last called */
  WS_RANK_WAITING, /* for some or all of its first readings */
  WS_RANK_UNWATCHED,
  WS_RANK_ATTENTION, /* no alarm, but a generator is not in AUTO or the load is off the utility */
  WS_RANK_NO_ANSWER,
  WS_RANK_ALARM,
  WS_RANK_SHUTDOWN,
  WS_RANK_COUNT,
} WsRank;

typedef enum {
  WS_CONTACT_NONE,
  WS_CONTACT_CONNECTING,
  WS_CONTACT_UP,
  WS_CONTACT_ROUNDS, /* so it is no fault that the values are stale */
  WS_CONTACT_LOST,
} WsContact;

/* Likewise in order. A site with several transfer switches has the last that applies. */
typedef enum {
  WS_LOAD_UNKNOWN,
  WS_LOAD_UTILITY,
  WS_LOAD_GENERATOR,
  WS_LOAD_BOTH,
  WS_LOAD_NO_SUPPLY,
} WsLoad;

typedef struct {
  WsContact contact;
  const GPtrArray *controllers; /* WsController */
  WsReading *const *readings;   /* one for each controller; NULL where there is none */
  const guint8 *silent;         /* in rounds, by address: it did not answer in the last */
} WsSiteFacts;

/* A `stale` flag marks the field before it as last known. Good news, such as WS_LOAD_UTILITY, is
 * given only once every controller has been read. */
typedef struct {
  WsRank rank;
  gboolean rank_stale;
  guint address; /* of the controller that the rank is due to; 0 if no one controller is */

  gboolean complete; /* every controller has been read at some time */
  gboolean live;     /* and all are live now */
  guint silent;      /* how many do not answer, of a site that does */
  gint64 read_at;    /* of the oldest values, in monotonic microseconds; 0 if there are none */

  char *alarms; /* shutdowns first; NULL if there are none */
  gboolean alarms_stale;
  WsLoad load;
  gboolean load_stale;
  char *not_in_auto; /* such generators, each with its mode; NULL if there are none */
  gboolean all_in_auto;
  guint running; /* engines */
  gboolean generators_stale;
} WsSummary;

/* `self` is zeroed, or holds an earlier summary. */
void ws_summary_update(WsSummary *self, const WsSiteFacts *facts);
void ws_summary_clear(WsSummary *self);

/* Greater for a site that asks for more attention. */
guint ws_summary_get_urgency(const WsSummary *self);

/* Translated. A dash for an unknown load. */
const char *ws_rank_label(WsRank rank);
const char *ws_load_label(WsLoad load);
