/* The demo's past: the engine watches simulated sites through some months, in a few seconds. */
#pragma once

#include "records/journal.h"
#include "sites/site-list.h"

/* Ends before `now`, and leaves the alarm list alone. Blocks. */
gboolean ws_past_write(WsJournal *journal, const WsSiteList *list, gint64 now, GError **error);
