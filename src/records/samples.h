/* Where the journal keeps its blocks of samples. Keys go by time first, so that a write touches few
 * pages however many controllers there are, and old blocks lie together. */
#pragma once

#include "records/batch.h"
#include "records/block.h"

/* A block of one tier is one step of the next. The journal stores these numbers. */
typedef enum {
  WS_TIER_READINGS,
  WS_TIER_MINUTES,
  WS_TIER_HOURS,
  WS_TIER_RUN_READINGS, /* copies of those blocks of readings that the reports need */
} WsTier;

#define WS_MOST_DECIMALS 6

GTimeSpan ws_tier_get_step(WsTier tier);
GTimeSpan ws_tier_get_span(WsTier tier);

/* Appends the tallies of the block that holds `time`, of one series or, if that is 0, of all.
 * FALSE if there is no such block. */
gboolean ws_samples_load(WsJournal *journal, WsTier tier, gint64 controller, gint64 time,
                         gint64 series, GArray *tallies);

/* Whether the tier below has samples that this block still lacks. */
gboolean ws_samples_is_behind(WsJournal *journal, WsTier tier, gint64 controller, gint64 time);

/* Inside a transaction. */
void ws_samples_write(WsJournal *journal, const WsStretch *stretch);
