/* The journal's records of one site, up to a time. After a read has failed every read gives
 * nothing, so a report need look at `error` only once, at its end. Private to reports/. */
#pragma once

#include "records/journal.h"

typedef struct {
  WsJournal *journal;
  const char *site;
  gint64 now;
  GError *error;
} WsArchive;

/* These are the journal's calls, but never return NULL. */
GPtrArray *ws_archive_read_entries(WsArchive *self, WsEntryFilter filter);
GPtrArray *ws_archive_read_controllers(WsArchive *self);
GPtrArray *ws_archive_read_series(WsArchive *self, guint address);
GArray *ws_archive_read_watched(WsArchive *self, guint address);
GArray *ws_archive_read_samples(WsArchive *self, const WsSeries *series, WsPeriod period,
                                gboolean thinned);
