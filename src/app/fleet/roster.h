/* The sites of the open list with their summaries, in the order of the fleet view. A reading only
 * marks its site; the work is done when the view asks, and the order changes only when it sorts. */
#pragma once

#include "app/fleet/summary.h"
#include "app/live-sites.h"

typedef struct {
  WsSite *site;
  WsSummary summary;
  gboolean by_modem;
  gboolean has_connection;
  char *sort_key;
  gboolean changed; /* since it was summarised */
} WsFleetSite;

typedef struct {
  guint sites;
  guint ranks[WS_RANK_COUNT];
  guint on_generator;
  guint not_in_auto;
} WsFleetCounts;

typedef struct WsRoster WsRoster;

WsRoster *ws_roster_new(WsLiveSites *live);
void ws_roster_free(WsRoster *self);

/* Frees every WsFleetSite, and shows none until it is sorted. `list` may be NULL. */
void ws_roster_set_list(WsRoster *self, const WsSiteList *list);

/* Notes that the site's connection or one of its readings has changed. */
void ws_roster_touch(WsRoster *self, const char *site);

/* Summarises up to `most` of the sites that have changed, those that have waited longest first. */
void ws_roster_catch_up(WsRoster *self, guint most);

/* Shows the sites that match `search`, worst first, then by name. Cheap if nothing has changed. */
void ws_roster_sort(WsRoster *self, const char *search);
gboolean ws_roster_is_sorted(const WsRoster *self);

/* Of the sites shown. ws_roster_get() brings the summary up to date, and is NULL past the end. */
guint ws_roster_get_length(const WsRoster *self);
const WsFleetSite *ws_roster_get(WsRoster *self, guint position);
gboolean ws_roster_find(const WsRoster *self, const char *site, guint *position);

/* Of all the sites, shown or not. */
WsFleetCounts ws_roster_count(const WsRoster *self);
