/* The reports of a site as it is now. They copy what they need. */
#pragma once

#include "model/reading.h"
#include "reports/report.h"
#include "sites/site.h"

typedef struct {
  const WsSite *site;
  const GPtrArray *readings; /* WsReading: the latest of each controller that has one, or NULL */
  gint64 utc;                /* now; ages are counted up to it */
  gboolean disconnected;     /* nothing is live, whatever the readings say */
  gboolean simulated;        /* every page says so */
} WsSiteSnapshot;

/* One controller's state, faults, LCD and values. */
WsReport *ws_report_new_for_controller(const WsSiteSnapshot *snapshot, guint address);

/* A row for each controller that the site lists, then for any other that has a reading. */
WsReport *ws_report_new_for_site(const WsSiteSnapshot *snapshot);
