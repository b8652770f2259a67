/* A report from the journal while it is being laid out. Private to reports/. */
#pragma once

#include "reports/journal-reports.h"
#include "reports/runs.h"

typedef struct {
  const WsReportRequest *request;
  WsPeriod period; /* it ends by now */
  WsReport *report;
  WsReportBlock *summary; /* a table at the top, which each site adds to */

  /* Of the site in hand. */
  const WsSite *site;
  WsArchive *archive;
  const GPtrArray *units; /* WsUnit */
  const WsEpisodes *episodes;
} WsDraft;

/* One kind of report. Either of the two in the middle may be NULL. */
typedef struct {
  void (*begin)(WsDraft *draft);
  void (*add_site)(WsDraft *draft);
  void (*add_generator)(WsDraft *draft, const WsRunSearch *search, const GArray *runs);
  void (*end)(WsDraft *draft);
} WsLayout;

extern const WsLayout ws_run_log_layout;
extern const WsLayout ws_monthly_record_layout;
extern const WsLayout ws_outage_report_layout;
