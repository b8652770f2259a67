/* Turns one controller's readings into entries for what has changed, and stretches of samples. */
#pragma once

#include "records/batch.h"

typedef struct WsTracker WsTracker;

WsTracker *ws_tracker_new(const char *site, guint address);
void ws_tracker_free(WsTracker *self);

/* A reading that is not live is a break. Entries go to `batch`, and each stretch that is finished
 * to `stretches`. */
void ws_tracker_follow(WsTracker *self, const WsReading *reading, WsBatch *batch,
                       GPtrArray *stretches);

/* Finishes the stretch in hand, which is no break. */
void ws_tracker_flush(WsTracker *self, GPtrArray *stretches);
