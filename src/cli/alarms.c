#include "cli/json-lines.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "cli/table.h"
#include "cli/times.h"
#include "forward/forwarder.h"
#include "watch/scribe.h"

#include <glib/gi18n.h>

static const char *const actions[] = {
  [WS_ALARM_ACKNOWLEDGE] = "acknowledge",
  [WS_ALARM_SHELVE] = "shelve",
  [WS_ALARM_UNSHELVE] = "unshelve",
  [WS_ALARM_WITHDRAW] = "remove",
};

static gboolean
parse_order(const WsArguments *arguments, char **operands, WsAlarmOrder *order, GError **error)
{
  *order = (WsAlarmOrder){ .note = arguments->text[WS_OPTION_NOTE] };
  while (order->action < G_N_ELEMENTS(actions) && !g_str_equal(operands[0], actions[order->action]))
    order->action++;
  const char *span = arguments->text[WS_OPTION_FOR];
  const char *mistake = NULL;
  if (order->action == G_N_ELEMENTS(actions))
    mistake = _("Give acknowledge, shelve, unshelve or remove, or nothing to see the list.");
  else if (order->action != WS_ALARM_SHELVE && span != NULL)
    mistake = _("--for applies only to shelve.");
  else if (order->action == WS_ALARM_SHELVE &&
           (span == NULL || !ws_parse_span(span, &order->span) ||
            order->span > WS_LONGEST_SHELVING))
    mistake = _("Say how long to shelve with --for, such as 8h, and at most 30d.");
  else if ((order->action == WS_ALARM_SHELVE || order->action == WS_ALARM_WITHDRAW) &&
           operands[1] == NULL && !arguments->given[WS_OPTION_SITE])
    mistake = _("Name the alarm, or choose a site with --site.");
  if (mistake != NULL)
    g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID, mistake);
  return mistake == NULL;
}

static int
compare_urgency(gconstpointer a, gconstpointer b)
{
  const WsAlarm *x = *(WsAlarm *const *) a;
  const WsAlarm *y = *(WsAlarm *const *) b;
  if (ws_alarm_get_state(x) != ws_alarm_get_state(y))
    return (int) ws_alarm_get_state(x) - (int) ws_alarm_get_state(y);
  if (x->severity != y->severity)
    return (int) y->severity - (int) x->severity;
  return (x->raised < y->raised) - (x->raised > y->raised);
}

static void
keep_chosen(GPtrArray *alarms, const WsArguments *arguments, const char *name)
{
  const char *site = arguments->text[WS_OPTION_SITE];
  guint address = arguments->number[WS_OPTION_ADDRESS];
  for (guint i = alarms->len; i-- > 0;) {
    const WsAlarm *alarm = alarms->pdata[i];
    if ((site != NULL && !ws_site_names_equal(site, alarm->site)) ||
        (address != 0 && address != alarm->address) ||
        (name != NULL && !g_str_equal(name, alarm->name)))
      g_ptr_array_remove_index_fast(alarms, i);
  }
  g_ptr_array_sort(alarms, compare_urgency);
}

/* The list is only as fresh as this. */
static gint64
find_last_reading(WsJournal *journal, const WsAlarm *alarm)
{
  g_autoptr(GArray) periods = ws_journal_read_watched(journal, alarm->site, alarm->address,
                                                      alarm->changed, G_MAXINT64, NULL);
  if (periods != NULL && periods->len > 0)
    return g_array_index(periods, WsPeriod, periods->len - 1).to;
  return alarm->changed;
}

static void
print_json(const WsAlarm *alarm, gint64 as_of)
{
  json_object *object =
      ws_json_new_event(alarm->raised, "listed-alarm", *alarm->site != '\0' ? alarm->site : NULL);
  if (alarm->address != 0) {
    ws_json_add_integer(object, "address", alarm->address);
    ws_json_add_text(object, "controller", alarm->controller);
  }
  ws_json_add_text(object, "name", alarm->name);
  ws_json_add_text(object, "label", alarm->label);
  ws_json_add_text(object, "severity", ws_severity_id(alarm->severity));
  ws_json_add_text(object, "state", ws_alarm_state_id(ws_alarm_get_state(alarm)));
  ws_json_add_flag(object, "active", alarm->active);
  ws_json_add_time(object, "as_of", as_of);
  ws_json_add_integer(object, "count", alarm->count);
  ws_json_add_time(object, "shelved_until", alarm->shelved_until);
  ws_json_add_text(object, "note", *alarm->note != '\0' ? alarm->note : NULL);
  ws_output_json(object);
}

static void
add_row(WsTable *table, const WsAlarm *alarm, gint64 as_of)
{
  g_autofree char *raised = ws_cli_format_time(alarm->raised);
  g_autofree char *known = ws_cli_format_time(as_of);
  g_autofree char *place = ws_alarm_describe_place(alarm);
  ws_table_add_row(table, raised, ws_alarm_state_label(ws_alarm_get_state(alarm)), place,
                   ws_severity_label(alarm->severity), alarm->label, alarm->name, known,
                   alarm->note, NULL);
}

static void
print(WsJournal *journal, const GPtrArray *alarms, gboolean json)
{
  g_autoptr(WsTable) table = ws_table_new();
  ws_table_add_row(table, _("Raised"), _("State"), _("Place"), _("Severity"), _("Alarm"), _("Name"),
                   _("As of"), _("Note"), NULL);
  for (guint i = 0; i < alarms->len; i++) {
    gint64 as_of = find_last_reading(journal, alarms->pdata[i]);
    if (json)
      print_json(alarms->pdata[i], as_of);
    else
      add_row(table, alarms->pdata[i], as_of);
  }
  if (!json && alarms->len > 0)
    ws_table_print(table);
  else if (!json)
    ws_output_line("%s", _("No such alarm is in the list."));
}

static void
on_trouble(const char *what, const char *problem, gpointer data)
{
  if (problem != NULL)
    ws_cli_remark("%s", problem);
}

static void
forward(const GArray *changes, gint64 now)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *path = ws_record_settings_dup_default_path();
  g_autoptr(WsRecordSettings) settings = ws_record_settings_load(path, &error);
  if (settings == NULL) {
    ws_cli_remark(_("No alarm is being forwarded. %s"), error->message);
    return;
  }
  WsForwarder *forwarder = ws_forwarder_new(on_trouble, NULL);
  ws_forwarder_set_brief(forwarder, TRUE);
  ws_forwarder_configure(forwarder, settings);
  for (guint i = 0; i < changes->len; i++)
    ws_forwarder_alarm(forwarder, now, &g_array_index(changes, WsAlarmChange, i));
  ws_forwarder_free(forwarder);
}

/* Replaces `alarms` by those that were changed, as they now are. */
static gboolean
carry_out(WsJournal *journal, WsAlarmOrder *order, WsAccess access, GPtrArray *alarms,
          GError **error)
{
  gint64 now = g_get_real_time();
  g_autoptr(WsScribe) scribe = ws_scribe_new(NULL, NULL);
  ws_scribe_set_operator(scribe, access, g_get_user_name());
  ws_alarm_book_adopt(ws_scribe_get_alarms(scribe), alarms, FALSE, now);
  order->alarms = alarms;
  if (!ws_scribe_handle_alarms(scribe, order, now, error))
    return FALSE;

  g_autoptr(WsBatch) batch = ws_scribe_take(scribe, FALSE);
  g_ptr_array_set_size(alarms, 0);
  if (batch == NULL)
    return TRUE;
  for (guint i = 0; i < batch->alarms->len; i++)
    g_ptr_array_add(alarms, ws_alarm_ref(g_array_index(batch->alarms, WsAlarmChange, i).alarm));
  if (!ws_journal_write(journal, batch, error))
    return FALSE;
  forward(batch->alarms, now);
  return TRUE;
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  gboolean acts = operands[0] != NULL;
  WsAlarmOrder order = { WS_ALARM_ACKNOWLEDGE };
  WsAccess access = WS_ACCESS_READ_ONLY;
  if ((acts && !parse_order(arguments, operands, &order, &error)) ||
      !ws_cli_log_on(order.action == WS_ALARM_ACKNOWLEDGE ? WS_ACCESS_READ_ONLY
                                                          : WS_ACCESS_READ_WRITE,
                     &access, &error))
    return ws_cli_fail(error);

  g_autofree char *path = ws_journal_dup_default_path();
  g_autoptr(WsJournal) journal = ws_journal_open(path, &error);
  g_autoptr(GPtrArray) alarms = journal != NULL ? ws_journal_read_alarms(journal, &error) : NULL;
  if (alarms == NULL)
    return ws_cli_fail(error);
  keep_chosen(alarms, arguments, acts ? operands[1] : NULL);
  if (acts && !carry_out(journal, &order, access, alarms, &error))
    return ws_cli_fail(error);
  print(journal, alarms, arguments->given[WS_OPTION_JSON]);
  return WS_EXIT_DONE;
}

const WsSubcommand ws_subcommand_alarms = {
  .name = "alarms",
  .usage = N_("[acknowledge|shelve|unshelve|remove [NAME]]"),
  .summary = N_("Show, acknowledge or shelve the alarms"),
  .details = N_("Shows the alarm list as the journal has it, and connects to nothing. An action\n"
                "applies to each alarm that --site, --address and NAME let through, and shows\n"
                "those that it has changed."),
  .max_operands = 2,
  .options = WS_TAKES(SITE) | WS_TAKES(ADDRESS) | WS_TAKES(NOTE) | WS_TAKES(FOR),
  .run = run,
};
