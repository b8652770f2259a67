/* Usage: report-sample SCENE text|csv
 *        report-sample SCENE letter|a4|default FILE
 *
 * Writes a report of made-up readings, for test_reports.py and for looking at. */
#include <locale.h>
#include <stdio.h>

#include "reports/csv.h"
#include "reports/pdf.h"
#include "reports/plain-text.h"
#include "reports/site-reports.h"

#define NOW (G_GINT64_CONSTANT(1767621802) * G_TIME_SPAN_SECOND) /* 2026-01-05 14:03:22 UTC */
#define EARLIER (NOW - 5 * G_TIME_SPAN_MINUTE)
#define ODD_TEXT "<b>R&D</b> \"50%s\", \033[2J"

static const WsPoint points[] = {
  { "mode", "Mode", .kind = WS_POINT_CHOICE, .text = "auto", .text_label = "Auto" },
  { "status", "Status", .kind = WS_POINT_CHOICE, .text = "shutdown", .text_label = "Shut down" },
  { "display.line1", "Line 1", .kind = WS_POINT_TEXT, .text = "Low Oil 2 <b>" },
  { "display.line2", "Line 2", .kind = WS_POINT_TEXT, .text = "=SHUTDOWN=" },
  { "battery.voltage", "Battery voltage", "V", .number = 27.4, .decimals = 1 },
  { "engine.temperature", "Engine temperature", "°C", .number = -12 },
  { "engine.oil-pressure", "Oil pressure", "kPa", .quality = WS_QUALITY_INVALID, .number = 9999 },
  { "engine.hours", "Engine hours", "h", .number = 1234 },
  { "horn", "Horn", .kind = WS_POINT_FLAG, .number = 1 },
};

static WsReading *
new_reading(guint address, WsState state, gint64 time)
{
  WsReading *reading = ws_reading_new(address, "mec20", time);
  reading->state = state;
  for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
    WsPoint point = points[i];
    point.time = time;
    ws_reading_add_point(reading, &point);
  }
  ws_reading_add_fault(reading, "battery.weak", "Weak Battery", WS_SEVERITY_ALARM,
                       state >= WS_STATE_ALARM);
  ws_reading_add_fault(reading, "overspeed", "Overspeed", WS_SEVERITY_SHUTDOWN, FALSE);
  ws_reading_add_fault(reading, "oil-pressure.low.2", "Low Oil 2", WS_SEVERITY_SHUTDOWN,
                       state == WS_STATE_SHUTDOWN);
  return reading;
}

static WsReport *
report_site(const char *scene)
{
  g_autoptr(WsSite) site = ws_site_new("EastWing");
  const char *descriptions[] = { "Generator 1", ODD_TEXT, "=1+1", "Silent", "Spare" };
  for (guint i = 0; i < G_N_ELEMENTS(descriptions); i++)
    g_ptr_array_add(site->controllers, ws_controller_new(i + 1, "mec20", descriptions[i]));

  g_autoptr(GPtrArray) readings = g_ptr_array_new_with_free_func((GDestroyNotify) ws_reading_unref);
  g_autoptr(WsReading) last_heard = new_reading(4, WS_STATE_ALARM, EARLIER);
  g_ptr_array_add(readings, new_reading(1, WS_STATE_SHUTDOWN, NOW));
  g_ptr_array_add(readings, new_reading(2, WS_STATE_ALARM, NOW));
  g_ptr_array_add(readings, new_reading(3, WS_STATE_NORMAL, NOW));
  g_ptr_array_add(readings, ws_reading_copy_stale(last_heard, NOW, "It does not answer."));
  g_ptr_array_add(readings, new_reading(9, WS_STATE_NORMAL, NOW));

  WsSiteSnapshot snapshot = { site, readings, NOW };
  if (strstr(scene, "disconnected") != NULL) {
    snapshot.disconnected = TRUE;
    snapshot.utc += 3 * G_TIME_SPAN_HOUR;
  }
  snapshot.simulated = strstr(scene, "simulated") != NULL;
  guint address = g_ascii_strtoull(scene, NULL, 10);
  return address != 0 ? ws_report_new_for_controller(&snapshot, address)
                      : ws_report_new_for_site(&snapshot);
}

/* 150 rows, one of which is taller than a page. */
static WsReport *
report_long_table(void)
{
  g_autoptr(GString) essay = g_string_new(NULL);
  for (guint i = 0; i < 1000; i++)
    g_string_append_printf(essay, "word%u ", i);
  g_autofree char *unbroken = g_strnfill(300, 'Q');

  WsReport *report = ws_report_new("Long Table", "EastWing", NOW);
  ws_report_set_warning(report, "SIMULATED");
  WsReportBlock *table = ws_report_add_table(report, (const char *[]){ "Row", "Remark", NULL });
  for (guint i = 1; i <= 150; i++) {
    WsReportRow *row = ws_report_table_add_row(table, WS_EMPHASIS_NONE);
    ws_report_row_add_number(row, i, 0);
    ws_report_row_add_text(row, i == 70 ? essay->str : i == 71 ? unbroken : "plain");
  }
  return report;
}

/* Enough of them that some heading would fall at the foot of a page. */
static WsReport *
report_sections(void)
{
  WsReport *report = ws_report_new("Sections", "EastWing", NOW);
  for (guint i = 0; i < 100; i++) {
    ws_report_add_section(report, "Heading");
    WsReportBlock *table = ws_report_add_table(report, (const char *[]){ "Title", NULL });
    for (guint row = 0; row <= i % 3; row++)
      ws_report_row_add_text(ws_report_table_add_row(table, WS_EMPHASIS_NONE), "cell");
  }
  return report;
}

static WsReport *
report_formulas(void)
{
  const char *texts[] = { "=A1", "+A1", "-A1", "@A1", " =A1", "\t=A1", "＝A1", "A=1" };
  WsReport *report = ws_report_new("=Title", "EastWing", NOW);
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    ws_report_add_fact(report, WS_EMPHASIS_NONE, "Text", texts[i]);
  return report;
}

static WsReport *
report_scene(const char *scene)
{
  if (g_str_equal(scene, "long"))
    return report_long_table();
  if (g_str_equal(scene, "sections"))
    return report_sections();
  return g_str_equal(scene, "formulas") ? report_formulas() : report_site(scene);
}

int
main(int argc, char **argv)
{
  g_assert_cmpint(argc, >=, 3);
  g_assert_nonnull(setlocale(LC_ALL, ""));
  g_autoptr(WsReport) report = report_scene(argv[1]);
  if (argc == 3) {
    g_autofree char *text =
        g_str_equal(argv[2], "csv") ? ws_report_to_csv(report) : ws_report_to_text(report);
    return fputs(text, stdout) < 0;
  }

  g_autoptr(GError) error = NULL;
  WsPaper paper = ws_paper_get_default();
  if ((g_str_equal(argv[2], "default") || ws_paper_parse(argv[2], &paper, &error)) &&
      ws_report_save_pdf(report, paper, argv[3], &error))
    return 0;
  g_printerr("%s\n", error->message);
  return 1;
}
