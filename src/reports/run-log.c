/* Lays out the generator run log. */
#include <glib/gi18n.h>

#include "reports/run-sheet.h"
#include "reports/run-tables.h"
#include "reports/sheet.h"
#include "reports/wording.h"

static void
begin(WsDraft *draft)
{
  ws_sheet_add_columns(draft->report, ws_generator_columns);
  ws_sheet_add_columns(draft->report, ws_run_columns);
}

static char *
describe(const WsRun *run, WsPeriod period)
{
  GString *text = g_string_new(NULL);
  ws_run_add_troubles(run, text);
  ws_run_add_remarks(run, text);
  if (run->was_running)
    ws_add_sentence(
        text, _("The engine was running already, so the transfer time leaves out its start."));
  if (!ws_period_holds(period, ws_spell_get_inner(&run->spell)))
    ws_add_sentence(text, _("It reaches beyond the period; the figures are of the whole run."));
  if (*run->alarms != '\0')
    ws_add_sentence(text, _("Alarms: %s."), run->alarms);
  return g_string_free(text, FALSE);
}

static void
add_remarks(WsDraft *draft, const GArray *runs, guint first)
{
  WsReportBlock *table = NULL;
  for (guint i = first; i < MIN(first + WS_RUNS_TOGETHER, runs->len); i++) {
    const WsRun *run = &g_array_index(runs, WsRun, i);
    g_autofree char *remarks = describe(run, draft->period);
    if (*remarks == '\0')
      continue;
    if (table == NULL)
      table = ws_report_add_table(draft->report,
                                  (const char *[]){ _("Run"), _("Remarks and alarms"), NULL });
    WsReportRow *row = ws_report_table_add_row(table, ws_run_get_emphasis(run));
    ws_report_row_add_number(row, i + 1, 0);
    ws_report_row_add_text(row, remarks);
  }
}

static void
add_generator(WsDraft *draft, const WsRunSearch *search, const GArray *runs)
{
  g_autofree char *watched = ws_format_watched(search->generator->watched, draft->period);
  ws_draft_add_generator(draft, search);
  ws_report_add_fact(draft->report, WS_EMPHASIS_NONE, _("Time watched"), watched);
  if (runs->len == 0) {
    ws_report_add_note(draft->report, WS_EMPHASIS_NONE, _("No run was seen in this period."));
    return;
  }
  for (guint first = 0; first < runs->len; first += WS_RUNS_TOGETHER) {
    ws_draft_add_runs(draft, search, runs, first);
    add_remarks(draft, runs, first);
  }
  for (guint i = 0; i < runs->len; i++)
    ws_run_add_cells(&g_array_index(runs, WsRun, i), search->meters,
                     ws_draft_add_generator_row(draft, search));
}

const WsLayout ws_run_log_layout = { begin, NULL, add_generator, ws_draft_add_method };
