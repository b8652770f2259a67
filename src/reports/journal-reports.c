#include "reports/journal-reports.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "reports/draft.h"
#include "reports/months.h"

#define LONGEST_RECORD (G_TIME_SPAN_DAY * 3660)

static const WsLayout *const layouts[WS_N_REPORT_KINDS] = {
  [WS_REPORT_RUNS] = &ws_run_log_layout,
  [WS_REPORT_MONTHLY_TEST] = &ws_monthly_record_layout,
  [WS_REPORT_OUTAGES] = &ws_outage_report_layout,
};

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

static gboolean
refuse(GError **error, const char *message)
{
  g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID, message);
  return FALSE;
}

static gboolean
choose_period(const WsReportRequest *request, WsPeriod *period, GError **error)
{
  *period = request->period;
  if (period->from <= 0 || period->from >= period->to)
    return refuse(error, _("The period is empty. Give a start that comes before its end."));
  if (period->from >= request->now)
    return refuse(error, _("The period is yet to come. Give an earlier start."));

  period->to = MIN(period->to, request->now);
  if (request->kind != WS_REPORT_MONTHLY_TEST)
    return TRUE;
  period->from = ws_local_month_of(period->from).from;
  period->to = ws_local_month_of(period->to - 1).to;
  period->to = MIN(period->to, request->now);
  return period->to - period->from <= LONGEST_RECORD ||
         refuse(error, _("A monthly test record covers ten years at most. Give a later start."));
}

static char *
describe_subject(const WsReportRequest *request, const WsSite *site)
{
  guint count = request->list->sites->len;
  if (site == NULL && count != 1)
    return g_strdup_printf(ngettext("%u site", "%u sites", count), count);
  if (site == NULL)
    site = request->list->sites->pdata[0];
  if (*site->description == '\0')
    return g_strdup(site->name);
  return g_strdup_printf("%s (%s)", site->name, site->description);
}

static WsReport *
new_report(const WsReportRequest *request, const WsSite *site, WsPeriod period)
{
  g_autofree char *subject = describe_subject(request, site);
  g_autofree char *from = ws_report_format_time(period.from);
  g_autofree char *to = ws_report_format_time(period.to);
  WsReport *report = ws_report_new(ws_report_kind_label(request->kind), subject, request->now);
  if (request->simulated)
    ws_report_mark_simulated(report);
  ws_report_add_fact(report, WS_EMPHASIS_NONE, _("From"), from);
  ws_report_add_fact(report, WS_EMPHASIS_NONE, _("Until"), to);
  return report;
}

static void
add_generators(WsDraft *draft, const WsLayout *layout)
{
  guint count = 0;
  for (guint i = 0; i < draft->units->len; i++) {
    const WsUnit *unit = draft->units->pdata[i];
    if (unit->role != WS_ROLE_GENERATOR || !ws_unit_belongs_in(unit, draft->period))
      continue;
    g_autoptr(WsMeters) meters = ws_meters_read(draft->archive, unit);
    const WsTestRule *rule = ws_site_list_get_test_rule(draft->request->list, draft->site);
    const WsRunSearch search = { unit, meters, draft->episodes, rule->percent, draft->period };
    g_autoptr(GArray) runs = ws_runs_find(draft->archive, &search);
    layout->add_generator(draft, &search, runs);
    count++;
  }
  if (count == 0) {
    ws_report_add_section(draft->report, draft->site->name);
    ws_report_add_note(draft->report, WS_EMPHASIS_STALE,
                       _("Neither the site list nor the journal has a generator at this site."));
  }
}

static gboolean
add_site(WsDraft draft, const WsLayout *layout, WsJournal *journal, const WsSite *site,
         GError **error)
{
  WsArchive archive = { journal, site->name, draft.request->now };
  g_autoptr(GPtrArray) units = ws_plant_read(&archive, site);
  g_autoptr(WsEpisodes) episodes = ws_episodes_read(&archive);
  draft.site = site;
  draft.archive = &archive;
  draft.units = units;
  draft.episodes = episodes;
  if (layout->add_site != NULL)
    layout->add_site(&draft);
  if (layout->add_generator != NULL)
    add_generators(&draft, layout);
  if (archive.error == NULL)
    return TRUE;
  g_propagate_error(error, archive.error);
  return FALSE;
}

WsReport *
ws_report_new_from_journal(WsJournal *journal, const WsReportRequest *request, GError **error)
{
  const WsSite *only =
      request->site != NULL ? ws_site_list_find(request->list, request->site) : NULL;
  if (request->site != NULL && only == NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The list has no site named “%s”. Choose one that it has."), request->site);
    return NULL;
  }
  WsDraft draft = { request };
  if (!choose_period(request, &draft.period, error))
    return NULL;

  const WsLayout *layout = layouts[request->kind];
  g_autoptr(WsReport) report = new_report(request, only, draft.period);
  draft.report = report;
  layout->begin(&draft);
  for (guint i = 0; i < request->list->sites->len; i++) {
    const WsSite *site = request->list->sites->pdata[i];
    if ((only == NULL || site == only) && !add_site(draft, layout, journal, site, error))
      return NULL;
  }
  layout->end(&draft);
  return g_steal_pointer(&report);
}
