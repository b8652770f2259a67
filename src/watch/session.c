#include "watch/session.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "watch/gate.h"

#define FIRST_RETRY WS_SEC
#define LONGEST_RETRY (30 * WS_SEC)

/* Values that are older go stale even though no read has failed. Slower lines get longer. */
#define SHELF_LIFE (15 * WS_SEC)
#define SHELF_LIFE_BAUD 4800

typedef enum {
  PHASE_WAITING, /* for a turn on the link */
  PHASE_LOGGING_IN,
  PHASE_WATCHING,
  PHASE_LOGGING_OFF,
  PHASE_RELEASING,
  PHASE_RESTING, /* until the next attempt, or the end */
} Phase;

struct WsSession {
  const WsHost *host;
  WsLink *link;
  WsSite *site;
  WsConnection *connection;
  WsConnectFlags flags;
  WsSessionEndFunc ended;
  gpointer data;

  WsLinkUser user;
  WsGateway *gateway;
  WsPoller *poller;
  WsGate *gate;
  WsTimer *timer;
  WsTimer *close_timer; /* closing frees the devices, so it cannot be done in their callbacks */

  Phase phase;
  WsSiteState state; /* as last told */
  gboolean reached;  /* at least once */
  gboolean checking;
  gboolean closing;
  GError *failure; /* why this turn is ending, unless it is simply over */
  GTimeSpan retry;
};

static void
tell(WsSession *self, WsSiteState state, const char *message, const GError *error)
{
  self->state = state;
  WsEvent event = { WS_EVENT_SITE, .state = state, .message = (char *) message };
  ws_host_emit(self->host, self->site->name, &event, error);
}

static void
on_step(const char *message, gpointer data)
{
  WsSession *self = data;
  if (self->state == WS_SITE_CONNECTING)
    tell(self, WS_SITE_CONNECTING, message, NULL);
}

static gboolean
will_try_again(const WsSession *self)
{
  gboolean hopeless = ws_error_is(self->failure, WS_ERROR_PASSWORD) ||
                      ws_error_is(self->failure, WS_ERROR_WRONG_SITE);
  return !self->closing &&
         (self->reached || ((self->flags & WS_CONNECT_KEEP_TRYING) != 0 && !hopeless));
}

static void
fail(WsSession *self, const GError *error)
{
  if (self->failure != NULL)
    return;
  self->failure = g_error_copy(error);
  ws_gate_set_state(self->gate, WS_GATE_SHUT);
  ws_gate_abandon(self->gate, error->message);
  ws_poller_lose(self->poller, error->message);
  if (will_try_again(self))
    tell(self, WS_SITE_RECONNECTING, NULL, error);
}

static void
release(WsSession *self)
{
  self->phase = PHASE_RELEASING;
  ws_link_release(self->link, &self->user);
}

static void
end_turn(WsSession *self)
{
  ws_poller_pause(self->poller);
  self->checking = FALSE;
  self->phase = PHASE_LOGGING_OFF;
  if (!self->gateway->family->log_off(self->gateway))
    release(self);
}

static void
rest(WsSession *self)
{
  GTimeSpan pause = 0;
  if (self->failure != NULL && will_try_again(self))
    pause = self->retry = CLAMP(2 * self->retry, FIRST_RETRY, LONGEST_RETRY);
  self->phase = PHASE_RESTING;
  ws_timer_start(self->timer, pause);
}

static void
on_rested(gpointer data)
{
  WsSession *self = data;
  if (self->closing || (self->failure != NULL && !will_try_again(self))) {
    self->ended(self, self->closing ? NULL : self->failure, self->data);
    return;
  }
  g_clear_error(&self->failure);
  self->phase = PHASE_WAITING;
  ws_link_request(self->link, &self->user);
  if (ws_gate_is_busy(self->gate))
    ws_link_hurry(self->link, &self->user);
}

static void
on_granted(gpointer data)
{
  WsSession *self = data;
  self->phase = PHASE_LOGGING_IN;
  self->gateway->family->log_in(self->gateway);
}

static void create_gateway(WsSession *self);

static void
on_lost(const GError *error, gpointer data)
{
  WsSession *self = data;
  fail(self, error);
  self->checking = FALSE;
  self->gateway->family->free(self->gateway);
  create_gateway(self);
  rest(self);
}

static void
on_released(gpointer data)
{
  rest(data);
}

static void
discover(WsSession *self)
{
  GPtrArray *found = self->gateway->found;
  if (found == NULL)
    return;
  if ((self->flags & WS_CONNECT_ADOPT) != 0 && self->site->controllers->len == 0)
    ws_session_set_controllers(self, found);
  ws_host_emit(self->host, self->site->name, &(WsEvent){ WS_EVENT_DISCOVERY, .controllers = found },
               NULL);
}

static void
start_watching(WsSession *self)
{
  self->phase = PHASE_WATCHING;
  self->retry = 0;
  if (self->state != WS_SITE_CONNECTED)
    tell(self, WS_SITE_CONNECTED, self->gateway->remark, NULL);
  if (!self->reached)
    discover(self);
  self->reached = TRUE;
  ws_poller_resume(self->poller);
  ws_gate_set_state(self->gate, WS_GATE_OPEN);
}

static void
on_gateway_done(const GError *error, gpointer data)
{
  WsSession *self = data;
  self->checking = FALSE;
  if (self->phase == PHASE_LOGGING_OFF) {
    release(self);
  } else if (error != NULL) {
    fail(self, error);
    end_turn(self);
  } else if (self->phase == PHASE_LOGGING_IN) {
    start_watching(self);
  }
}

static void
create_gateway(WsSession *self)
{
  static const WsGatewayListener listener = { on_step, on_gateway_done };
  const WsFamily *family = ws_family_find(self->site->family);
  self->gateway = family->create(&(WsGateway){ family, self->site, self->connection,
                                               ws_link_get_queue(self->link), &listener, self });
}

static void
on_swept(gpointer data)
{
  WsSession *self = data;
  ws_host_emit(self->host, self->site->name, &(WsEvent){ WS_EVENT_SWEEP }, NULL);
  if (ws_link_is_wanted(self->link) && !ws_gate_is_busy(self->gate)) {
    ws_gate_set_state(self->gate, WS_GATE_HOLDING);
    end_turn(self);
  }
}

static void
on_doubted(gpointer data)
{
  WsSession *self = data;
  if (!self->checking)
    self->gateway->family->check(self->gateway);
  self->checking = TRUE;
}

static void
finish_closing(gpointer data)
{
  WsSession *self = data;
  if (ws_gate_is_busy(self->gate))
    return;
  ws_poller_lose(self->poller, _("The site is disconnected."));
  if (self->phase == PHASE_WAITING)
    release(self);
  else if (self->phase == PHASE_LOGGING_IN || self->phase == PHASE_WATCHING)
    end_turn(self);
  else if (self->phase == PHASE_RESTING)
    rest(self);
}

static void
on_commanded(const GError *error, gpointer data)
{
  WsSession *self = data;
  ws_gate_commanded(self->gate, error);
  if (self->closing)
    ws_timer_start(self->close_timer, 0);
}

WsSession *
ws_session_new(const WsHost *host, WsLink *link, const WsSite *site, const WsConnection *connection,
               WsConnectFlags flags, WsSessionEndFunc ended, gpointer data)
{
  static const WsLinkListener link_listener = { on_step, on_granted, on_lost, on_released };
  static const WsPollerListener poller_listener = { on_swept, on_doubted, on_commanded };
  guint baud = connection->settings.baud;

  WsSession *self = g_new(WsSession, 1);
  *self =
      (WsSession){ host,  link, ws_site_copy(site),         ws_connection_copy(connection), flags,
                   ended, data, .state = WS_SITE_CONNECTING };
  create_gateway(self);
  self->user = (WsLinkUser){ &link_listener, self, self->connection,
                             self->gateway->family->quiet_time(baud) };
  self->poller = ws_poller_new(host, self->site->name, ws_link_get_queue(link),
                               SHELF_LIFE * MAX(SHELF_LIFE_BAUD / baud, 1), &poller_listener, self);
  ws_poller_set_controllers(self->poller, self->site->controllers);
  self->gate = ws_gate_new(host, self->site, self->poller);
  self->timer = ws_timer_new(host->clock, on_rested, self);
  self->close_timer = ws_timer_new(host->clock, finish_closing, self);
  ws_link_request(link, &self->user);
  return self;
}

void
ws_session_free(WsSession *self)
{
  ws_timer_free(self->timer);
  ws_timer_free(self->close_timer);
  ws_gate_free(self->gate);
  ws_poller_free(self->poller);
  self->gateway->family->free(self->gateway);
  ws_site_free(self->site);
  ws_connection_free(self->connection);
  g_clear_error(&self->failure);
  g_free(self);
}

const char *
ws_session_get_name(const WsSession *self)
{
  return self->site->name;
}

void
ws_session_close(WsSession *self)
{
  self->closing = TRUE;
  ws_poller_pause(self->poller);
  ws_gate_set_state(self->gate, WS_GATE_SHUT);
  finish_closing(self);
}

static gboolean
keeps_all(const GPtrArray *before, const GPtrArray *after)
{
  for (guint i = 0; i < before->len; i++) {
    const WsController *old = before->pdata[i];
    const WsController *kept = ws_controllers_find(after, old->address);
    if (kept == NULL || !g_str_equal(kept->type, old->type))
      return FALSE;
  }
  return TRUE;
}

void
ws_session_set_controllers(WsSession *self, const GPtrArray *controllers)
{
  if (self->closing)
    return;
  if (!keeps_all(self->site->controllers, controllers))
    ws_gate_abandon(self->gate, _("The site’s controllers were changed meanwhile."));
  g_ptr_array_unref(self->site->controllers);
  self->site->controllers = ws_controllers_copy(controllers);
  ws_poller_set_controllers(self->poller, controllers);
}

void
ws_session_set_focus(WsSession *self, guint address)
{
  ws_poller_set_focus(self->poller, address);
}

void
ws_session_command(WsSession *self, guint id, const WsOrder *order, WsAccess access)
{
  ws_gate_submit(self->gate, id, order, access);
  if (ws_gate_is_busy(self->gate))
    ws_link_hurry(self->link, &self->user);
}
