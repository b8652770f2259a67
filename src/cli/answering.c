#include "cli/answering.h"

#include "cli/output.h"

enum {
  /* A CIM takes the login for success and does not call again, so it gets time to be read. */
  GRACE_SECONDS = 5,
};

struct WsAnswering {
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
};

static gboolean
has_had_enough(const WsAnswering *self)
{
  return self->calls_wanted > 0 && self->calls >= self->calls_wanted;
}

static void
hang_up_if_leaving(WsAnswering *self)
{
  if (self->stopping && self->caller != NULL && (!self->call_untold || self->grace_over)) {
    self->hang_up_at = g_get_monotonic_time();
    ws_engine_disconnect(self->engine, self->caller);
  }
}

static gboolean
on_grace_over(gpointer data)
{
  WsAnswering *self = data;
  self->grace_source = 0;
  self->grace_over = TRUE;
  hang_up_if_leaving(self);
  return G_SOURCE_REMOVE;
}

void
ws_answering_stop(WsAnswering *self)
{
  if (self->stopping)
    return;
  self->stopping = TRUE;
  self->grace_source = g_timeout_add(GRACE_SECONDS * 1000, on_grace_over, self);
  ws_engine_answer(self->engine, NULL, WS_ANSWER_DEFAULT);
  hang_up_if_leaving(self);
}

static void
follow_modem(WsAnswering *self, const WsEvent *event)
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
    ws_answering_stop(self);
  }
}

static void
follow_caller(WsAnswering *self, const WsEvent *event)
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
is_news(const WsAnswering *self, const WsReading *reading)
{
  return ws_reading_is_live(reading) || self->hang_up_at == 0 ||
         g_get_monotonic_time() < self->hang_up_at;
}

static void
take_callout(WsAnswering *self, const WsEvent *event)
{
  ws_watch_log_callout(self->log, event->callout);
  self->calls++;
  self->call_untold = FALSE;
  hang_up_if_leaving(self);
}

void
ws_answering_follow(WsAnswering *self, const WsEvent *event)
{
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
    ws_answering_stop(self);
}

WsAnswering *
ws_answering_new(WsCliSession *session, WsWatchLog *log, guint calls, gboolean keep_trying)
{
  WsAnswering *self = g_new(WsAnswering, 1);
  *self = (WsAnswering){ calls, keep_trying, ws_cli_session_get_engine(session), log };
  ws_cli_session_answer(session);
  return self;
}

void
ws_answering_free(WsAnswering *self)
{
  g_clear_handle_id(&self->grace_source, g_source_remove);
  g_free(self);
}

gboolean
ws_answering_is_over(const WsAnswering *self)
{
  return self->stopped && !self->call_untold && self->caller == NULL;
}

guint
ws_answering_count_calls(const WsAnswering *self)
{
  return self->calls;
}

WsExitStatus
ws_answering_get_status(const WsAnswering *self)
{
  return self->status;
}
