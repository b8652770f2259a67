#include "reports/journal-reports.h"

#include <glib/gi18n.h>

static const WsChoice kinds[WS_N_REPORT_KINDS] = {
  [WS_REPORT_RUNS] = { "runs", N_("Generator Run Log") },
  [WS_REPORT_MONTHLY_TEST] = { "monthly-test", N_("Monthly Test Record") },
  [WS_REPORT_OUTAGES] = { "outages", N_("Outages and Alarms") },
};

const char *
ws_report_kind_id(WsReportKind kind)
{
  return kinds[kind].id;
}

const char *
ws_report_kind_label(WsReportKind kind)
{
  return _(kinds[kind].label);
}
