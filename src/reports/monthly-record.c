/* Lays out the monthly test record. */
#include <glib/gi18n.h>

#include "reports/months.h"
#include "reports/run-sheet.h"
#include "reports/run-tables.h"
#include "reports/sheet.h"
#include "reports/verdict.h"
#include "reports/wording.h"

/* One generator's runs, and what each comes to. */
typedef struct {
  WsDraft *draft;
  const WsRunSearch *search;
  const WsTestRule *rule;
  const GArray *runs;
  GArray *verdicts; /* WsVerdict */
} Record;

typedef struct {
  WsPeriod period; /* it ends by now */
  gboolean over;
  guint first; /* of the runs that start in it */
  guint count;
  guint best;
  WsResult result;
  gboolean troubled; /* one of its runs was a failed start, or had a shutdown */
} Month;

static const WsChoice month_columns[] = {
  { "month", N_("Month") },
  { "month_result", N_("Result of the month") },
  { "watched_percent", N_("Month watched (%)") },
  { "rule_minutes", N_("Rule: minutes") },
  { "rule_percent", N_("Rule: % of rating") },
  { "rule_transfer_s", N_("Rule: transfer time (s)") },
  { "result", N_("Result of the run") },
  { "reasons", N_("Reasons") },
  { "held_minutes", N_("Minutes at the rule’s load, at least") },
  { "held_minutes_max", N_("Minutes at the rule’s load, at most") },
  { 0 },
};

static void
begin(WsDraft *draft)
{
  draft->summary = ws_report_add_table(
      draft->report, (const char *[]){ _("Site"), _("Generator"), _("Month"), _("Result"),
                                       _("Best run"), _("Watched"), _("Remark"), NULL });
  ws_sheet_add_columns(draft->report, ws_generator_columns);
  ws_sheet_add_columns(draft->report, month_columns);
  ws_sheet_add_columns(draft->report, ws_run_columns);
}

static const WsRun *
get_run(const Record *self, guint index)
{
  return &g_array_index(self->runs, WsRun, index);
}

static const WsVerdict *
get_verdict(const Record *self, guint index)
{
  return &g_array_index(self->verdicts, WsVerdict, index);
}

static WsEmphasis
emphasise(WsResult result)
{
  return result == WS_RESULT_PASSED ? WS_EMPHASIS_NONE : WS_EMPHASIS_ALARM;
}

/* A run counts once, for the month in which it starts. */
static Month
sum_up(const Record *self, WsPeriod whole)
{
  Month month = { { whole.from, MIN(whole.to, self->draft->period.to) },
                  whole.to <= self->draft->period.to };
  for (guint i = 0; i < self->runs->len; i++) {
    const WsRun *run = get_run(self, i);
    if (run->spell.begin.latest < whole.from || run->spell.begin.latest >= whole.to)
      continue;
    if (month.count++ == 0)
      month.first = i;
    if (get_verdict(self, i)->result > month.result) {
      month.result = get_verdict(self, i)->result;
      month.best = i;
    }
    month.troubled = month.troubled || run->failed_to_start || run->shut_down;
  }
  return month;
}

static void
add_to_summary(const Record *self, const Month *month)
{
  g_autoptr(GString) remark = g_string_new(NULL);
  if (month->troubled)
    ws_add_sentence(remark, _("Shutdown or failed start."));
  if (!month->over)
    ws_add_sentence(remark, _("Month not over."));

  WsReportRow *row = ws_report_table_add_row(
      self->draft->summary, month->troubled ? WS_EMPHASIS_ALARM : emphasise(month->result));
  ws_report_row_add_text(row, self->draft->site->name);
  ws_report_row_add_text(row, self->search->generator->name);
  ws_report_row_take_text(row, ws_format_month(month->period.from));
  ws_report_row_add_text(row, ws_result_label(month->result));
  ws_report_row_take_text(row,
                          month->count > 0 ? g_strdup_printf("%u", month->best + 1) : g_strdup(""));
  ws_report_row_take_text(row, ws_format_watched(self->search->generator->watched, month->period));
  ws_report_row_add_text(row, remark->str);
}

static WsReportRow *
add_month_row(const Record *self, const Month *month)
{
  g_autoptr(GDateTime) start =
      g_date_time_new_from_unix_local(month->period.from / G_TIME_SPAN_SECOND);
  WsReportRow *row = ws_draft_add_generator_row(self->draft, self->search);
  ws_report_row_take_text(row, g_date_time_format(start, "%Y-%m"));
  ws_sheet_add_choice(row, ws_result_id(month->result), ws_result_label(month->result));
  ws_report_row_add_number(row, ws_percent_watched(self->search->generator->watched, month->period),
                           1);
  ws_report_row_add_number(row, self->rule->minutes, 0);
  ws_report_row_add_number(row, self->rule->percent, 0);
  ws_sheet_add_number(row, self->rule->transfer_seconds > 0, self->rule->transfer_seconds, 0);
  return row;
}

static void
add_to_sheet(const Record *self, const Month *month)
{
  if (month->count == 0) {
    WsReportRow *row = add_month_row(self, month);
    ws_sheet_add_blanks(row, ws_report_block_count_columns(self->draft->report->sheet) -
                                 row->cells->len);
  }
  for (guint i = month->first; i < month->first + month->count; i++) {
    const WsVerdict *verdict = get_verdict(self, i);
    WsReportRow *row = add_month_row(self, month);
    ws_sheet_add_choice(row, ws_result_id(verdict->result), ws_result_label(verdict->result));
    ws_report_row_add_text(row, verdict->reasons);
    if (self->search->meters->rating > 0 || self->rule->percent == 0)
      ws_sheet_add_minutes(row, &get_run(self, i)->spell, get_run(self, i)->figures.at_percent);
    else
      ws_sheet_add_blanks(row, 2);
    ws_run_add_cells(get_run(self, i), self->search->meters, row);
  }
}

static char *
explain(const Record *self, guint index)
{
  const WsRun *run = get_run(self, index);
  GString *text = g_string_new(get_verdict(self, index)->reasons);
  g_autofree char *held = ws_format_minutes(run->figures.at_percent);
  g_autofree char *month = ws_format_month(run->spell.begin.latest);
  if (get_verdict(self, index)->result == WS_RESULT_PASSED)
    ws_add_sentence(text, _("It held the rule’s load for %s min without a break."), held);
  ws_run_add_remarks(run, text);
  if (run->spell.last_seen >= ws_local_month_of(run->spell.begin.latest).to)
    ws_add_sentence(text, _("It counts for %s, in which it started."), month);
  if (*run->alarms != '\0')
    ws_add_sentence(text, _("Alarms: %s."), run->alarms);
  return g_string_free(text, FALSE);
}

static void
add_verdicts(const Record *self, guint first)
{
  WsReportBlock *table = ws_report_add_table(
      self->draft->report,
      (const char *[]){ _("Run"), _("Result"), _("Reasons, remarks and alarms"), NULL });
  for (guint i = first; i < MIN(first + WS_RUNS_TOGETHER, self->runs->len); i++) {
    WsReportRow *row = ws_report_table_add_row(table, ws_run_get_emphasis(get_run(self, i)));
    ws_report_row_add_number(row, i + 1, 0);
    ws_report_row_add_text(row, ws_result_label(get_verdict(self, i)->result));
    ws_report_row_take_text(row, explain(self, i));
  }
}

static void
add_rule(const Record *self)
{
  const WsTestPreset *preset = ws_test_rule_find_preset(self->rule);
  g_autofree char *figures = ws_test_rule_describe(self->rule);
  g_autofree char *text = preset != NULL
                              ? g_strdup_printf(_("%s (the %s preset)"), figures, preset->name)
                              : g_strdup(figures);
  ws_report_add_fact(self->draft->report, WS_EMPHASIS_NONE, _("Rule"), text);
}

static void
add_generator(WsDraft *draft, const WsRunSearch *search, const GArray *runs)
{
  g_autoptr(GArray) verdicts = g_array_new(FALSE, FALSE, sizeof(WsVerdict));
  g_array_set_clear_func(verdicts, (GDestroyNotify) ws_verdict_clear);
  const Record self = { draft, search,
                        ws_site_list_get_test_rule(draft->request->list, draft->site), runs,
                        verdicts };
  for (guint i = 0; i < runs->len; i++) {
    WsVerdict verdict = ws_run_judge(get_run(&self, i), self.rule, search->meters);
    g_array_append_val(verdicts, verdict);
  }
  for (WsPeriod whole = ws_local_month_of(draft->period.from); whole.from < draft->period.to;
       whole = ws_local_month_of(whole.to)) {
    Month month = sum_up(&self, whole);
    add_to_summary(&self, &month);
    add_to_sheet(&self, &month);
  }

  ws_draft_add_generator(draft, search);
  add_rule(&self);
  if (runs->len == 0) {
    ws_report_add_note(draft->report, WS_EMPHASIS_NONE, _("No run was seen in this period."));
    return;
  }
  for (guint first = 0; first < runs->len; first += WS_RUNS_TOGETHER) {
    ws_draft_add_runs(draft, search, runs, first);
    add_verdicts(&self, first);
  }
}

static void
end(WsDraft *draft)
{
  WsReport *report = draft->report;
  ws_draft_add_method(draft);
  ws_report_add_note(report, WS_EMPHASIS_NONE,
                     _("A run has passed if the generator and its switch were watched throughout, "
                       "the switch transferred the "
                       "load, nothing shut down, and the rule is met at the worse end of each "
                       "range, with no reading below the "
                       "percentage in the minutes counted. It is incomplete if it was not wholly "
                       "observed, and not proven if a "
                       "range straddles a limit or a fact is missing. An outage counts like a "
                       "test. A month has the result of "
                       "the best run that started in it."));
  ws_report_add_note(report, WS_EMPHASIS_NONE,
                     _("A load in kVA is compared with the rating in kVA. Its share of the rating "
                       "in kW is lower if the load’s "
                       "power factor is below the nameplate’s. The rating, the switch and the rule "
                       "are those of the site list "
                       "when this record was made."));
  ws_report_add_section(report, _("Signature"));
  ws_report_add_signature(
      report,
      _("This record is evidence of what the controllers reported. It does not certify compliance "
        "with any "
        "standard, and it covers none of the inspections that a standard may also require."),
      (const char *[]){ _("Reviewed by (name)"), _("Signature"), _("Date"), NULL });
}

const WsLayout ws_monthly_record_layout = { begin, NULL, add_generator, end };
