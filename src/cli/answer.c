#include "cli/answering.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "cli/subcommand.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <unistd.h>

typedef struct {
  guint calls_wanted; /* 0 for no end */
  WsAnswering *answering;
  guint reader_source;
} Answer;

static void
on_event(const WsEvent *event, gpointer data)
{
  ws_answering_follow(((Answer *) data)->answering, event);
}

static void
on_interrupted(gpointer data)
{
  ws_answering_stop(((Answer *) data)->answering);
}

/* Between calls nothing is written, so a failed write would tell us only by losing a callout. */
static gboolean
on_reader_gone(int fd, GIOCondition condition, gpointer data)
{
  Answer *self = data;
  self->reader_source = 0;
  self->calls_wanted = 0;
  ws_answering_stop(self->answering);
  return G_SOURCE_REMOVE;
}

static WsExitStatus
answer(const WsSiteList *list, const WsArguments *arguments, WsAccess access)
{
  static const WsCliHandlers handlers = { on_event, on_interrupted, .stays = TRUE };
  Answer self = { arguments->number[WS_OPTION_CALLS] };
  WsWatchLog *log = ws_watch_log_new(arguments->given[WS_OPTION_JSON]);
  for (guint i = 0; i < list->sites->len; i++)
    ws_watch_log_expect_site(log, ((const WsSite *) list->sites->pdata[i])->name);
  WsCliSession *session = ws_cli_session_new(list, arguments, access, &handlers, &self);
  self.reader_source = g_unix_fd_add(STDOUT_FILENO, G_IO_ERR | G_IO_HUP, on_reader_gone, &self);

  self.answering =
      ws_answering_new(session, log, self.calls_wanted, arguments->given[WS_OPTION_KEEP_TRYING]);
  while (!ws_answering_is_over(self.answering))
    g_main_context_iteration(NULL, TRUE);
  WsExitStatus status = ws_answering_get_status(self.answering);
  guint calls = ws_answering_count_calls(self.answering);

  g_clear_handle_id(&self.reader_source, g_source_remove);
  ws_answering_free(self.answering);
  ws_cli_session_free(session);
  ws_watch_log_free(log);
  if (status != WS_EXIT_DONE || calls >= self.calls_wanted || ws_output_is_closed())
    return status;
  ws_cli_remark("%s", _("Interrupted before the last call."));
  return WS_EXIT_FAILED;
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list = ws_site_list_load(operands[0], &error);
  WsAccess access = WS_ACCESS_READ_ONLY;
  if (list == NULL || ws_site_list_get_modem(list, &error) == NULL ||
      !ws_cli_log_on(WS_ACCESS_READ_ONLY, &access, &error))
    return ws_cli_fail(error);

  /* The list's hold time is for an operator to look, and would keep the next caller waiting. */
  list->auto_answer.hold_seconds = arguments->number[WS_OPTION_HOLD];
  return answer(list, arguments, access);
}

const WsSubcommand ws_subcommand_answer = {
  .name = "answer",
  .usage = N_("FILE [--calls N] [--hold SECONDS] [--keep-trying]"),
  .summary = N_("Wait for callouts"),
  .details = N_("Answers the list’s modem until it is interrupted. It reads each site that calls,\n"
                "prints what is wrong, adds the call to the log file, and hangs up. Once it has\n"
                "been listening, it keeps trying a modem that fails."),
  .min_operands = 1,
  .max_operands = 1,
  .options = WS_TAKES(CALLS) | WS_TAKES(HOLD) | WS_TAKES(KEEP_TRYING),
  .run = run,
};
