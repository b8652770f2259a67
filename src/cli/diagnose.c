#include "cli/json-lines.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "cli/session.h"
#include "cli/subcommand.h"

#include <glib/gi18n.h>

typedef struct {
  WsEngine *engine;
  guint id;
  WsEvent *finding;
} Diagnose;

static void
on_event(const WsEvent *event, gpointer data)
{
  Diagnose *self = data;
  if (event->kind == WS_EVENT_DIAGNOSIS && event->finished)
    self->finding = ws_event_copy(event);
  else if (event->kind == WS_EVENT_DIAGNOSIS)
    ws_cli_write_aside(event->message, "\n");
}

static void
on_interrupted(gpointer data)
{
  const Diagnose *self = data;
  ws_engine_cancel_diagnosis(self->engine, self->id);
}

static WsExitStatus
print_finding(const WsEvent *finding, gboolean json)
{
  WsExitStatus status = ws_exit_status_for(finding->error);
  if (status != WS_EXIT_DONE && status != WS_EXIT_NOT_REACHED)
    return ws_cli_fail(finding->error);
  if (!json) {
    ws_output_line("%s", finding->message);
    return status;
  }

  json_object *object = ws_json_new_event(finding->time, "diagnosis", finding->site);
  ws_json_add_flag(object, "found", finding->error == NULL);
  ws_json_add_text(object, "message", finding->message);
  if (finding->updated != NULL && finding->connection != NULL) {
    g_autofree char *connection = ws_connection_describe(finding->connection);
    ws_json_add_text(object, "connection", connection);
    ws_json_add_integer(object, "cim_id", finding->updated->cim_id);
    ws_json_add_integer(object, "timeout_ms", finding->connection->timeout_ms);
  }
  ws_output_json(object);
  return status;
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = ws_site_list_load(operands[0], &error);
  const WsSite *site = list != NULL ? ws_cli_choose_site(list, arguments, &error) : NULL;
  WsAccess access = WS_ACCESS_READ_ONLY;
  if (site == NULL || !ws_cli_log_on(WS_ACCESS_READ_ONLY, &access, &error))
    return ws_cli_fail(error);

  static const WsCliHandlers handlers = { on_event, on_interrupted };
  Diagnose self = { 0 };
  WsCliSession *session = ws_cli_session_new(list, arguments, access, &handlers, &self);
  self.engine = ws_cli_session_get_engine(session);
  self.id = ws_cli_session_diagnose(session, site);
  while (self.finding == NULL)
    g_main_context_iteration(NULL, TRUE);
  ws_cli_session_free(session);

  WsExitStatus status = print_finding(self.finding, arguments->given[WS_OPTION_JSON]);
  ws_event_free(self.finding);
  return status;
}

const WsSubcommand ws_subcommand_diagnose = {
  .name = "diagnose",
  .usage = N_("FILE [--site NAME]"),
  .summary = N_("Look for a site that stays silent"),
  .details = N_("Tries the likely speeds and CIM IDs, by reads alone, and says what it found. It\n"
                "can take a minute or two, and changes neither the site nor the list. The exit\n"
                "status is 0 if the site was found, and 3 if not."),
  .min_operands = 1,
  .max_operands = 1,
  .options = WS_TAKES(SITE),
  .run = run,
};
