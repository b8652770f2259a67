#include "cli/json-lines.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "cli/table.h"
#include "devices/catalog.h"
#include "records/callout-log.h"
#include "sites/site-list.h"
#include "watch/session.h"

#include <glib/gi18n.h>

enum {
  SITES_REMARKED_ON = 10,
};

static char *
describe_connection(const WsSiteList *list, const WsSite *site)
{
  const WsConnection *connection = ws_site_list_get_connection(list, site);
  g_autofree char *line = ws_connection_describe(connection);
  if (connection->method == WS_METHOD_MODEM)
    return g_strdup_printf(connection->bypass ? _("Modem on %s, CIM bypass") : _("Modem on %s"),
                           line);
  return connection->bypass ? g_strdup_printf(_("%s, CIM bypass"), line) : g_steal_pointer(&line);
}

static void
add_number(WsTable *table, const char *label, guint number)
{
  g_autofree char *text = g_strdup_printf("%u", number);
  ws_table_add_row(table, "", label, text, NULL);
}

static void
print_modem(const WsConnection *modem, const WsSite *owner)
{
  if (modem == NULL || modem->method != WS_METHOD_MODEM)
    return;
  ws_output_text("\n");
  if (owner != NULL)
    ws_output_line(_("Modem on %s, for %s"), modem->port, owner->name);
  else
    ws_output_line(_("Modem on %s"), modem->port);

  g_autoptr(WsTable) table = ws_table_new();
  g_autofree char *idle = g_strdup_printf(_("After %u s"), modem->idle_seconds);
  ws_table_add_row(table, "", _("Init string"), modem->init, NULL);
  ws_table_add_row(table, "", _("Dialling"),
                   modem->dialing == WS_DIAL_PULSE ? _("Pulse") : _("Tone"), NULL);
  add_number(table, _("Redials"), modem->redials);
  ws_table_add_row(table, "", _("Hang up when idle"), modem->idle_seconds > 0 ? idle : _("Never"),
                   NULL);
  ws_table_print(table);
}

static void
print_auto_answer(const WsAutoAnswer *settings)
{
  g_autofree char *log_file = ws_callout_log_resolve(settings->log_file);
  g_autofree char *hold = g_strdup_printf(_("%d s"), (int) settings->hold_seconds);
  ws_output_text("\n");
  ws_output_line("%s", settings->enabled ? _("Auto-answer is on") : _("Auto-answer is off"));

  g_autoptr(WsTable) table = ws_table_new();
  add_number(table, _("Rings"), settings->rings);
  ws_table_add_row(table, "", _("Hold time"), hold, NULL);
  ws_table_add_row(table, "", _("Try passwords"), settings->try_passwords ? _("Yes") : _("No"),
                   NULL);
  ws_table_add_row(table, "", _("Log file"), log_file, NULL);
  ws_table_print(table);
}

static void
print_settings(const WsSiteList *list)
{
  print_modem(list->connection, NULL);
  for (guint i = 0; i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    print_modem(site->connection, site);
  }
  if (list->auto_answer.enabled || ws_site_list_get_modem(list, NULL) != NULL)
    print_auto_answer(&list->auto_answer);
}

static char *
describe_controllers(const WsSite *site)
{
  if (site->controllers->len == 0)
    return g_strdup(_("None listed"));
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < site->controllers->len; i++) {
    const WsController *controller = site->controllers->pdata[i];
    g_string_append_printf(text, "%s%u: %s", i > 0 ? ", " : "", controller->address,
                           ws_device_type_label(controller->type));
  }
  return g_string_free(text, FALSE);
}

static void
print_table(const WsSiteList *list, const char *path)
{
  guint count = list->sites->len;
  ws_output_line(ngettext("%s is valid and has %u site.", "%s is valid and has %u sites.", count),
                 path, count);
  if (count == 0)
    return;

  g_autoptr(WsTable) table = ws_table_new();
  ws_table_add_row(table, "", NULL);
  ws_table_add_row(table, _("Site"), _("Connection"), _("Controllers"), _("Description"), NULL);
  for (guint i = 0; i < count; i++) {
    const WsSite *site = list->sites->pdata[i];
    g_autofree char *line = describe_connection(list, site);
    gboolean dialled = ws_site_list_get_connection(list, site)->method == WS_METHOD_MODEM;
    g_autofree char *connection =
        g_strjoin(" · ", line, dialled && *site->phone != '\0' ? site->phone : NULL, NULL);
    g_autofree char *controllers = describe_controllers(site);
    ws_table_add_row(table, site->name, connection, controllers, site->description, NULL);
  }
  ws_table_print(table);
}

static json_object *
new_modem(const WsConnection *connection)
{
  if (connection->method != WS_METHOD_MODEM)
    return NULL;
  json_object *object = json_object_new_object();
  ws_json_add_text(object, "init", connection->init);
  ws_json_add_text(object, "dialing", connection->dialing == WS_DIAL_PULSE ? "pulse" : "tone");
  ws_json_add_integer(object, "redials", connection->redials);
  ws_json_add_integer(object, "idle_seconds", connection->idle_seconds);
  return object;
}

static json_object *
new_auto_answer(const WsAutoAnswer *settings)
{
  json_object *object = json_object_new_object();
  g_autofree char *log_file = ws_callout_log_resolve(settings->log_file);
  ws_json_add_flag(object, "enabled", settings->enabled);
  ws_json_add_integer(object, "rings", settings->rings);
  ws_json_add_text(object, "log_file", log_file);
  ws_json_add_integer(object, "hold_seconds", settings->hold_seconds);
  ws_json_add_flag(object, "try_passwords", settings->try_passwords);
  return object;
}

static json_object *
new_site(const WsSiteList *list, const WsSite *site)
{
  json_object *controllers = json_object_new_array();
  for (guint i = 0; i < site->controllers->len; i++) {
    const WsController *controller = site->controllers->pdata[i];
    json_object *item = json_object_new_object();
    ws_json_add_integer(item, "address", controller->address);
    ws_json_add_text(item, "type", controller->type);
    ws_json_add_text(item, "description", controller->description);
    json_object_array_add(controllers, item);
  }

  json_object *object = json_object_new_object();
  g_autofree char *connection = describe_connection(list, site);
  ws_json_add_text(object, "name", site->name);
  ws_json_add_text(object, "description", site->description);
  ws_json_add_text(object, "phone", site->phone);
  ws_json_add_text(object, "family", site->family);
  ws_json_add_text(object, "connection", connection);
  ws_json_add_flag(object, "bypass", ws_site_list_get_connection(list, site)->bypass);
  json_object_object_add(object, "modem", new_modem(ws_site_list_get_connection(list, site)));
  json_object_object_add(object, "controllers", controllers);
  return object;
}

static void
print_json(const WsSiteList *list, const char *path)
{
  json_object *sites = json_object_new_array();
  for (guint i = 0; i < list->sites->len; i++)
    json_object_array_add(sites, new_site(list, list->sites->pdata[i]));

  json_object *event = ws_json_new_event(g_get_real_time(), "check", NULL);
  ws_json_add_text(event, "file", path);
  json_object_object_add(event, "auto_answer", new_auto_answer(&list->auto_answer));
  json_object_object_add(event, "sites", sites);
  ws_output_json(event);
}

static void
remark_on_sites(const WsSiteList *list)
{
  guint count = 0;
  for (guint i = 0; i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    g_autoptr(GError) error = NULL;
    ws_session_check(site, ws_site_list_get_connection(list, site), &error);
    if (ws_error_is(error, WS_ERROR_INVALID) && ++count <= SITES_REMARKED_ON)
      ws_cli_remark("%s", error->message);
  }
  if (count > SITES_REMARKED_ON) {
    guint more = count - SITES_REMARKED_ON;
    ws_cli_remark(ngettext("%u more site cannot be reached as it is listed.",
                           "%u more sites cannot be reached as they are listed.", more),
                  more);
  }
}

/* What is valid, but may not be what its author meant. */
static void
print_remarks(const WsSiteList *list)
{
  remark_on_sites(list);
  g_autoptr(GError) error = NULL;
  if (list->auto_answer.enabled && ws_site_list_get_modem(list, &error) == NULL)
    ws_cli_remark(_("Auto-answer is on, but has no effect. %s"), error->message);

  g_auto(GStrv) unknown = ws_site_list_get_unknown_keys(list);
  if (unknown[0] != NULL) {
    g_autofree char *keys = g_strjoinv(", ", unknown);
    ws_cli_remark(_("Keys that this release does not know are kept, but have no effect. Check the "
                    "spelling of: %s."),
                  keys);
  }
  if (!g_str_has_prefix(list->encoding, "UTF-"))
    ws_cli_remark(_("The file is not Unicode, and was read as %s. If its accents look wrong, save "
                    "it as UTF-8."),
                  list->encoding);
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = ws_site_list_load(operands[0], &error);
  if (list == NULL)
    return ws_cli_fail(error);

  if (arguments->given[WS_OPTION_JSON]) {
    print_json(list, operands[0]);
  } else {
    print_table(list, operands[0]);
    print_settings(list);
  }
  print_remarks(list);
  return WS_EXIT_DONE;
}

const WsSubcommand ws_subcommand_check = {
  .name = "check",
  .usage = N_("FILE"),
  .summary = N_("Validate a site list and summarise it"),
  .details = N_("Validates a site list and summarises it. It opens no port, changes nothing and\n"
                "shows no password."),
  .min_operands = 1,
  .max_operands = 1,
  .run = run,
};
