#include "reports/site-reports.h"

#include <glib/gi18n.h>

#include "devices/catalog.h"
#include "model/text.h"

#define NO_VALUE "—"
#define DISPLAY_PREFIX "display.line"

/* What is known of one controller. */
typedef struct {
  const WsSiteSnapshot *snapshot;
  guint address;
  const char *type; /* its label */
  const char *description;
  const WsReading *reading; /* or NULL */
  gboolean live;
  gint64 read_at; /* UTC of its newest value; 0 if it has none */
} Subject;

static const WsReading *
find_reading(const WsSiteSnapshot *snapshot, guint address)
{
  for (guint i = 0; snapshot->readings != NULL && i < snapshot->readings->len; i++) {
    const WsReading *reading = snapshot->readings->pdata[i];
    if (reading->address == address)
      return reading;
  }
  return NULL;
}

static Subject
look_up(const WsSiteSnapshot *snapshot, guint address)
{
  const WsController *listed = ws_controllers_find(snapshot->site->controllers, address);
  const WsReading *reading = find_reading(snapshot, address);
  Subject subject = { snapshot, address, _("Controller"), "", reading };
  subject.live = reading != NULL && !snapshot->disconnected && ws_reading_is_live(reading);
  if (listed != NULL) {
    subject.type = ws_device_type_label(listed->type);
    subject.description = listed->description;
  }
  if (reading == NULL)
    return subject;

  subject.type = ws_device_type_label(reading->type);
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    if (point->quality != WS_QUALITY_INVALID)
      subject.read_at = MAX(subject.read_at, point->time);
  }
  return subject;
}

static WsEmphasis
emphasise_state(const Subject *subject)
{
  if (!subject->live)
    return WS_EMPHASIS_STALE;
  if (subject->reading->state == WS_STATE_SHUTDOWN)
    return WS_EMPHASIS_SHUTDOWN;
  return subject->reading->state == WS_STATE_ALARM ? WS_EMPHASIS_ALARM : WS_EMPHASIS_NONE;
}

static const char *
describe_state(const Subject *subject)
{
  if (subject->snapshot->disconnected)
    return _("Not connected");
  return subject->reading != NULL ? ws_state_label(subject->reading->state) : _("Not read");
}

static gboolean
is_stale(const Subject *subject, const WsPoint *point)
{
  if (point == NULL || point->quality == WS_QUALITY_INVALID)
    return FALSE;
  return !subject->live || point->quality == WS_QUALITY_STALE;
}

static char *
describe_staleness(const Subject *subject, gint64 time)
{
  g_autofree char *age = ws_format_age(subject->snapshot->utc - time);
  return g_strdup_printf(_("Stale, %s old"), age);
}

/* With its unit, and its age if it is stale. */
static char *
describe_point(const Subject *subject, const WsPoint *point)
{
  g_autofree char *value = ws_point_format(point);
  if (!is_stale(subject, point))
    return g_steal_pointer(&value);
  g_autofree char *age = ws_format_age(subject->snapshot->utc - point->time);
  return g_strdup_printf(_("%s (stale, %s old)"), value, age);
}

static WsReport *
start_report(const WsSiteSnapshot *snapshot, const char *title)
{
  const WsSite *site = snapshot->site;
  g_autofree char *subject = *site->description != '\0'
                                 ? g_strdup_printf("%s · %s", site->name, site->description)
                                 : g_strdup(site->name);
  WsReport *report = ws_report_new(title, subject, snapshot->utc);
  if (snapshot->simulated)
    ws_report_mark_simulated(report);
  return report;
}

static void
add_point_fact(WsReport *report, const Subject *subject, const char *name)
{
  const WsPoint *point = ws_reading_find(subject->reading, name);
  if (point == NULL)
    return;
  g_autofree char *value = describe_point(subject, point);
  ws_report_add_fact(report, is_stale(subject, point) ? WS_EMPHASIS_STALE : WS_EMPHASIS_NONE,
                     point->label, value);
}

static void
add_summary(WsReport *report, const Subject *subject)
{
  ws_report_add_fact(report, emphasise_state(subject), _("State"), describe_state(subject));
  if (subject->reading != NULL && subject->reading->problem != NULL)
    ws_report_add_fact(report, WS_EMPHASIS_NONE, _("Problem"), subject->reading->problem);
  add_point_fact(report, subject, "mode");
  add_point_fact(report, subject, "status");
  if (subject->read_at != 0) {
    g_autofree char *time = ws_report_format_time(subject->read_at);
    ws_report_add_fact(report, WS_EMPHASIS_NONE, _("Last read"), time);
  }
}

static void
add_fault_rows(WsReportBlock *table, const Subject *subject, WsSeverity severity)
{
  WsEmphasis emphasis = severity == WS_SEVERITY_SHUTDOWN ? WS_EMPHASIS_SHUTDOWN : WS_EMPHASIS_ALARM;
  g_autofree char *staleness = describe_staleness(subject, subject->read_at);
  for (guint i = 0; i < subject->reading->faults->len; i++) {
    const WsFault *fault = &g_array_index(subject->reading->faults, WsFault, i);
    if (!fault->active || fault->severity != severity)
      continue;
    WsReportRow *row = ws_report_table_add_row(table, subject->live ? emphasis : WS_EMPHASIS_STALE);
    ws_report_row_add_text(row, fault->label);
    ws_report_row_add_text(row, ws_severity_label(severity));
    ws_report_row_add_text(row, subject->live ? "" : staleness);
  }
}

static void
add_faults(WsReport *report, const Subject *subject)
{
  ws_report_add_section(report, _("Faults"));
  g_autofree char *alarms = ws_reading_list_alarms(subject->reading);
  if (*alarms != '\0') {
    const char *titles[] = { _("Fault"), _("Class"), _("Quality"), NULL };
    WsReportBlock *table = ws_report_add_table(report, titles);
    add_fault_rows(table, subject, WS_SEVERITY_SHUTDOWN);
    add_fault_rows(table, subject, WS_SEVERITY_ALARM);
  } else if (!subject->live) {
    ws_report_add_note(report, WS_EMPHASIS_STALE,
                       _("Not known. None was listed when the controller was last read."));
  } else if (subject->reading->state != WS_STATE_NORMAL) {
    ws_report_add_note(report, emphasise_state(subject),
                       _("The controller signals a fault, but does not say which."));
  } else {
    ws_report_add_note(report, WS_EMPHASIS_NONE, _("No active faults."));
  }
}

static void
add_display(WsReport *report, const Subject *subject)
{
  const WsPoint *top = ws_reading_find(subject->reading, DISPLAY_PREFIX "1");
  const WsPoint *bottom = ws_reading_find(subject->reading, DISPLAY_PREFIX "2");
  if (top == NULL || bottom == NULL)
    return;

  ws_report_add_section(report, _("Display"));
  if (top->quality == WS_QUALITY_INVALID || bottom->quality == WS_QUALITY_INVALID) {
    ws_report_add_note(report, WS_EMPHASIS_STALE, _("The display could not be read."));
    return;
  }
  gboolean stale = is_stale(subject, top) || is_stale(subject, bottom);
  if (stale) {
    g_autofree char *staleness = describe_staleness(subject, MIN(top->time, bottom->time));
    ws_report_add_note(report, WS_EMPHASIS_STALE, staleness);
  }
  const char *lines[] = { top->text, bottom->text, NULL };
  ws_report_add_display(report, stale ? WS_EMPHASIS_STALE : WS_EMPHASIS_NONE, lines);
}

static void
add_value_row(WsReportBlock *table, const Subject *subject, const WsPoint *point)
{
  gboolean valid = point->quality != WS_QUALITY_INVALID;
  gboolean stale = is_stale(subject, point);
  WsReportRow *row =
      ws_report_table_add_row(table, stale || !valid ? WS_EMPHASIS_STALE : WS_EMPHASIS_NONE);
  g_autofree char *value = ws_point_format_value(point);
  g_autofree char *quality =
      stale ? describe_staleness(subject, point->time) : g_strdup(valid ? "" : _("No value"));
  ws_report_row_add_text(row, point->label);
  if (valid && point->kind == WS_POINT_NUMBER)
    ws_report_row_add_number(row, point->number, point->decimals);
  else
    ws_report_row_add_text(row, value);
  ws_report_row_add_text(row, valid && point->unit != NULL ? point->unit : "");
  ws_report_row_add_text(row, quality);
}

static gboolean
is_shown_above(const WsPoint *point)
{
  return g_str_equal(point->name, "mode") || g_str_equal(point->name, "status") ||
         g_str_has_prefix(point->name, DISPLAY_PREFIX);
}

/* Either the points that have a unit, or all the others. */
static void
add_values(WsReport *report, const Subject *subject, const char *heading, gboolean measured)
{
  WsReportBlock *table = NULL;
  for (guint i = 0; i < subject->reading->points->len; i++) {
    const WsPoint *point = &g_array_index(subject->reading->points, WsPoint, i);
    if (is_shown_above(point) || (point->unit != NULL) != measured)
      continue;
    if (table == NULL) {
      const char *titles[] = { _("Name"), _("Value"), _("Unit"), _("Quality"), NULL };
      ws_report_add_section(report, heading);
      table = ws_report_add_table(report, titles);
      table->foldable = TRUE;
    }
    add_value_row(table, subject, point);
  }
}

WsReport *
ws_report_new_for_controller(const WsSiteSnapshot *snapshot, guint address)
{
  Subject subject = look_up(snapshot, address);
  g_autofree char *name = g_strdup_printf(_("%s at address %u"), subject.type, address);
  g_autofree char *title = *subject.description != '\0'
                               ? g_strdup_printf(_("%s (%s)"), subject.description, name)
                               : g_strdup(name);
  WsReport *report = start_report(snapshot, title);
  add_summary(report, &subject);
  if (subject.read_at == 0 && !subject.live) {
    ws_report_add_note(report, WS_EMPHASIS_STALE,
                       _("This controller has not been read, so its faults and values are not "
                         "known."));
    return report;
  }
  add_faults(report, &subject);
  add_display(report, &subject);
  add_values(report, &subject, _("Measurements"), TRUE);
  add_values(report, &subject, _("Signals and settings"), FALSE);
  return report;
}

static char *
describe_alarms(const Subject *subject)
{
  g_autofree char *alarms = ws_reading_list_alarms(subject->reading);
  if (*alarms != '\0')
    return subject->live ? g_steal_pointer(&alarms) : g_strdup_printf(_("%s (last known)"), alarms);
  return g_strdup(emphasise_state(subject) == WS_EMPHASIS_NONE ? _("None") : NO_VALUE);
}

static void
add_controller_row(WsReportBlock *table, const WsSiteSnapshot *snapshot, guint address)
{
  Subject subject = look_up(snapshot, address);
  g_autofree char *mode = describe_point(&subject, ws_reading_find(subject.reading, "mode"));
  g_autofree char *status = describe_point(&subject, ws_reading_find(subject.reading, "status"));
  g_autofree char *alarms = describe_alarms(&subject);
  const char *cells[] = { subject.type, subject.description, describe_state(&subject), mode, status,
                          alarms };
  WsReportRow *row = ws_report_table_add_row(table, emphasise_state(&subject));
  ws_report_row_add_number(row, address, 0);
  for (guint i = 0; i < G_N_ELEMENTS(cells); i++)
    ws_report_row_add_text(row, cells[i]);
}

WsReport *
ws_report_new_for_site(const WsSiteSnapshot *snapshot)
{
  const GPtrArray *listed = snapshot->site->controllers;
  guint n_readings = snapshot->readings != NULL ? snapshot->readings->len : 0;
  WsReport *report = start_report(snapshot, _("Controller List"));
  if (listed->len == 0 && n_readings == 0) {
    ws_report_add_note(report, WS_EMPHASIS_NONE, _("This site has no controllers."));
    return report;
  }

  const char *titles[] = { _("Address"), _("Type"),   _("Description"), _("State"),
                           _("Mode"),    _("Status"), _("Faults"),      NULL };
  WsReportBlock *table = ws_report_add_table(report, titles);
  for (guint i = 0; i < listed->len; i++)
    add_controller_row(table, snapshot, ((const WsController *) listed->pdata[i])->address);
  for (guint i = 0; i < n_readings; i++) {
    const WsReading *reading = snapshot->readings->pdata[i];
    if (ws_controllers_find(listed, reading->address) == NULL)
      add_controller_row(table, snapshot, reading->address);
  }
  return report;
}
