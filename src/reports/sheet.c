#include "reports/sheet.h"

#include <glib/gi18n.h>

#include "model/text.h"
#include "reports/wording.h"

static WsReportCell *
add_cell(WsReportRow *row, const char *id, const char *text)
{
  ws_report_row_add_text(row, text);
  WsReportCell *cell = &g_array_index(row->cells, WsReportCell, row->cells->len - 1);
  cell->id = g_strdup(id);
  return cell;
}

void
ws_sheet_add_columns(WsReport *report, const WsChoice *columns)
{
  if (report->sheet == NULL) {
    ws_report_add_sheet(report);
    add_cell(report->sheet->header, "site", _("Site"));
    add_cell(report->sheet->header, "simulated", _("Simulated"));
  }
  for (; columns->label != NULL; columns++)
    add_cell(report->sheet->header, columns->id, _(columns->label));
}

WsReportRow *
ws_sheet_add_row(WsReport *report, const char *site)
{
  WsReportRow *row = ws_report_table_add_row(report->sheet, WS_EMPHASIS_NONE);
  ws_report_row_add_text(row, site);
  ws_sheet_add_flag(row, report->warning != NULL);
  return row;
}

void
ws_sheet_add_blanks(WsReportRow *row, guint count)
{
  for (guint i = 0; i < count; i++)
    ws_report_row_add_text(row, "");
}

void
ws_sheet_add_number(WsReportRow *row, gboolean known, double number, guint decimals)
{
  if (known)
    ws_report_row_add_number(row, number, decimals);
  else
    ws_sheet_add_blanks(row, 1);
}

void
ws_sheet_add_choice(WsReportRow *row, const char *id, const char *label)
{
  add_cell(row, id, label);
}

void
ws_sheet_add_flag(WsReportRow *row, gboolean flag)
{
  add_cell(row, flag ? "true" : "false", flag ? _("Yes") : _("No"))->is_flag = TRUE;
}

void
ws_sheet_add_time(WsReportRow *row, gint64 utc)
{
  if (utc == 0) {
    ws_sheet_add_blanks(row, 2);
    return;
  }
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  g_autofree char *local = g_date_time_format(time, "%F %T");
  g_autofree char *zone = g_date_time_format(time, "UTC%:z");
  g_autofree char *stamp = ws_format_timestamp(utc);
  add_cell(row, stamp, local);
  ws_report_row_add_text(row, zone);
}

void
ws_sheet_add_minutes(WsReportRow *row, const WsSpell *spell, WsRange range)
{
  ws_report_row_add_number(row, ws_minutes_down(range.least), 1);
  ws_sheet_add_number(row, spell->begin.earliest != 0 && spell->end.earliest != 0,
                      ws_minutes_up(range.most), 1);
}

void
ws_sheet_add_seconds(WsReportRow *row, gboolean known, WsRange range)
{
  ws_sheet_add_number(row, known, (double) range.least / G_TIME_SPAN_SECOND, 1);
  ws_sheet_add_number(row, known, (double) range.most / G_TIME_SPAN_SECOND, 1);
}

static void
add_moment(WsReportRow *row, WsMoment moment)
{
  WsRange width = { 0 };
  gboolean seen = ws_moments_measure(moment, moment, &width);
  ws_sheet_add_time(row, moment.latest);
  ws_sheet_add_number(row, seen, (double) width.most / G_TIME_SPAN_SECOND, 1);
}

void
ws_sheet_add_spell(WsReportRow *row, const WsSpell *spell)
{
  add_moment(row, spell->begin);
  add_moment(row, spell->end.earliest != 0 ? spell->end : (WsMoment){ 0 });
  ws_report_row_add_number(row, (double) ws_spell_get_length(spell) / G_TIME_SPAN_MINUTE, 1);
}
