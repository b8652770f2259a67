#include "line/ports.h"

#include "cli/json-lines.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "cli/table.h"

#include <glib/gi18n.h>

static void
print_json(const GPtrArray *ports)
{
  for (guint i = 0; i < ports->len; i++) {
    const WsPortInfo *port = ports->pdata[i];
    json_object *event = ws_json_new_event(g_get_real_time(), "port", NULL);
    ws_json_add_text(event, "port", port->stable_name);
    ws_json_add_text(event, "device", port->device);
    ws_json_add_text(event, "description", port->description);
    ws_output_json(event);
  }
}

static void
print_table(const GPtrArray *ports)
{
  g_autoptr(WsTable) table = ws_table_new();
  ws_table_add_row(table, _("Device"), _("Description"), _("Name for the site list"), NULL);
  for (guint i = 0; i < ports->len; i++) {
    const WsPortInfo *port = ports->pdata[i];
    ws_table_add_row(table, port->device, port->description, port->stable_name, NULL);
  }
  ws_table_print(table);
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) ports = ws_ports_list(&error);
  if (ports == NULL)
    return ws_cli_fail(error);

  if (arguments->given[WS_OPTION_JSON])
    print_json(ports);
  else if (ports->len > 0)
    print_table(ports);
  else
    ws_output_line("%s", _("No serial ports were found. Plug in the adapter and try again."));
  return WS_EXIT_DONE;
}

const WsSubcommand ws_subcommand_ports = {
  .name = "ports",
  .summary = N_("List the serial ports, with their stable names"),
  .details = N_("Lists the serial ports of this machine without opening them. Put the stable name\n"
                "in a site list: it stays the same when an adapter is plugged in again."),
  .run = run,
};
