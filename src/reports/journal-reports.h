/* The reports that are made from the journal. docs/test-records.md gives their method. */
#pragma once

#include "records/journal.h"
#include "reports/report.h"
#include "sites/site-list.h"

typedef enum {
  WS_REPORT_RUNS,
  WS_REPORT_MONTHLY_TEST,
  WS_REPORT_OUTAGES,
  WS_N_REPORT_KINDS,
} WsReportKind;

/* "runs", "monthly-test" or "outages". */
const char *ws_report_kind_id(WsReportKind kind);
const char *ws_report_kind_label(WsReportKind kind);

typedef struct {
  WsReportKind kind;
  const WsSiteList *list;
  const char *site; /* its name; NULL for each site of the list */

  /* `to` is the first time that is left out. The monthly test record widens it to whole local
   * months: see months.h. What lies after `now` is dropped. */
  WsPeriod period;
  gint64 now;
  gboolean simulated; /* every page says so */
} WsReportRequest;

/* Blocks. Fails as the journal does, and with WS_ERROR_INVALID for a site that is not in the list
 * or a period that is empty or yet to come. The result serves for pages, text and CSV alike. */
WsReport *ws_report_new_from_journal(WsJournal *journal, const WsReportRequest *request,
                                     GError **error);
