/* Lays out the report of outages and alarms. */
#include <glib/gi18n.h>

#include "reports/draft.h"
#include "reports/outages.h"
#include "reports/sheet.h"
#include "reports/wording.h"

static const WsChoice columns[] = {
  { "address", N_("Address") },
  { "controller", N_("Controller") },
  { "kind", N_("Kind") },
  { "name", N_("Name") },
  { "start", N_("Start") },
  { NULL, N_("Zone of start") },
  { "start_within_s", N_("Start within (s)") },
  { "end", N_("End") },
  { NULL, N_("Zone of end") },
  { "end_within_s", N_("End within (s)") },
  { "minutes", N_("Minutes") },
  { "complete", N_("Wholly observed") },
  { "transferred", N_("Load on generator") },
  { "transfer_s_min", N_("Transfer time, at least (s)") },
  { "transfer_s_max", N_("Transfer time, at most (s)") },
  { "acknowledged", N_("Acknowledged") },
  { NULL, N_("Zone of acknowledgement") },
  { "user", N_("Acknowledged by") },
  { "note", N_("Note") },
  { 0 },
};

/* The runs of columns that only one kind of row fills. */
enum {
  OUTAGE_CELLS = 4,
  ALARM_CELLS = 4,
};

static void
begin(WsDraft *draft)
{
  ws_sheet_add_columns(draft->report, columns);
}

static const char *
or_empty(const char *text)
{
  return text != NULL ? text : "";
}

static const char *
name_controller(const WsDraft *draft, const WsEntry *entry)
{
  for (guint i = 0; i < draft->units->len; i++) {
    const WsUnit *unit = draft->units->pdata[i];
    if (unit->controller->address == entry->address)
      return unit->name;
  }
  return entry->address == 0 ? _("Whole site") : or_empty(entry->controller);
}

static WsReportRow *
add_sheet_row(WsDraft *draft, guint address, const char *controller)
{
  WsReportRow *row = ws_sheet_add_row(draft->report, draft->site->name);
  ws_sheet_add_number(row, address != 0, address, 0);
  ws_report_row_add_text(row, controller);
  return row;
}

/* Outages */

static char *
describe_length(const WsOutage *outage)
{
  g_autofree char *length = ws_format_duration(ws_spell_get_length(&outage->spell));
  return outage->whole ? g_steal_pointer(&length) : g_strdup_printf(_("%s, incomplete"), length);
}

static char *
describe_supply(const WsOutage *outage)
{
  g_autofree char *seconds = ws_format_seconds(outage->transfer_time);
  switch (outage->supply) {
  case WS_SUPPLY_TIMED:
    return g_strdup_printf(_("After %s s"), seconds);
  case WS_SUPPLY_UNTIMED:
    return g_strdup(_("Yes"));
  case WS_SUPPLY_NO_TRANSFER:
    return g_strdup(_("No"));
  case WS_SUPPLY_UNKNOWN:
    break;
  }
  return g_strdup(_("Not seen"));
}

static void
add_outage(WsDraft *draft, WsReportBlock *table, const WsUnit *unit, const WsOutage *outage)
{
  WsReportRow *row =
      ws_report_table_add_row(table, outage->whole ? WS_EMPHASIS_NONE : WS_EMPHASIS_STALE);
  ws_report_row_take_text(row, ws_format_begin(&outage->spell));
  ws_report_row_take_text(row, ws_format_end(&outage->spell));
  ws_report_row_take_text(row, describe_length(outage));
  ws_report_row_take_text(row, describe_supply(outage));

  row = add_sheet_row(draft, unit->controller->address, unit->name);
  ws_sheet_add_choice(row, "outage", _("Outage"));
  ws_sheet_add_choice(row, "source1.available", _("Utility not available"));
  ws_sheet_add_spell(row, &outage->spell);
  ws_sheet_add_flag(row, outage->whole);
  if (outage->supply == WS_SUPPLY_UNKNOWN)
    ws_sheet_add_blanks(row, 1);
  else
    ws_sheet_add_flag(row, outage->supply != WS_SUPPLY_NO_TRANSFER);
  ws_sheet_add_seconds(row, outage->supply == WS_SUPPLY_TIMED, outage->transfer_time);
  ws_sheet_add_blanks(row, ALARM_CELLS);
}

static void
add_outages(WsDraft *draft, const WsUnit *unit)
{
  g_autoptr(GArray) outages = ws_outages_find(draft->archive, unit, draft->period);
  g_autofree char *heading =
      g_strdup_printf(_("%s: outages at %s"), draft->site->name, unit->title);
  ws_report_add_section(draft->report, heading);
  if (outages->len == 0) {
    ws_report_add_note(draft->report, WS_EMPHASIS_NONE, _("No outage was seen in this period."));
    return;
  }
  WsReportBlock *table = ws_report_add_table(
      draft->report, (const char *[]){ _("Utility lost"), _("Utility back"), _("Lasted"),
                                       _("Load on generator"), NULL });
  for (guint i = 0; i < outages->len; i++)
    add_outage(draft, table, unit, &g_array_index(outages, WsOutage, i));
}

/* Alarms */

static char *
describe_ending(const WsEpisode *episode)
{
  if (episode->ended == NULL)
    return g_strdup(_("Not seen"));
  g_autofree char *time = ws_format_local(episode->ended->time, episode->raised->time);
  gboolean withdrawn = g_str_equal(episode->ended->value, WS_ALARM_WITHDRAWN);
  return withdrawn ? g_strdup_printf(_("Withdrawn %s"), time) : g_steal_pointer(&time);
}

static char *
describe_acknowledgement(const WsEpisode *episode)
{
  const WsEntry *entry = episode->acknowledged;
  if (entry == NULL)
    return g_strdup(_("No"));
  g_autofree char *time = ws_format_local(entry->time, episode->raised->time);
  GString *text = g_string_new(time);
  if (*or_empty(entry->user) != '\0')
    g_string_append_printf(text, ", %s", entry->user);
  if (*or_empty(entry->note) != '\0')
    g_string_append_printf(text, ": %s", entry->note);
  return g_string_free(text, FALSE);
}

static void
add_alarm_to_sheet(WsDraft *draft, const WsEpisode *episode)
{
  WsSeverity severity = ws_episode_is_shutdown(episode) ? WS_SEVERITY_SHUTDOWN : WS_SEVERITY_ALARM;
  const WsEntry *raised = episode->raised;
  const WsEntry *acknowledged = episode->acknowledged;
  gint64 end = episode->ended != NULL ? episode->ended->time : 0;
  WsReportRow *row = add_sheet_row(draft, raised->address, name_controller(draft, raised));
  ws_sheet_add_choice(row, ws_severity_id(severity), ws_severity_label(severity));
  ws_sheet_add_choice(row, raised->name, ws_episode_get_label(episode));
  ws_sheet_add_time(row, raised->time);
  ws_sheet_add_blanks(row, 1);
  ws_sheet_add_time(row, end);
  ws_sheet_add_blanks(row, 1);
  ws_sheet_add_number(row, end != 0, (double) (end - raised->time) / G_TIME_SPAN_MINUTE, 1);
  ws_sheet_add_blanks(row, OUTAGE_CELLS);
  ws_sheet_add_time(row, acknowledged != NULL ? acknowledged->time : 0);
  ws_report_row_add_text(row, acknowledged != NULL ? or_empty(acknowledged->user) : "");
  ws_report_row_add_text(row, acknowledged != NULL ? or_empty(acknowledged->note) : "");
}

static void
add_alarm(WsDraft *draft, WsReportBlock *table, const WsEpisode *episode)
{
  gboolean shutdown = ws_episode_is_shutdown(episode);
  const char *label = ws_episode_get_label(episode);
  WsReportRow *row =
      ws_report_table_add_row(table, shutdown ? WS_EMPHASIS_SHUTDOWN : WS_EMPHASIS_NONE);
  ws_report_row_take_text(row, ws_format_local(episode->raised->time, 0));
  /* Translators: a controller, then its alarm. */
  ws_report_row_take_text(row, g_strdup_printf(shutdown ? _("%s: %s (shutdown)") : _("%s: %s"),
                                               name_controller(draft, episode->raised), label));
  ws_report_row_take_text(row, describe_ending(episode));
  ws_report_row_take_text(row, describe_acknowledgement(episode));
  add_alarm_to_sheet(draft, episode);
}

static void
add_alarms(WsDraft *draft)
{
  g_autofree char *heading = g_strdup_printf(_("%s: alarms"), draft->site->name);
  ws_report_add_section(draft->report, heading);
  WsReportBlock *table = NULL;
  for (guint i = 0; i < draft->episodes->all->len; i++) {
    const WsEpisode *episode = &g_array_index(draft->episodes->all, WsEpisode, i);
    if (!ws_episode_is_in(episode, draft->period))
      continue;
    if (table == NULL)
      table = ws_report_add_table(
          draft->report,
          (const char *[]){ _("Raised"), _("Alarm"), _("Cleared"), _("Acknowledged"), NULL });
    add_alarm(draft, table, episode);
  }
  if (table == NULL)
    ws_report_add_note(draft->report, WS_EMPHASIS_NONE, _("No alarm was seen in this period."));
}

/* The report */

static void
add_watching(WsDraft *draft)
{
  g_autofree char *heading = g_strdup_printf(_("%s: time watched"), draft->site->name);
  guint controllers = 0;
  guint switches = 0;
  ws_report_add_section(draft->report, heading);
  for (guint i = 0; i < draft->units->len; i++) {
    const WsUnit *unit = draft->units->pdata[i];
    if (!ws_unit_belongs_in(unit, draft->period))
      continue;
    g_autofree char *watched = ws_format_watched(unit->watched, draft->period);
    ws_report_add_fact(draft->report, WS_EMPHASIS_NONE, unit->title, watched);
    controllers++;
    switches += unit->role == WS_ROLE_SWITCH ? 1 : 0;
  }
  if (switches == 0)
    ws_report_add_note(draft->report, WS_EMPHASIS_STALE,
                       controllers == 0
                           ? _("This site was not watched in this period.")
                           : _("This site has no transfer switch, so its outages cannot be seen."));
}

static void
add_site(WsDraft *draft)
{
  add_watching(draft);
  for (guint i = 0; i < draft->units->len; i++) {
    const WsUnit *unit = draft->units->pdata[i];
    if (unit->role == WS_ROLE_SWITCH && ws_unit_belongs_in(unit, draft->period))
      add_outages(draft, unit);
  }
  add_alarms(draft);
}

static void
end(WsDraft *draft)
{
  ws_report_add_section(draft->report, _("Method"));
  ws_report_add_note(draft->report, WS_EMPHASIS_NONE,
                     _("An outage is a time in which a transfer switch found the utility absent, "
                       "or outside its limits of voltage "
                       "or frequency. One that fell between two readings, or came while the switch "
                       "was not being watched, is not "
                       "here. A switch in dual prime has no utility. An alarm’s times are when it "
                       "was seen to come and to go, and "
                       "those that stood from before the period are listed too. Times are local, "
                       "by this computer’s clock. A ± or a range is what the time "
                       "between readings leaves unknown."));
}

const WsLayout ws_outage_report_layout = { begin, add_site, NULL, end };
