#include "reports/run-sheet.h"

#include <glib/gi18n.h>

#include "reports/run-tables.h"
#include "reports/sheet.h"
#include "reports/verdict.h"
#include "reports/wording.h"

const WsChoice ws_generator_columns[] = {
  { "address", N_("Address") },
  { "generator", N_("Generator") },
  { "rating", N_("Rating") },
  { "load_unit", N_("Unit of rating and load") },
  { "switch_address", N_("Transfer switch") },
  { "switch_assumed", N_("Switch assumed") },
  { 0 },
};

const WsChoice ws_run_columns[] = {
  { "start", N_("Start") },
  { NULL, N_("Zone of start") },
  { "start_within_s", N_("Start within (s)") },
  { "stop", N_("Stop") },
  { NULL, N_("Zone of stop") },
  { "stop_within_s", N_("Stop within (s)") },
  { "minutes", N_("Minutes from start to stop") },
  { "cause", N_("Cause") },
  { "complete", N_("Wholly observed") },
  { "cranks", N_("Cranks") },
  { "failed_to_start", N_("Failed to start") },
  { "shutdown", N_("Shutdown") },
  { "loaded_minutes", N_("Minutes under load, at least") },
  { "loaded_minutes_max", N_("Minutes under load, at most") },
  { "transfer_s_min", N_("Transfer time, at least (s)") },
  { "transfer_s_max", N_("Transfer time, at most (s)") },
  { "load_min", N_("Lowest load") },
  { "load_mean", N_("Mean load") },
  { "load_max", N_("Highest load") },
  { "percent_min", N_("Lowest load (% of rating)") },
  { "percent_mean", N_("Mean load (% of rating)") },
  { "hours_start", N_("Hour meter at start") },
  { "hours_stop", N_("Hour meter at stop") },
  { "volts_min", N_("Lowest volts") },
  { "volts_max", N_("Highest volts") },
  { "hz_min", N_("Lowest frequency (Hz)") },
  { "hz_max", N_("Highest frequency (Hz)") },
  { "oil_pressure_min", N_("Lowest oil pressure") },
  { "oil_pressure_unit", N_("Unit of oil pressure") },
  { "temperature_max", N_("Highest temperature") },
  { "temperature_unit", N_("Unit of temperature") },
  { "battery_min", N_("Lowest battery (V)") },
  { "thinned", N_("From thinned readings") },
  { "alarms", N_("Alarms") },
  { "remarks", N_("Remarks") },
  { 0 },
};

WsReportRow *
ws_draft_add_generator_row(WsDraft *self, const WsRunSearch *search)
{
  const WsUnit *generator = search->generator;
  const WsUnit *transfer_switch = generator->transfer_switch;
  WsReportRow *row = ws_sheet_add_row(self->report, self->site->name);
  ws_report_row_add_number(row, generator->controller->address, 0);
  ws_report_row_add_text(row, generator->name);
  ws_sheet_add_number(row, search->meters->rating > 0, search->meters->rating, 1);
  ws_report_row_add_text(row, ws_meters_get_load_unit(search->meters));
  ws_sheet_add_number(row, transfer_switch != NULL,
                      transfer_switch != NULL ? transfer_switch->controller->address : 0, 0);
  ws_sheet_add_flag(row, generator->switch_assumed);
  return row;
}

static void
add_load(WsReportRow *row, const WsFigures *figures, double rating)
{
  const WsFigure *load = &figures->of[WS_FIGURE_LOAD];
  double scale = rating > 0 ? 100 / rating : 0;
  ws_sheet_add_number(row, load->known, ws_round_down(load->low), 1);
  ws_sheet_add_number(row, load->known, ws_round_down(figures->mean_load), 1);
  ws_sheet_add_number(row, load->known, ws_round_down(load->high), 1);
  ws_sheet_add_number(row, load->known && rating > 0, ws_round_down(load->low * scale), 1);
  ws_sheet_add_number(row, load->known && rating > 0, ws_round_down(figures->mean_load * scale), 1);
}

static void
add_spread(WsReportRow *row, const WsFigure *figure)
{
  ws_sheet_add_number(row, figure->known, figure->low, figure->decimals);
  ws_sheet_add_number(row, figure->known, figure->high, figure->decimals);
}

static void
add_with_unit(WsReportRow *row, const WsFigure *figure, double value)
{
  ws_sheet_add_number(row, figure->known, value, figure->decimals);
  ws_report_row_add_text(row, figure->known ? figure->unit : "");
}

static void
add_readings(WsReportRow *row, const WsFigure *of)
{
  const WsFigure *battery = &of[WS_FIGURE_BATTERY];
  add_spread(row, &of[WS_FIGURE_HOURS]);
  add_spread(row, &of[WS_FIGURE_VOLTS]);
  add_spread(row, &of[WS_FIGURE_FREQUENCY]);
  add_with_unit(row, &of[WS_FIGURE_OIL], of[WS_FIGURE_OIL].low);
  add_with_unit(row, &of[WS_FIGURE_TEMPERATURE], of[WS_FIGURE_TEMPERATURE].high);
  ws_sheet_add_number(row, battery->known, battery->low, battery->decimals);
}

void
ws_run_add_cells(const WsRun *run, const WsMeters *meters, WsReportRow *row)
{
  g_autofree char *gaps = ws_run_describe_gaps(run);
  g_autoptr(GString) remarks = g_string_new(gaps);
  ws_run_add_remarks(run, remarks);

  ws_sheet_add_spell(row, &run->spell);
  ws_sheet_add_choice(row, ws_cause_id(run->cause), ws_cause_label(run->cause));
  ws_sheet_add_flag(row, run->watched && *gaps == '\0');
  ws_report_row_add_number(row, run->cranks, 0);
  ws_sheet_add_flag(row, run->failed_to_start);
  ws_sheet_add_flag(row, run->shut_down);
  ws_sheet_add_minutes(row, &run->spell, run->figures.under_load);
  ws_sheet_add_seconds(row, run->transfer == WS_TRANSFER_TIMED, run->transfer_time);
  add_load(row, &run->figures, meters->rating);
  add_readings(row, run->figures.of);
  ws_sheet_add_flag(row, run->figures.thinned);
  ws_report_row_add_text(row, run->alarms);
  ws_report_row_add_text(row, remarks->str);
}
