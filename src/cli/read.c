#include "cli/json-lines.h"
#include "cli/output.h"
#include "cli/reading-text.h"
#include "cli/session.h"
#include "cli/subcommand.h"

#include <glib/gi18n.h>

typedef struct {
  const WsSite *site;
  gboolean json;
  WsCliSession *session;
  WsReading *readings[WS_MAX_ADDRESS + 1]; /* the latest, by address */
} Read;

static void
print_readings(const Read *self)
{
  const char *gap = "";
  for (guint address = 0; address <= WS_MAX_ADDRESS; address++) {
    const WsReading *reading = self->readings[address];
    if (reading != NULL && self->json) {
      ws_output_json(ws_json_new_reading(self->site->name, reading));
    } else if (reading != NULL) {
      ws_output_text(gap);
      ws_cli_print_reading(self->site, reading);
      gap = "\n";
    }
  }
}

static void
on_event(const WsEvent *event, gpointer data)
{
  Read *self = data;
  if (event->kind == WS_EVENT_READING) {
    WsReading **slot = &self->readings[event->reading->address];
    g_clear_pointer(slot, ws_reading_unref);
    *slot = ws_reading_ref(event->reading);
  } else if (event->kind == WS_EVENT_SWEEP || ws_cli_site_is_empty(self->site, event)) {
    ws_cli_session_leave(self->session, self->site, NULL);
    print_readings(self);
  } else if (event->kind == WS_EVENT_SITE && event->state == WS_SITE_RECONNECTING) {
    ws_cli_session_leave(self->session, self->site, event->error);
  }
}

static void
on_interrupted(gpointer data)
{
  Read *self = data;
  g_autoptr(GError) error = g_error_new(WS_ERROR, WS_ERROR_CANCELLED,
                                        _("Interrupted before %s was read."), self->site->name);
  ws_cli_session_leave(self->session, self->site, error);
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = ws_site_list_load(operands[0], &error);
  const WsSite *site = list != NULL ? ws_cli_choose_site(list, arguments, &error) : NULL;
  if (site == NULL)
    return ws_cli_fail(error);

  static const WsCliHandlers handlers = { on_event, on_interrupted };
  Read self = { site, arguments->given[WS_OPTION_JSON] };
  self.session = ws_cli_session_new(list, arguments, &handlers, &self);
  ws_cli_session_connect(self.session, site, WS_CONNECT_DEFAULT);
  WsExitStatus status = ws_cli_session_run(self.session);

  ws_cli_session_free(self.session);
  for (guint address = 0; address <= WS_MAX_ADDRESS; address++)
    g_clear_pointer(&self.readings[address], ws_reading_unref);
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
