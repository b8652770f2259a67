#include "sites/import.h"
#include "cli/json-lines.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "sites/files.h"

#include <glib/gi18n.h>

#define DEFAULT_PORT "/dev/ttyUSB0"

static WsSiteList *
open_list(const char *path, const WsArguments *arguments, GError **error)
{
  g_autoptr(WsSiteList) list =
      g_file_test(path, G_FILE_TEST_EXISTS) ? ws_site_list_load(path, error) : ws_site_list_new();
  if (list != NULL && list->connection != NULL &&
      (arguments->given[WS_OPTION_PORT] || arguments->given[WS_OPTION_MODEM])) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The site list has a connection already, which an import does not change. Leave "
                  "out --port and --modem."));
    return NULL;
  }
  return g_steal_pointer(&list);
}

static WsConnection *
new_connection(const WsArguments *arguments)
{
  WsConnection *connection = ws_connection_new();
  const char *port = arguments->text[WS_OPTION_PORT];
  g_free(connection->port);
  connection->port = g_strdup(port != NULL ? port : DEFAULT_PORT);
  connection->method = arguments->given[WS_OPTION_MODEM] ? WS_METHOD_MODEM : WS_METHOD_DIRECT;
  return connection;
}

static void
remark_on_default(const WsConnection *connection)
{
  ws_cli_remark(connection->method == WS_METHOD_MODEM
                    ? _("No --port was given, so the list uses a modem on %s. Change that under "
                        "Connect Using, or in the file.")
                    : _("No --port or --modem was given, so the list connects directly on %s. "
                        "Change that under Connect Using, or in the file."),
                connection->port);
}

static void
print_findings(const WsImport *import, const char *path)
{
  g_autofree char *name = ws_file_display_name(path);
  for (guint i = 0; i < import->remarks->len; i++)
    ws_cli_remark("%s", (const char *) import->remarks->pdata[i]);
  for (guint i = 0; i < import->problems->len; i++) {
    const WsImportProblem *problem = import->problems->pdata[i];
    /* Translators: a file, a row in it, and a sentence that says what is wrong there. */
    ws_cli_remark(_("%s, row %u: %s"), name, problem->row, problem->message);
  }
}

static void
print_json(const WsImport *import, const char *path, guint imported)
{
  json_object *problems = json_object_new_array();
  for (guint i = 0; i < import->problems->len; i++) {
    const WsImportProblem *problem = import->problems->pdata[i];
    json_object *item = json_object_new_object();
    ws_json_add_integer(item, "row", problem->row);
    ws_json_add_text(item, "message", problem->message);
    json_object_array_add(problems, item);
  }
  json_object *event = ws_json_new_event(g_get_real_time(), "import", NULL);
  ws_json_add_text(event, "file", path);
  ws_json_add_integer(event, "imported", imported);
  json_object_object_add(event, "problems", problems);
  ws_output_json(event);
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  const char *path = operands[1];
  g_autoptr(GError) error = NULL;
  if (!ws_cli_require_access(WS_ACCESS_READ_WRITE, &error))
    return ws_cli_fail(error);
  g_autoptr(WsSiteList) list = open_list(path, arguments, &error);
  g_autoptr(WsImport) import = list != NULL ? ws_import_load(operands[0], list, &error) : NULL;
  if (import == NULL)
    return ws_cli_fail(error);

  gboolean port_assumed = list->connection == NULL && !arguments->given[WS_OPTION_PORT];
  if (list->connection == NULL)
    list->connection = new_connection(arguments);
  print_findings(import, operands[0]);
  gboolean saved = ws_import_apply(import, list, &error) && ws_site_list_save(list, path, &error);

  guint count = saved ? import->sites->len : 0;
  if (arguments->given[WS_OPTION_JSON])
    print_json(import, path, count);
  else if (saved)
    ws_output_line(ngettext("Imported %u site into %s.", "Imported %u sites into %s.", count),
                   count, path);
  if (saved && port_assumed)
    remark_on_default(list->connection);
  return saved ? WS_EXIT_DONE : ws_cli_fail(error);
}

const WsSubcommand ws_subcommand_import = {
  .name = "import",
  .usage = N_("SITES.csv FILE [--port PORT] [--modem]"),
  .summary = N_("Add sites from a spreadsheet"),
  .details = N_("Adds the sites of a CSV file to a site list, which is made if it does not exist.\n"
                "The columns are headed Name, Password, Description and Phone. If any row is bad,\n"
                "nothing is imported. A new list connects directly on /dev/ttyUSB0 unless --port\n"
                "or --modem says otherwise."),
  .min_operands = 2,
  .max_operands = 2,
  .options = WS_TAKES(PORT) | WS_TAKES(MODEM),
  .run = run,
};
