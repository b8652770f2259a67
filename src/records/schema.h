/* The journal's tables. */
#pragma once

#include "records/journal.h"

/* Makes an empty file a journal, or brings an older journal up to date, in one transaction. */
gboolean ws_schema_prepare(WsJournal *journal, GError **error);

/* The same by other steps, for a test of migration. Step N makes version N + 1 of version N. */
gboolean ws_schema_migrate(WsJournal *journal, const char *const *steps, guint count,
                           GError **error);
