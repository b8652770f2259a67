#include "reports/run-tables.h"

#include <glib/gi18n.h>

#include "reports/verdict.h"
#include "reports/wording.h"

static void
add_rating(WsReport *report, const WsUnit *generator)
{
  g_autofree char *rating = ws_rating_describe(&generator->controller->rating);
  ws_report_add_fact(report, rating != NULL ? WS_EMPHASIS_NONE : WS_EMPHASIS_STALE, _("Rating"),
                     rating != NULL ? rating : _("Not given in the site list"));
}

static char *
describe_switch(const WsUnit *generator)
{
  guint named = generator->controller->transfer_switch;
  if (generator->transfer_switch == NULL && named != 0)
    return g_strdup_printf(_("The site list gives address %u, which has no transfer switch"),
                           named);
  if (generator->transfer_switch == NULL)
    return g_strdup(_("Not given in the site list"));
  if (generator->switch_assumed)
    return g_strdup_printf(_("%s: assumed, as the site has one generator and one switch"),
                           generator->transfer_switch->title);
  return g_strdup(generator->transfer_switch->title);
}

void
ws_draft_add_generator(WsDraft *self, const WsRunSearch *search)
{
  const WsUnit *generator = search->generator;
  g_autofree char *heading = g_strdup_printf("%s: %s", self->site->name, generator->title);
  g_autofree char *transfer_switch = describe_switch(generator);
  ws_report_add_section(self->report, heading);
  add_rating(self->report, generator);
  ws_report_add_fact(self->report,
                     generator->transfer_switch != NULL ? WS_EMPHASIS_NONE : WS_EMPHASIS_STALE,
                     _("Transfer switch"), transfer_switch);
  if (generator->watched->len == 0)
    ws_report_add_fact(self->report, WS_EMPHASIS_STALE, _("Readings"),
                       _("The journal has never seen this generator"));
  else
    ws_report_add_fact(self->report, WS_EMPHASIS_NONE, _("Load"),
                       search->meters->real_power
                           ? _("kW, as the controller measures it")
                           : _("kVA, worked out from volts and amps; not a measurement of kW"));
}

WsEmphasis
ws_run_get_emphasis(const WsRun *run)
{
  if (run->shut_down || run->failed_to_start)
    return WS_EMPHASIS_SHUTDOWN;
  return run->watched ? WS_EMPHASIS_NONE : WS_EMPHASIS_STALE;
}

static WsReportRow *
add_numbered_row(WsReportBlock *table, guint index)
{
  WsReportRow *row = ws_report_table_add_row(table, WS_EMPHASIS_NONE);
  ws_report_row_add_number(row, index + 1, 0);
  return row;
}

static char *
format_figure(const WsFigure *figure, double low, double high, gboolean with_unit)
{
  if (!figure->known)
    return g_strdup(WS_NO_FIGURE);
  g_autofree char *number = ws_format_between(low, high, figure->decimals);
  return g_strjoin(" ", number, with_unit ? figure->unit : NULL, NULL);
}

static char *
format_spread(const WsFigure *figure)
{
  return format_figure(figure, figure->low, figure->high, FALSE);
}

static void
add_times(WsReportBlock *table, guint index, const WsRun *run)
{
  WsReportRow *row = add_numbered_row(table, index);
  ws_report_row_take_text(row, ws_format_begin(&run->spell));
  ws_report_row_take_text(row, ws_format_end(&run->spell));
  ws_report_row_add_text(row, ws_cause_label(run->cause));

  ws_report_row_take_text(row, run->transfer == WS_TRANSFER_TIMED
                                   ? ws_format_seconds(run->transfer_time)
                                   : g_strdup(WS_NO_FIGURE));
  ws_report_row_take_text(row, format_spread(&run->figures.of[WS_FIGURE_HOURS]));
}

static char *
format_share(const WsFigure *load, double rating)
{
  if (!load->known || rating <= 0)
    return g_strdup(WS_NO_FIGURE);
  return ws_format_between(ws_round_down(100 * load->low / rating),
                           ws_round_down(100 * load->high / rating), 1);
}

static void
add_figures(WsReportBlock *table, guint index, const WsRun *run, double rating)
{
  const WsFigure *of = run->figures.of;
  const WsFigure *oil = &of[WS_FIGURE_OIL];
  const WsFigure *heat = &of[WS_FIGURE_TEMPERATURE];
  const WsFigure *battery = &of[WS_FIGURE_BATTERY];
  double mean = ws_round_down(run->figures.mean_load);
  WsReportRow *row = add_numbered_row(table, index);
  ws_report_row_take_text(row, ws_format_minutes(run->figures.under_load));
  ws_report_row_take_text(row, format_figure(&of[WS_FIGURE_LOAD], mean, mean, TRUE));
  ws_report_row_take_text(row, format_share(&of[WS_FIGURE_LOAD], rating));
  ws_report_row_take_text(row, format_spread(&of[WS_FIGURE_VOLTS]));
  ws_report_row_take_text(row, format_spread(&of[WS_FIGURE_FREQUENCY]));
  ws_report_row_take_text(row, format_figure(oil, oil->low, oil->low, TRUE));
  ws_report_row_take_text(row, format_figure(heat, heat->high, heat->high, TRUE));
  ws_report_row_take_text(row, format_figure(battery, battery->low, battery->low, TRUE));
}

void
ws_draft_add_runs(WsDraft *self, const WsRunSearch *search, const GArray *runs, guint first)
{
  WsReportBlock *times = ws_report_add_table(
      self->report, (const char *[]){ _("Run"), _("Start"), _("Stop"), _("Cause"), _("Transfer, s"),
                                      _("Hour meter"), NULL });
  WsReportBlock *figures = ws_report_add_table(
      self->report,
      (const char *[]){ _("Run"), _("Minutes loaded"), _("Mean load"), _("% of rating"), _("Volts"),
                        _("Hz"), _("Min. oil"), _("Max. temp."), _("Min. battery"), NULL });
  for (guint i = first; i < MIN(first + WS_RUNS_TOGETHER, runs->len); i++) {
    add_times(times, i, &g_array_index(runs, WsRun, i));
    add_figures(figures, i, &g_array_index(runs, WsRun, i), search->meters->rating);
  }
}

void
ws_run_add_troubles(const WsRun *run, GString *text)
{
  g_autofree char *gaps = ws_run_describe_gaps(run);
  if (run->failed_to_start)
    ws_add_sentence(text, _("The engine did not start."));
  else if (run->shut_down)
    ws_add_sentence(text, _("There was a shutdown."));
  if (*gaps != '\0')
    ws_add_sentence(text, _("Incomplete: %s"), gaps);
}

void
ws_run_add_remarks(const WsRun *run, GString *text)
{
  if (run->cranks > 1)
    ws_add_sentence(text, ngettext("It cranked %u time.", "It cranked %u times.", run->cranks),
                    run->cranks);
  if (run->by_hand)
    ws_add_sentence(text, _("It was started by hand."));
  if (run->figures.thinned)
    ws_add_sentence(
        text, _("Its single readings have expired, so the figures come from the thinned trend."));
}

void
ws_draft_add_method(WsDraft *self)
{
  const char *const paragraphs[] = {
    _("A run lasts from the first crank to the stop. It is found from readings of the controllers, "
      "so a run "
      "that came while they were not being watched is not here. Times are local, by this "
      "computer’s clock. "
      "A ± or a range is what the time between readings leaves unknown; it leaves out any delay "
      "within the "
      "equipment at the site."),
    _("Minutes under load run from the first reading with current to the last, while the switch "
      "has the load on "
      "the generator, and so leave out warm-up and cooldown. Without a transfer, any current "
      "counts. The transfer "
      "time runs from the loss of the utility, or the start of an on-load test, until the switch "
      "has the load on "
      "the generator."),
    _("Volts (between phases), Hz and oil pressure are of the time at running speed. Temperature "
      "and battery are "
      "of the whole run; a dip between two readings is not seen. Loads, and minutes under load, "
      "are rounded "
      "down."),
  };
  ws_report_add_section(self->report, _("Method"));
  for (gsize i = 0; i < G_N_ELEMENTS(paragraphs); i++)
    ws_report_add_note(self->report, WS_EMPHASIS_NONE, paragraphs[i]);
}
