#include "watch/answerer.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "model/text.h"

/* A modem that was switched off and on has forgotten its settings, and does not say so. */
#define CHECK_INTERVAL (15 * WS_SEC)
#define RETRY_INTERVAL (3 * WS_SEC)

typedef enum {
  PHASE_WAITING, /* for the link */
  PHASE_SETTING_UP,
  PHASE_LISTENING,
  PHASE_PICKING_UP,
  PHASE_RELEASING,
  PHASE_RESTING,
} Phase;

struct WsAnswerer {
  const WsHost *host;
  WsLink *link;
  const WsAnswererListener *listener;
  gpointer data;
  WsSiteList *list;

  WsLinkUser user;
  WsTimer *timer;
  Phase phase;
  WsAnswerState state; /* as last told */
  char *failure;       /* as last told */
  gboolean stopping;
  WsCallout *callout; /* while the phone rings */
};

static void
tell(WsAnswerer *self, WsAnswerState state, const GError *error)
{
  static const char *const messages[] = {
    [WS_ANSWER_STARTING] = N_("Setting up the modem"),
    [WS_ANSWER_LISTENING] = N_("Listening for callouts"),
    [WS_ANSWER_IN_CALL] = N_("Taking a call"),
    [WS_ANSWER_LINE_IN_USE] = N_("Not listening while the modem is in use"),
  };
  const char *failure = error != NULL ? error->message : NULL;
  if (self->stopping || (state == self->state && g_strcmp0(failure, self->failure) == 0))
    return;
  self->state = state;
  g_free(self->failure);
  self->failure = g_strdup(failure);
  WsEvent event = { WS_EVENT_ANSWER, .answer_state = state,
                    .message = error == NULL ? _(messages[state]) : NULL };
  ws_host_emit(self->host, NULL, &event, error);
}

static WsModem *
modem(const WsAnswerer *self)
{
  return ws_link_get_modem(self->link);
}

static void
note_caller(WsAnswerer *self)
{
  const char *number = modem(self) != NULL ? ws_modem_get_caller(modem(self)) : NULL;
  if (self->callout->caller_number == NULL)
    self->callout->caller_number = g_strdup(number);
}

static void
record(WsAnswerer *self, WsCalloutResult result, const char *problem)
{
  if (self->callout == NULL)
    return;
  note_caller(self);
  g_autoptr(WsCallout) callout = g_steal_pointer(&self->callout);
  callout->result = result;
  callout->problem = ws_text_printable(problem);
  ws_host_emit(self->host, NULL,
               &(WsEvent){ WS_EVENT_CALLOUT, .incoming = TRUE, .callout = callout }, NULL);
}

static void
release(WsAnswerer *self)
{
  self->phase = PHASE_RELEASING;
  ws_timer_stop(self->timer);
  ws_link_release(self->link, &self->user);
}

static void
on_lost(const GError *error, gpointer data)
{
  WsAnswerer *self = data;
  record(self, WS_CALLOUT_MISSED, error->message);
  tell(self, WS_ANSWER_FAILED, error);
  release(self);
}

static void
on_picked_up(const GError *error, gpointer data)
{
  WsAnswerer *self = data;
  if (error != NULL) {
    record(self, WS_CALLOUT_VOICE,
           _("The call was picked up, but no modem connected. It may have been a person, or a site "
             "on a bad line."));
    release(self);
    return;
  }
  note_caller(self);
  self->listener->answered(self->link, self->list, g_steal_pointer(&self->callout), self->data);
  self->phase = PHASE_WAITING;
  ws_link_request(self->link, &self->user);
}

static void
on_ring(WsAnswerer *self, guint rings)
{
  if (self->callout == NULL)
    self->callout = ws_callout_new(ws_clock_utc(self->host->clock));
  tell(self, WS_ANSWER_IN_CALL, NULL);
  if (rings < self->list->auto_answer.rings) {
    ws_timer_start(self->timer, WS_LONGEST_RING_GAP);
    return;
  }
  self->phase = PHASE_PICKING_UP;
  ws_timer_stop(self->timer);
  ws_modem_answer(modem(self), on_picked_up, self);
}

static void
on_stirred(gpointer data)
{
  WsAnswerer *self = data;
  if (self->phase != PHASE_LISTENING)
    return;
  guint rings = ws_modem_get_rings(modem(self));
  if (rings > 0) {
    on_ring(self, rings);
  } else if (self->callout == NULL && ws_link_is_wanted(self->link)) {
    tell(self, WS_ANSWER_LINE_IN_USE, NULL);
    release(self);
  }
}

static void
on_set_up(const GError *error, gpointer data)
{
  WsAnswerer *self = data;
  /* A modem that is there is worth listening to, whatever it made of the init string. */
  gboolean ringing = ws_modem_get_rings(modem(self)) > 0;
  if (error != NULL && !ringing && !ws_error_is(error, WS_ERROR_INVALID)) {
    on_lost(error, self);
    return;
  }
  self->phase = PHASE_LISTENING;
  ws_timer_start(self->timer, CHECK_INTERVAL);
  if (!ringing)
    tell(self, error == NULL ? WS_ANSWER_LISTENING : WS_ANSWER_FAILED, error);
  on_stirred(self);
}

static void
set_up(WsAnswerer *self, WsModemSetup setup)
{
  self->phase = PHASE_SETTING_UP;
  ws_modem_set_up(modem(self), self->user.connection->init, setup | WS_MODEM_FOR_ANSWERING,
                  on_set_up, self);
}

static void
on_granted(gpointer data)
{
  WsAnswerer *self = data;
  if (ws_modem_get_rings(modem(self)) > 0) {
    on_set_up(NULL, self);
    return;
  }
  if (self->state != WS_ANSWER_FAILED)
    tell(self, WS_ANSWER_STARTING, NULL);
  set_up(self, WS_MODEM_RESET);
}

static void
on_released(const GError *error, gpointer data)
{
  WsAnswerer *self = data;
  self->phase = PHASE_RESTING;
  if (error != NULL)
    tell(self, WS_ANSWER_FAILED, error);
  ws_timer_start(self->timer,
                 self->state == WS_ANSWER_FAILED && !self->stopping ? RETRY_INTERVAL : 0);
}

static void
on_timer(gpointer data)
{
  WsAnswerer *self = data;
  if (self->phase == PHASE_LISTENING) {
    record(self, WS_CALLOUT_MISSED, _("The ringing stopped before the call was picked up."));
    set_up(self, 0);
  } else if (self->stopping) {
    self->listener->stopped(self, self->data);
  } else {
    self->phase = PHASE_WAITING;
    if (self->state == WS_ANSWER_OFF || self->state == WS_ANSWER_IN_CALL)
      tell(self, ws_link_is_in_use(self->link) ? WS_ANSWER_LINE_IN_USE : WS_ANSWER_STARTING, NULL);
    ws_link_request(self->link, &self->user);
  }
}

static void
on_step(const char *message, gpointer data)
{
}

static void
set_list(WsAnswerer *self, const WsSiteList *list)
{
  g_clear_pointer(&self->list, ws_site_list_free);
  self->list = ws_site_list_copy(list);
  self->user.connection = ws_site_list_get_modem(self->list, NULL);
}

WsAnswerer *
ws_answerer_new(const WsHost *host, WsLink *link, const WsSiteList *list,
                const WsAnswererListener *listener, gpointer data)
{
  static const WsLinkListener link_listener = { on_step, on_granted, on_lost, on_released,
                                                on_stirred };
  WsAnswerer *self = g_new(WsAnswerer, 1);
  *self = (WsAnswerer){ host, link, listener, data, .phase = PHASE_RESTING };
  self->user = (WsLinkUser){ &link_listener, self, .answers = TRUE };
  self->timer = ws_timer_new(host->clock, on_timer, self);
  set_list(self, list);
  ws_timer_start(self->timer, 0);
  return self;
}

void
ws_answerer_free(WsAnswerer *self)
{
  g_clear_pointer(&self->callout, ws_callout_unref);
  ws_timer_free(self->timer);
  ws_site_list_free(self->list);
  g_free(self->failure);
  g_free(self);
}

gboolean
ws_answerer_update(WsAnswerer *self, const WsSiteList *list)
{
  const WsConnection *old = self->user.connection;
  const WsConnection *edited = ws_site_list_get_modem(list, NULL);
  if (!g_str_equal(old->port, edited->port) || !g_str_equal(old->init, edited->init) ||
      memcmp(&old->settings, &edited->settings, sizeof old->settings) != 0)
    return FALSE;
  set_list(self, list);
  return TRUE;
}

void
ws_answerer_stop(WsAnswerer *self)
{
  self->stopping = TRUE;
  record(self, WS_CALLOUT_MISSED, _("Answering was stopped while the phone rang."));
  if (self->phase == PHASE_RESTING)
    ws_timer_start(self->timer, 0);
  else if (self->phase != PHASE_RELEASING)
    release(self);
}
