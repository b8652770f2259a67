#include "cli/json-lines.h"
#include "cli/logon.h"
#include "cli/order-usage.h"
#include "cli/output.h"
#include "cli/session.h"
#include "cli/subcommand.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <unistd.h>

typedef enum {
  STEP_CONNECTING, /* until the controller's first reading */
  STEP_ORDERED,    /* the gate has the order, so only its answer may end the run */
  STEP_ASKING,
  STEP_OVER,
} Step;

typedef struct {
  const WsSite *site;
  WsOrder order;
  gboolean json;
  WsCliSession *session;

  Step step;
  gboolean interrupted;
  guint answer_source;
  WsExitStatus outcome;
  gboolean has_outcome;
} Command;

static void
finish(Command *self, const GError *error)
{
  if (self->answer_source != 0)
    ws_cli_write_aside("", "\n");
  g_clear_handle_id(&self->answer_source, g_source_remove);
  self->step = STEP_OVER;
  ws_cli_session_leave(self->session, self->site, error);
}

static void
place_order(Command *self)
{
  self->step = STEP_ORDERED;
  ws_engine_command(ws_cli_session_get_engine(self->session), &self->order);
}

/* Failures go to standard error, and so does an outcome that could not be written. */
static void
report(Command *self, gint64 time, const char *message, const GError *error)
{
  self->outcome = ws_exit_status_for(error);
  self->has_outcome = TRUE;
  finish(self, NULL);

  if (self->json) {
    json_object *object = ws_json_new_event(time, "command", self->site->name);
    ws_json_add_integer(object, "address", self->order.address);
    ws_json_add_text(object, "command", self->order.command);
    ws_json_add_text(object, "outcome", ws_outcome_id(ws_outcome_from_error(error)));
    ws_json_add_text(object, "message", message);
    ws_output_json(object);
  } else if (error == NULL) {
    ws_output_line("%s", message);
  }
  if (error != NULL || ws_output_is_closed())
    ws_cli_remark("%s", message);
}

static void
report_unconfirmed(Command *self, const char *message)
{
  g_autoptr(GError) error = g_error_new_literal(WS_ERROR, WS_ERROR_UNCONFIRMED, message);
  report(self, g_get_real_time(), message, error);
}

static gboolean
read_yes(int fd)
{
  char line[256] = "";
  if (read(fd, line, sizeof line - 1) <= 0)
    return FALSE;
  g_autofree char *answer = g_ascii_strdown(g_strstrip(line), -1);
  /* Translators: in lower case. “y” and “yes” work in every language. */
  return g_str_equal(answer, "y") || g_str_equal(answer, "yes") || g_str_equal(answer, _("yes"));
}

static gboolean
on_answer(int fd, GIOCondition condition, gpointer data)
{
  Command *self = data;
  self->answer_source = 0;
  self->order.confirmed = read_yes(fd);
  if (self->order.confirmed)
    place_order(self);
  else
    report_unconfirmed(self, _("The command was not confirmed, so nothing was sent."));
  return G_SOURCE_REMOVE;
}

static void
ask(Command *self, const char *question)
{
  if (self->interrupted || !isatty(STDIN_FILENO)) {
    g_autofree char *message =
        g_strdup_printf(_("Nothing was sent. Add --yes to confirm this: %s"), question);
    report_unconfirmed(self, message);
    return;
  }
  self->step = STEP_ASKING;
  ws_cli_write_aside(question, "\n");
  ws_cli_write_aside(_("Send the command? [y/N]"), " ");
  self->answer_source = g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP, on_answer, self);
}

static void
check_discovery(Command *self, const GPtrArray *discovered)
{
  g_autoptr(GError) error = NULL;
  if (self->site->controllers->len == 0 &&
      !ws_cli_check_order(&self->order, self->site, discovered, &error))
    finish(self, error);
}

static void
follow_state(Command *self, const WsEvent *event)
{
  if (self->step == STEP_ORDERED)
    return;
  if (event->state == WS_SITE_IDLE) {
    finish(self, NULL);
  } else if (event->state == WS_SITE_RECONNECTING) {
    finish(self, event->error);
    ws_cli_remark("%s", _("The command was not sent."));
  }
}

static void
on_event(const WsEvent *event, gpointer data)
{
  Command *self = data;
  if (event->kind == WS_EVENT_SITE)
    follow_state(self, event);
  else if (event->kind == WS_EVENT_DISCOVERY)
    check_discovery(self, event->controllers);
  else if (event->kind == WS_EVENT_COMMAND && ws_error_is(event->error, WS_ERROR_UNCONFIRMED))
    ask(self, event->message);
  else if (event->kind == WS_EVENT_COMMAND)
    report(self, event->time, event->message, event->error);
  else if (event->kind == WS_EVENT_READING && self->step == STEP_CONNECTING &&
           event->reading->address == self->order.address)
    place_order(self);
}

static void
on_interrupted(gpointer data)
{
  Command *self = data;
  self->interrupted = TRUE;
  if (self->step == STEP_ORDERED) {
    ws_cli_remark("%s", _("The command is under way and cannot be recalled. Waiting for its "
                          "outcome."));
    return;
  }
  g_autoptr(GError) error =
      g_error_new(WS_ERROR, WS_ERROR_CANCELLED, _("Interrupted. The command was not sent."));
  finish(self, error);
}

static WsExitStatus
carry_out(Command *self, const WsSiteList *list, const WsArguments *arguments)
{
  /* Whether the level is enough is for the gate to say. */
  g_autoptr(GError) error = NULL;
  WsAccess access = WS_ACCESS_READ_ONLY;
  if (!ws_cli_log_on(WS_ACCESS_READ_WRITE, &access, &error))
    return ws_cli_fail(error);

  static const WsCliHandlers handlers = { on_event, on_interrupted };
  g_autoptr(WsCliSession) session = ws_cli_session_new(list, arguments, access, &handlers, self);
  self->session = session;
  ws_cli_session_connect(session, self->site, WS_CONNECT_DEFAULT);
  ws_engine_set_focus(ws_cli_session_get_engine(session), self->site->name, self->order.address);

  /* The answer to an order can come after the site's last event. */
  WsExitStatus status = ws_cli_session_run(session);
  while (self->step == STEP_ORDERED)
    g_main_context_iteration(NULL, TRUE);
  g_clear_handle_id(&self->answer_source, g_source_remove);
  if (self->has_outcome)
    return self->outcome;
  if (status != WS_EXIT_DONE)
    return status;

  /* An idle call has hung itself up. */
  ws_cli_remark("%s", _("The command was not sent."));
  return WS_EXIT_NOT_REACHED;
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  if (!arguments->given[WS_OPTION_ADDRESS]) {
    ws_cli_remark("%s", _("Say which controller the command is for, with --address N."));
    return WS_EXIT_USAGE;
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = ws_site_list_load(operands[0], &error);
  const WsSite *site = list != NULL ? ws_cli_choose_site(list, arguments, &error) : NULL;
  if (site == NULL)
    return ws_cli_fail(error);

  Command self = {
    .site = site,
    .order = { site->name, arguments->number[WS_OPTION_ADDRESS], operands[1], operands[2],
               arguments->given[WS_OPTION_YES] },
    .json = arguments->given[WS_OPTION_JSON],
  };
  const GPtrArray *listed = site->controllers->len > 0 ? site->controllers : NULL;
  if (!ws_cli_check_order(&self.order, site, listed, &error))
    return ws_cli_fail(error);
  return carry_out(&self, list, arguments);
}

const WsSubcommand ws_subcommand_command = {
  .name = "command",
  .usage = N_("FILE [--site NAME] --address N [--yes] COMMAND [VALUE]"),
  .summary = N_("Send one command to a controller"),
  .details =
      N_("Sends one command, such as mode.auto, and reports its outcome. A command that can\n"
         "start or stop an engine or move a load is sent only with --yes, or after asking\n"
         "on a terminal. A wrong COMMAND lists the right ones.\n\n"
         "Exit status 5 means that the command went out and its outcome is unknown: read\n"
         "the controller before you send it again."),
  .min_operands = 2,
  .max_operands = 3,
  .options = WS_TAKES(SITE) | WS_TAKES(ADDRESS) | WS_TAKES(YES),
  .run = run,
};
