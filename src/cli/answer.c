#include "cli/logon.h"
#include "cli/output.h"
#include "cli/session.h"
#include "cli/subcommand.h"
#include "cli/watch-log.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <unistd.h>

enum {
  /* A CIM takes the login for success and does not call again, so a signal allows time to read it.
   */
  GRACE_SECONDS = 5,
};

typedef struct {
  guint calls_wanted; /* 0 for no end */
  gboolean rides_out_failures;
  WsEngine *engine;
  WsWatchLog *log;
  WsExitStatus status;

  WsAnswerState state;
  guint calls;
  gboolean call_untold; /* the phone has rung, and its callout is still to come */
  char *caller;         /* the site on the line, until its last event */
  gint64 hang_up_at;

  gboolean stopping;
  gboolean stopped;
  gboolean grace_over;
  guint grace_source;
  guint reader_source;
} Answer;

static gboolean
has_had_enough(const Answer *self)
{
  return self->calls_wanted > 0 && self->calls >= self->calls_wanted;
}

static void
hang_up_if_leaving(Answer *self)
{
  if (self->stopping && self->caller != NULL && (!self->call_untold || self->grace_over)) {
    self->hang_up_at = g_get_monotonic_time();
    ws_engine_disconnect(self->engine, self->caller);
  }
}

static gboolean
on_grace_over(gpointer data)
{
  Answer *self = data;
  self->grace_source = 0;
  self->grace_over = TRUE;
  hang_up_if_leaving(self);
  return G_SOURCE_REMOVE;
}

static void
stop(Answer *self)
{
  if (self->stopping)
    return;
  self->stopping = TRUE;
  self->grace_source = g_timeout_add(GRACE_SECONDS * 1000, on_grace_over, self);
  ws_engine_answer(self->engine, NULL, WS_ANSWER_DEFAULT);
  hang_up_if_leaving(self);
}

static void
follow_modem(Answer *self, const WsEvent *event)
{
  self->state = event->answer_state;
  if (self->state == WS_ANSWER_OFF) {
    self->stopped = TRUE;
  } else if (self->state == WS_ANSWER_IN_CALL) {
    self->call_untold = self->rides_out_failures = TRUE;
  } else if (self->state == WS_ANSWER_LISTENING && !has_had_enough(self)) {
    self->rides_out_failures = TRUE;
    ws_watch_log_event(self->log, event, "listening", event->message);
  } else if (self->state == WS_ANSWER_FAILED && self->rides_out_failures) {
    ws_watch_log_event(self->log, event, "listening-failed", event->message);
    ws_cli_remark("%s", event->message);
  } else if (self->state == WS_ANSWER_FAILED && !self->stopping) {
    self->status = ws_cli_fail(event->error);
    stop(self);
  }
}

static void
follow_caller(Answer *self, const WsEvent *event)
{
  if (event->state == WS_SITE_IDLE) {
    g_clear_pointer(&self->caller, g_free);
    self->hang_up_at = 0;
  } else if (self->caller == NULL) {
    self->caller = g_strdup(event->site);
    self->call_untold = TRUE;
    hang_up_if_leaving(self);
  }
  if (event->error != NULL || (event->state == WS_SITE_CONNECTED && event->message != NULL))
    ws_cli_remark("%s", event->message);
}

/* Hanging up makes every controller offline, which says nothing about the site. */
static gboolean
is_news(const Answer *self, const WsReading *reading)
{
  return ws_reading_is_live(reading) || self->hang_up_at == 0 ||
         g_get_monotonic_time() < self->hang_up_at;
}

static void
take_callout(Answer *self, const WsEvent *event)
{
  ws_watch_log_callout(self->log, event->callout);
  self->calls++;
  self->call_untold = FALSE;
  hang_up_if_leaving(self);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  Answer *self = data;
  if (event->kind == WS_EVENT_ANSWER)
    follow_modem(self, event);
  else if (event->kind == WS_EVENT_SITE)
    follow_caller(self, event);
  else if (event->kind == WS_EVENT_COUNTDOWN && event->hang_up_at != 0 && !self->stopping)
    self->hang_up_at = event->hang_up_at;
  else if (event->kind == WS_EVENT_READING && is_news(self, event->reading))
    ws_watch_log_reading(self->log, event);
  else if (event->kind == WS_EVENT_CALLOUT)
    take_callout(self, event);

  if (ws_output_is_closed() || (has_had_enough(self) && self->state != WS_ANSWER_IN_CALL))
    stop(self);
}

static void
on_interrupted(gpointer data)
{
  stop(data);
}

/* Between calls nothing is written, so a failed write would tell us only by losing a callout. */
static gboolean
on_reader_gone(int fd, GIOCondition condition, gpointer data)
{
  Answer *self = data;
  self->reader_source = 0;
  self->calls_wanted = 0;
  stop(self);
  return G_SOURCE_REMOVE;
}

static WsExitStatus
answer(const WsSiteList *list, const WsArguments *arguments, WsAccess access)
{
  static const WsCliHandlers handlers = { on_event, on_interrupted };
  Answer self = {
    .calls_wanted = arguments->number[WS_OPTION_CALLS],
    .rides_out_failures = arguments->given[WS_OPTION_KEEP_TRYING],
    .log = ws_watch_log_new(arguments->given[WS_OPTION_JSON]),
  };
  for (guint i = 0; i < list->sites->len; i++)
    ws_watch_log_expect_site(self.log, ((const WsSite *) list->sites->pdata[i])->name);
  WsCliSession *session = ws_cli_session_new(list, arguments, access, &handlers, &self);
  self.engine = ws_cli_session_get_engine(session);
  self.reader_source = g_unix_fd_add(STDOUT_FILENO, G_IO_ERR | G_IO_HUP, on_reader_gone, &self);

  ws_cli_session_answer(session);
  while (!self.stopped || self.call_untold || self.caller != NULL)
    g_main_context_iteration(NULL, TRUE);

  g_clear_handle_id(&self.reader_source, g_source_remove);
  g_clear_handle_id(&self.grace_source, g_source_remove);
  ws_cli_session_free(session);
  ws_watch_log_free(self.log);
  if (self.status != WS_EXIT_DONE || self.calls >= self.calls_wanted || ws_output_is_closed())
    return self.status;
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
