#include "cli/json-lines.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "cli/table.h"
#include "devices/catalog.h"
#include "sites/site-list.h"

#include <glib/gi18n.h>

static char *
describe_connection(const WsSiteList *list, const WsSite *site)
{
  const WsConnection *connection = ws_site_list_get_connection(list, site);
  g_autofree char *line = ws_connection_describe(connection);
  if (connection->method == WS_METHOD_MODEM)
    return g_strdup_printf(_("Modem on %s"), line);
  return g_steal_pointer(&line);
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
    g_autofree char *connection = describe_connection(list, site);
    g_autofree char *controllers = describe_controllers(site);
    ws_table_add_row(table, site->name, connection, controllers, site->description, NULL);
  }
  ws_table_print(table);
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
  json_object_object_add(event, "sites", sites);
  ws_output_json(event);
}

/* What is valid, but may not be what its author meant. */
static void
print_remarks(const WsSiteList *list)
{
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

  if (arguments->given[WS_OPTION_JSON])
    print_json(list, operands[0]);
  else
    print_table(list, operands[0]);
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
