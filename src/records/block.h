/* The samples of one controller for one minute, hour or day, packed into bytes. docs/journal.md
 * gives the format. */
#pragma once

#include <glib.h>

#define WS_BLOCK_MOST_TICKS 600

/* Values are whole numbers of the series' last decimal, and no larger than this. */
#define WS_BLOCK_LARGEST_VALUE (G_GINT64_CONSTANT(1) << 52)

typedef struct {
  gint64 series; /* above 0 */
  guint tick;    /* steps from the block's start */
  gboolean after_gap;
  gint64 low;
  gint64 mean;
  gint64 high;
} WsTally;

/* An array of WsTally. */
GArray *ws_tallies_new(void);

/* Sorts them by series and tick, and makes one of those that share both. */
void ws_tallies_merge(GArray *tallies);

/* `tallies` is merged. */
GByteArray *ws_block_pack(const GArray *tallies);

/* Appends those of `series`, or of all if that is 0. FALSE, with none appended, if the bytes are
 * not a block. */
gboolean ws_block_unpack(const guint8 *bytes, gsize length, gint64 series, GArray *tallies);
