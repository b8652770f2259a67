#include "cli/json-lines.h"
#include "cli/output.h"
#include "cli/reading-text.h"
#include "cli/snapshot.h"
#include "cli/subcommand.h"

#include <glib/gi18n.h>

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_auto(WsSnapshot) snapshot = { 0 };
  WsExitStatus status = ws_snapshot_take(&snapshot, operands[0], arguments);
  for (guint i = 0; status == WS_EXIT_DONE && i < snapshot.readings->len; i++) {
    const WsReading *reading = snapshot.readings->pdata[i];
    if (arguments->given[WS_OPTION_JSON]) {
      ws_output_json(ws_json_new_reading(snapshot.site->name, reading));
    } else {
      ws_output_text(i > 0 ? "\n" : "");
      ws_cli_print_reading(snapshot.site, reading);
    }
  }
  return status;
}

const WsSubcommand ws_subcommand_read = {
  .name = "read",
  .usage = N_("FILE [--site NAME]"),
  .summary = N_("Connect, read everything once, and disconnect"),
  .details = N_("Connects to a site, prints each of its controllers once, and logs off. The exit\n"
                "status is 0 if the site was reached, even if a controller does not answer."),
  .min_operands = 1,
  .max_operands = 1,
  .options = WS_TAKES(SITE),
  .run = run,
};
