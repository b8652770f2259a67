#include "watch/session.h"

#include <glib/gi18n.h>

#include "line/hayes.h"
#include "model/error.h"
#include "watch/countdown.h"
#include "watch/gate.h"
#include "watch/retry.h"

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
  WsSessionEndFunc ended;
  gpointer data;
  WsConnectFlags flags;
  gboolean incoming;

  WsLinkUser user;
  WsGateway *gateway;
  WsPoller *poller;
  WsGate *gate;
  WsTimer *timer;
  WsTimer *close_timer; /* closing frees the devices, so it cannot be done in their callbacks */

  Phase phase;
  WsSiteState state; /* as last told */

  gboolean checking;
  gboolean closing;
  GError *failure; /* why this turn is ending, unless it is simply over */
  WsRetry retry;
  gint64 round_began;
  gboolean round_done;

  WsCountdown *countdown;
  char *farewell; /* why it hung up by itself */
  GError *hang_up_error;
};

static gboolean
is_by_modem(const WsSession *self)
{
  return self->connection->method == WS_METHOD_MODEM;
}

gboolean
ws_session_is_in_rounds(const WsSession *self)
{
  return self->user.patient;
}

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
  if (self->retry.failures == 0 && self->state != WS_SITE_CONNECTED)
    self->round_began = ws_clock_now(self->host->clock);
  if (self->state == WS_SITE_CONNECTING || self->state == WS_SITE_RESTING)
    tell(self, WS_SITE_CONNECTING, message, NULL);
}

static void
restart_idle_time(WsSession *self)
{
  if (!self->closing && self->state == WS_SITE_CONNECTED)
    ws_countdown_restart_idle_time(self->countdown);
}

static void
on_time_up(const char *reason, gpointer data)
{
  WsSession *self = data;
  self->farewell = g_strdup(reason);
  ws_session_close(self);
}

static gboolean
will_try_again(const WsSession *self)
{
  return !self->closing && !self->incoming && ws_retry_is_wanted(&self->retry, self->failure);
}

static void
tell_retry(WsSession *self)
{
  if (ws_retry_is_standing(&self->retry)) {
    tell(self, WS_SITE_RECONNECTING, NULL, self->failure);
    return;
  }
  g_autofree char *step =
      ws_error_is(self->failure, WS_ERROR_PORT_BUSY)
          ? g_strdup(_("The port is busy. Trying again."))
          : g_strdup_printf(_("%s Dialling again (%u of %u)."), self->failure->message,
                            self->retry.failures, self->connection->redials);
  tell(self, WS_SITE_CONNECTING, step, NULL);
}

/* Events up to here have used the old name. */
static void
adopt_update(WsSession *self)
{
  g_autoptr(WsSite) updated = g_steal_pointer(&self->gateway->updated);
  if (updated == NULL)
    return;
  g_free(self->site->name);
  g_free(self->site->password);
  self->site->name = g_steal_pointer(&updated->name);
  self->site->password = g_steal_pointer(&updated->password);
  self->site->cim_id = updated->cim_id;
}

/* Whoever asked for a first connection sees it fail, and a round has its redials. */
static void
tell_loss(WsSession *self)
{
  gboolean alarming =
      ws_session_is_in_rounds(self) ? !will_try_again(self) : ws_retry_is_standing(&self->retry);
  if (!self->closing)
    ws_host_emit(self->host, self->site->name,
                 &(WsEvent){ WS_EVENT_LOST, .announce = alarming && !self->incoming },
                 self->failure);
}

static void
fail(WsSession *self, const GError *error)
{
  if (self->failure != NULL)
    return;
  self->failure = g_error_copy(error);
  self->retry.failures++;
  ws_gate_set_state(self->gate, WS_GATE_SHUT);
  ws_gate_abandon(self->gate, error->message);
  adopt_update(self);
  tell_loss(self);
  ws_poller_lose(self->poller, error->message);
  ws_countdown_stop(self->countdown);
  if (will_try_again(self))
    tell_retry(self);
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
await_next_round(WsSession *self)
{
  WsEvent event = { WS_EVENT_SITE, .state = WS_SITE_RESTING,
                    .call_at = self->round_began + self->connection->round_seconds * WS_SEC };
  self->state = WS_SITE_RESTING;
  ws_host_emit(self->host, self->site->name, &event,
               self->failure != NULL ? self->failure : self->hang_up_error);
  g_clear_error(&self->failure);
  ws_retry_reset(&self->retry);
  self->round_done = FALSE;
  self->phase = PHASE_RESTING;
  ws_timer_start_at(self->timer, event.call_at);
}

static void
rest(WsSession *self)
{
  if (ws_session_is_in_rounds(self) && !self->closing &&
      (self->round_done || (self->failure != NULL && !will_try_again(self)))) {
    await_next_round(self);
    return;
  }
  gboolean again = self->failure != NULL && will_try_again(self);
  self->phase = PHASE_RESTING;
  ws_timer_start(self->timer, again ? ws_retry_next_pause(&self->retry) : 0);
}

/* Why it failed decides what to do next, but an open call costs money, so both are told. */
static void
tell_end(WsSession *self)
{
  const GError *failure = self->closing ? NULL : self->failure;
  if (failure == NULL || self->hang_up_error == NULL) {
    tell(self, WS_SITE_IDLE, self->farewell, failure != NULL ? failure : self->hang_up_error);
    return;
  }
  g_autoptr(GError) both = g_error_new(failure->domain, failure->code, "%s %s", failure->message,
                                       self->hang_up_error->message);
  tell(self, WS_SITE_IDLE, NULL, both);
}

static void
on_rested(gpointer data)
{
  WsSession *self = data;
  if (self->closing || (self->failure != NULL && !will_try_again(self))) {
    tell_end(self);
    self->ended(self, self->data);
    return;
  }
  g_clear_error(&self->failure);
  g_clear_error(&self->hang_up_error);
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

static void
on_lost(const GError *error, gpointer data)
{
  WsSession *self = data;
  fail(self, error);
  self->checking = FALSE;
  self->gateway->family->forget(self->gateway);
  release(self);
}

static void
on_released(const GError *error, gpointer data)
{
  WsSession *self = data;
  if (error != NULL)
    self->hang_up_error = g_error_copy(error);
  rest(self);
}

/* A caller may be reporting a controller that the list lacks, or has with the wrong type. */
static void
add_found(WsSession *self, const GPtrArray *found)
{
  g_autoptr(GPtrArray) all = ws_controllers_copy(self->site->controllers);
  for (guint i = 0; i < found->len; i++) {
    const WsController *controller = found->pdata[i];
    WsController *known = ws_controllers_find(all, controller->address);
    if (known != NULL && !g_str_equal(known->type, controller->type))
      g_ptr_array_remove(all, g_steal_pointer(&known));
    if (known == NULL)
      g_ptr_array_add(all, ws_controller_copy(controller));
  }
  ws_session_set_controllers(self, all);
}

static void
discover(WsSession *self)
{
  GPtrArray *found = self->gateway->found;
  if (found == NULL)
    return;
  if (self->incoming ||
      ((self->flags & WS_CONNECT_ADOPT) != 0 && self->site->controllers->len == 0))
    add_found(self, found);
  ws_host_emit(self->host, self->site->name, &(WsEvent){ WS_EVENT_DISCOVERY, .controllers = found },
               NULL);
}

static void
start_watching(WsSession *self)
{
  self->phase = PHASE_WATCHING;
  ws_retry_reset(&self->retry);
  if (self->state != WS_SITE_CONNECTED) {
    tell(self, WS_SITE_CONNECTED, self->gateway->remark, NULL);
    restart_idle_time(self);
  }
  if (!self->retry.reached)
    discover(self);
  self->retry.reached = TRUE;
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
on_swept(gpointer data)
{
  WsSession *self = data;
  ws_host_emit(self->host, self->site->name, &(WsEvent){ WS_EVENT_SWEEP }, NULL);
  gboolean rounds = ws_session_is_in_rounds(self);
  if (!(rounds || ws_link_is_wanted(self->link)) || ws_gate_is_busy(self->gate))
    return;
  if (self->incoming) {
    ws_session_close(self);
  } else if (rounds) {
    self->round_done = TRUE;
    ws_gate_set_state(self->gate, WS_GATE_SHUT);
    ws_poller_leave(self->poller, _("The site is not connected between two rounds."));
    ws_countdown_stop(self->countdown);
    end_turn(self);
  } else {
    ws_gate_set_state(self->gate, WS_GATE_HOLDING);
    end_turn(self);
  }
}

static void
on_doubted(gpointer data)
{
  WsSession *self = data;
  if (self->checking || ws_gate_is_configuring(self->gate))
    return;
  self->checking = TRUE;
  self->gateway->family->check(self->gateway);
}

static void
finish_closing(gpointer data)
{
  WsSession *self = data;
  if (ws_gate_is_busy(self->gate))
    return;
  ws_poller_leave(self->poller, _("The site is disconnected."));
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
  adopt_update(self);
  if (self->closing)
    ws_timer_start(self->close_timer, 0);
}

static char *
number_to_dial(const WsSite *site, const WsConnection *connection, GError **error)
{
  if (connection->method != WS_METHOD_MODEM)
    return g_strdup("");
  char *number = ws_hayes_dial_string(site->phone, error);
  if (number == NULL)
    g_prefix_error(error, _("%s cannot be dialled. "), site->name);
  return number;
}

gboolean
ws_session_check(const WsSite *site, const WsConnection *connection, GError **error)
{
  if (ws_family_find(site->family, connection) == NULL) {
    g_set_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
                _("%s is of the family “%s”, for which this release has no driver."), site->name,
                site->family);
    return FALSE;
  }
  if (connection->bypass && site->controllers->len > 1) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s has more than one controller, but a bypass reaches only one. Remove the "
                  "others, or connect through the CIM."),
                site->name);
    return FALSE;
  }
  g_autofree char *number = number_to_dial(site, connection, error);
  return number != NULL && ws_link_check(connection, error);
}

WsSession *
ws_session_new(const WsHost *host, WsLink *link, const WsSite *site, const WsConnection *connection,
               WsSessionEndFunc ended, gpointer data)
{
  static const WsLinkListener link_listener = { on_step, on_granted, on_lost, on_released };
  static const WsGatewayListener gateway_listener = { on_step, on_gateway_done, on_commanded };
  static const WsPollerListener poller_listener = { on_swept, on_doubted, on_commanded };
  const WsFamily *family = ws_family_find(site->family, connection);
  WsQueue *queue = ws_link_get_queue(link);
  guint baud = ws_connection_get_port_settings(connection).baud;

  WsSession *self = g_new(WsSession, 1);
  *self = (WsSession){ host,  link, ws_site_copy(site),         ws_connection_copy(connection),
                       ended, data, .state = WS_SITE_CONNECTING };
  self->retry.connection = self->connection;
  self->user = (WsLinkUser){ &link_listener, self, self->connection, family->quiet_time(baud) };
  self->gateway = family->create(
      &(WsGateway){ family, self->site, self->connection, queue, &gateway_listener, self });
  self->poller = ws_poller_new(host, self->site, queue, SHELF_LIFE * MAX(SHELF_LIFE_BAUD / baud, 1),
                               &poller_listener, self);
  ws_poller_set_controllers(self->poller, self->site->controllers);
  self->gate = ws_gate_new(host, self->site, self->poller, self->gateway);
  self->timer = ws_timer_new(host->clock, on_rested, self);
  self->close_timer = ws_timer_new(host->clock, finish_closing, self);
  GTimeSpan idle_limit = is_by_modem(self) ? connection->idle_seconds * WS_SEC : 0;
  self->countdown = ws_countdown_new(host, self->site, idle_limit, on_time_up, self);
  return self;
}

void
ws_session_free(WsSession *self)
{
  ws_timer_free(self->timer);
  ws_timer_free(self->close_timer);
  ws_countdown_free(self->countdown);
  ws_gate_free(self->gate);
  ws_poller_free(self->poller);
  self->gateway->family->free(self->gateway);
  ws_site_free(self->site);
  ws_connection_free(self->connection);
  g_clear_error(&self->failure);
  g_clear_error(&self->hang_up_error);
  g_free(self->user.number);
  g_free(self->farewell);
  g_free(self);
}

void
ws_session_set_flags(WsSession *self, WsConnectFlags flags)
{
  self->flags = flags;
  self->user.patient = (flags & WS_CONNECT_ROUNDS) != 0 && is_by_modem(self) &&
                       self->connection->round_seconds > 0 && !self->incoming;
  self->retry.in_rounds = self->user.patient;
  self->retry.keep_trying = (flags & WS_CONNECT_KEEP_TRYING) != 0;
  if (self->user.patient || self->closing)
    return;
  if (self->round_done)
    self->state = WS_SITE_RESTING; /* so that the new call is told as one */
  self->round_done = FALSE;
  if (self->phase == PHASE_RESTING && (self->failure == NULL || will_try_again(self)))
    ws_timer_start(self->timer, 0);
  ws_link_hurry(self->link, &self->user);
}

void
ws_session_call(WsSession *self, WsConnectFlags flags)
{
  ws_session_set_flags(self, flags);
  self->user.number = number_to_dial(self->site, self->connection, NULL);
  ws_link_request(self->link, &self->user);
}

void
ws_session_take_call(WsSession *self)
{
  self->incoming = TRUE;
  ws_countdown_set_held(self->countdown, TRUE);
  ws_link_pass(self->link, &self->user);
  on_granted(self);
}

const WsSite *
ws_session_get_site(const WsSession *self)
{
  return self->site;
}

const WsGateway *
ws_session_get_gateway(const WsSession *self)
{
  return self->gateway;
}

gboolean
ws_session_is_ending(const WsSession *self)
{
  return self->closing ||
         (self->failure != NULL && !will_try_again(self) && !ws_session_is_in_rounds(self));
}

void
ws_session_hold(WsSession *self, GTimeSpan hold)
{
  if (!self->closing)
    ws_countdown_start_hold(self->countdown, hold);
}

void
ws_session_stay(WsSession *self)
{
  ws_countdown_set_held(self->countdown, FALSE);
  restart_idle_time(self);
}

void
ws_session_close(WsSession *self)
{
  self->closing = TRUE;
  ws_countdown_stop(self->countdown);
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
  adopt_update(self);
  g_ptr_array_unref(self->site->controllers);
  self->site->controllers = ws_controllers_copy(controllers);
  ws_poller_set_controllers(self->poller, controllers);
}

void
ws_session_set_focus(WsSession *self, guint address)
{
  ws_poller_set_focus(self->poller, address);
  restart_idle_time(self);
}

static void
after_order(WsSession *self)
{
  adopt_update(self);
  restart_idle_time(self);
  if (ws_gate_is_busy(self->gate))
    ws_link_hurry(self->link, &self->user);
}

void
ws_session_command(WsSession *self, guint id, const WsOrder *order, WsAccess access)
{
  ws_gate_submit(self->gate, id, order, access);
  after_order(self);
}

void
ws_session_configure(WsSession *self, guint id, const WsSettingsOrder *order, WsAccess access)
{
  ws_gate_configure(self->gate, id, order, access);
  after_order(self);
}

void
ws_session_release_order(WsSession *self, guint id)
{
  ws_gate_release(self->gate, id);
}
