#include "watch/link.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "protocol/modbus-rtu.h"
#include "protocol/modbus-tcp.h"

/* Between two calls of a round, so that a site with an alarm can get through. */
#define LISTENING_TIME (30 * WS_SEC)

/* A TCP peer that has been silent this long may have gone without closing. */
#define TCP_TRUST (2 * WS_SEC)

struct WsLink {
  const WsHost *host;
  char *name;
  WsQueue *queue;
  WsTimer *advance;   /* every change is made from here, so no caller is re-entered */
  WsTimer *listening; /* runs while patient users must leave the modem to one that answers */
  gboolean has_listened;
  gboolean tracing;

  WsLine *line;
  WsModem *modem;          /* NULL on a direct line */
  WsPortSettings settings; /* of the open line */
  gint64 heard_at;
  GError *port_failure; /* not yet dealt with */
  GError *call_failure; /* likewise */

  WsLinkUser *holder;
  gboolean holder_lost;
  gboolean online;     /* the queue has the line */
  WsLinkUser *hanging; /* has released the link, whose modem is hanging up */
  GQueue waiting;
  GQueue leaving;
};

static const WsCodec *
find_codec(const WsConnection *connection)
{
  if (connection->protocol == WS_PROTOCOL_MODBUS_RTU)
    return &ws_modbus_rtu;
  if (connection->protocol == WS_PROTOCOL_MODBUS_TCP && connection->method == WS_METHOD_TCP)
    return &ws_modbus_tcp;
  return NULL;
}

gboolean
ws_link_check(const WsConnection *connection, GError **error)
{
  if (find_codec(connection) != NULL)
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
              _("This release speaks Modbus RTU, and on a TCP connection also Modbus TCP. Change "
                "the protocol of the site’s connection."));
  return FALSE;
}

static void
schedule(WsLink *self)
{
  ws_timer_start(self->advance, 0);
}

static void
on_received(const guint8 *bytes, gsize length, gpointer data)
{
  WsLink *self = data;
  self->heard_at = ws_clock_now(self->host->clock);
  if (self->online || self->modem == NULL)
    ws_queue_receive(self->queue, bytes, length);
  if (self->modem != NULL)
    ws_modem_receive(self->modem, bytes, length);
}

static void
on_lost(const GError *error, gpointer data)
{
  WsLink *self = data;
  self->port_failure = g_error_copy(error);
  schedule(self);
}

static void
on_rang(gpointer data)
{
  schedule(data);
}

static void
on_dropped(gpointer data)
{
  WsLink *self = data;
  if (self->call_failure == NULL)
    self->call_failure =
        g_error_new(WS_ERROR, WS_ERROR_CALL_FAILED, _("The call was cut off (no carrier)."));
  schedule(self);
}

static void
on_trace(const WsTraffic *traffic, gpointer data)
{
  const WsLink *self = data;
  g_autofree char *text = ws_traffic_format(traffic);
  WsEvent event = { WS_EVENT_TRACE, .message = text, .line = self->name,
                    .traffic = (WsTraffic *) traffic };
  ws_host_emit(self->host, NULL, &event, NULL);
}

static void
on_modem_trace(char direction, const char *text, gpointer data)
{
  const WsLink *self = data;
  if (!self->tracing)
    return;
  g_autofree char *line = g_strchomp(g_strdup(text));
  on_trace(&(WsTraffic){ direction == '>' ? WS_TRAFFIC_TO_MODEM : WS_TRAFFIC_FROM_MODEM, "", line,
                         .counts = *ws_queue_get_counts(self->queue) },
           data);
}

static void
close_line(WsLink *self)
{
  ws_queue_detach(self->queue);
  self->online = FALSE;
  g_clear_pointer(&self->modem, ws_modem_free);
  g_clear_pointer(&self->line, ws_line_free);
  g_clear_error(&self->port_failure);
  g_clear_error(&self->call_failure);
}

static void
tell_step(const WsLink *self, const char *message)
{
  self->holder->listener->step(message, self->holder->data);
}

static void on_reached(const GError *error, gpointer data);

static void
on_opened(gpointer data)
{
  const WsLink *self = data;
  if (self->holder != NULL)
    on_reached(NULL, data);
}

static gboolean
can_reuse_line(const WsLink *self, const WsConnection *connection)
{
  WsPortSettings settings = ws_connection_get_port_settings(connection);
  if (self->line == NULL || memcmp(&self->settings, &settings, sizeof settings) != 0)
    return FALSE;
  if (connection->method == WS_METHOD_TCP)
    return !self->line->opening && ws_clock_now(self->host->clock) - self->heard_at < TCP_TRUST;
  return (connection->method == WS_METHOD_MODEM) == (self->modem != NULL);
}

static gboolean
open_line(WsLink *self, GError **error)
{
  static const WsLineListener line_listener = { on_received, on_lost, on_opened };
  static const WsModemListener modem_listener = { on_rang, on_dropped, on_modem_trace };
  const WsConnection *connection = self->holder->connection;
  if (can_reuse_line(self, connection))
    return TRUE;

  g_autofree char *step = connection->method == WS_METHOD_TCP
                              ? g_strdup_printf(_("Connecting to %s"), self->name)
                              : g_strdup_printf(_("Opening %s"), connection->port);
  tell_step(self, step);
  close_line(self);
  self->line = self->host->open_line(connection, self->host->clock, self->host->data, error);
  if (self->line == NULL)
    return FALSE;
  self->settings = ws_connection_get_port_settings(connection);
  ws_line_listen(self->line, &line_listener, self);
  if (connection->method == WS_METHOD_MODEM)
    self->modem =
        ws_modem_new(self->line, connection->port, self->host->clock, &modem_listener, self);
  return TRUE;
}

static void
lose(WsLink *self, const GError *error)
{
  WsLinkUser *user = self->holder;
  if (self->modem != NULL && self->hanging == NULL)
    ws_modem_cancel(self->modem);
  if (user != NULL && !self->holder_lost) {
    self->holder_lost = TRUE;
    user->listener->lost(error, user->data);
  }
  ws_queue_detach(self->queue);
  self->online = FALSE;
}

void
ws_link_pass(WsLink *self, WsLinkUser *user)
{
  WsQueueTiming timing = { self->settings, user->quiet,
                           ws_connection_get_timeout(user->connection) };
  self->holder = user;
  self->online = TRUE;
  self->has_listened = FALSE;
  ws_timer_stop(self->listening);
  ws_queue_attach(self->queue, self->line, find_codec(user->connection), &timing);
}

static void
on_reached(const GError *error, gpointer data)
{
  WsLink *self = data;
  if (error != NULL) {
    lose(self, error);
    return;
  }
  ws_link_pass(self, self->holder);
  self->holder->listener->granted(self->holder->data);
}

typedef enum {
  EAGER,
  PATIENT,
  ANSWERING,
} Manner;

static WsLinkUser *
find_waiting(const WsLink *self, Manner manner)
{
  for (const GList *link = self->waiting.head; link != NULL; link = link->next) {
    WsLinkUser *user = link->data;
    if (manner == (user->answers ? ANSWERING : (user->patient ? PATIENT : EAGER)))
      return user;
  }
  return NULL;
}

/* Dialling now would pick up the caller instead. */
static gboolean
has_call_to_answer(const WsLink *self)
{
  return self->modem != NULL && ws_modem_get_rings(self->modem) > 0 &&
         find_waiting(self, ANSWERING) != NULL;
}

static void
on_modem_ready(const GError *error, gpointer data)
{
  WsLink *self = data;
  const WsLinkUser *user = self->holder;
  if (error != NULL) {
    lose(self, error);
  } else if (has_call_to_answer(self)) {
    tell_step(self, _("Waiting while an incoming call is answered"));
    g_queue_push_head(&self->waiting, g_steal_pointer(&self->holder));
    schedule(self);
  } else {
    g_autofree char *step = g_strdup_printf(_("Dialling %s"), user->number);
    tell_step(self, step);
    ws_modem_dial(self->modem, user->number, user->connection->dialing == WS_DIAL_PULSE, on_reached,
                  self);
  }
}

static WsLinkUser *
choose_user(const WsLink *self)
{
  WsLinkUser *eager = find_waiting(self, EAGER);
  WsLinkUser *patient = find_waiting(self, PATIENT);
  WsLinkUser *answering = find_waiting(self, ANSWERING);
  if (eager != NULL && !has_call_to_answer(self))
    return eager;
  if (patient != NULL && (answering == NULL || self->has_listened) && !has_call_to_answer(self))
    return patient;
  return answering;
}

static void
on_listened(gpointer data)
{
  WsLink *self = data;
  self->has_listened = TRUE;
  schedule(self);
}

static void
start_turn(WsLink *self)
{
  WsLinkUser *user = choose_user(self);
  self->has_listened = FALSE;
  if (user->answers)
    ws_timer_start(self->listening, LISTENING_TIME);
  else
    ws_timer_stop(self->listening);
  g_queue_remove(&self->waiting, user);
  self->holder = user;
  self->holder_lost = FALSE;

  g_autoptr(GError) error = NULL;
  if (!open_line(self, &error)) {
    lose(self, error);
  } else if (self->modem == NULL) {
    if (!self->line->opening)
      on_reached(NULL, self);
  } else if (user->answers) {
    user->listener->granted(user->data);
  } else {
    tell_step(self, _("Resetting the modem"));
    ws_modem_set_up(self->modem, user->connection->init, WS_MODEM_RESET, on_modem_ready, self);
  }
}

static void
on_hung_up(const GError *error, gpointer data)
{
  WsLink *self = data;
  WsLinkUser *user = g_steal_pointer(&self->hanging);
  schedule(self);
  if (error != NULL)
    user->listener->released(error, user->data);
  else
    g_queue_push_tail(&self->leaving, user);
}

static void
take_failures(WsLink *self)
{
  g_autoptr(GError) call_failure = g_steal_pointer(&self->call_failure);
  if (self->port_failure != NULL) {
    lose(self, self->port_failure);
    close_line(self);
    if (self->hanging != NULL)
      on_hung_up(NULL, self);
  } else if (call_failure != NULL) {
    lose(self, call_failure);
  }
}

static void
advance(gpointer data)
{
  WsLink *self = data;
  take_failures(self);
  if (self->hanging != NULL)
    ws_queue_detach(self->queue);

  gboolean free = self->holder == NULL && self->hanging == NULL;
  if (free && self->waiting.length == 0)
    close_line(self);
  for (WsLinkUser *user; (user = g_queue_pop_head(&self->leaving)) != NULL;)
    user->listener->released(NULL, user->data);

  if (free && self->waiting.length > 0)
    start_turn(self);
  else if (self->holder != NULL && self->holder->answers && !self->holder_lost)
    self->holder->listener->stirred(self->holder->data);
}

WsLink *
ws_link_new(const WsHost *host, const char *name)
{
  WsLink *self = g_new0(WsLink, 1);
  self->host = host;
  self->name = g_strdup(name);
  self->listening = ws_timer_new(host->clock, on_listened, self);
  self->queue = ws_queue_new(host->clock);
  self->advance = ws_timer_new(host->clock, advance, self);
  return self;
}

void
ws_link_free(WsLink *self)
{
  close_line(self);
  g_queue_clear(&self->waiting);
  g_queue_clear(&self->leaving);
  ws_timer_free(self->advance);
  ws_timer_free(self->listening);
  g_free(self->name);
  ws_queue_free(self->queue);
  g_free(self);
}

WsQueue *
ws_link_get_queue(const WsLink *self)
{
  return self->queue;
}

WsModem *
ws_link_get_modem(const WsLink *self)
{
  return self->modem;
}

void
ws_link_set_trace(WsLink *self, gboolean enabled)
{
  self->tracing = enabled;
  ws_queue_set_trace(self->queue, enabled ? on_trace : NULL, self);
}

void
ws_link_request(WsLink *self, WsLinkUser *user)
{
  g_queue_push_tail(&self->waiting, user);
  schedule(self);
}

void
ws_link_hurry(WsLink *self, WsLinkUser *user)
{
  if (g_queue_remove(&self->waiting, user))
    g_queue_push_head(&self->waiting, user);
  schedule(self);
}

void
ws_link_release(WsLink *self, WsLinkUser *user)
{
  gboolean held = self->holder == user;
  g_queue_remove(&self->waiting, user);
  schedule(self);
  if (held) {
    self->holder = NULL;
    self->online = FALSE;
  }
  if (held && self->modem != NULL)
    ws_modem_cancel(self->modem);

  if (held && self->modem != NULL && ws_modem_is_off_hook(self->modem)) {
    self->hanging = user;
    ws_modem_hang_up(self->modem, on_hung_up, self);
  } else {
    g_queue_push_tail(&self->leaving, user);
  }
}

gboolean
ws_link_is_wanted(const WsLink *self)
{
  gboolean listened = self->holder != NULL && self->holder->answers && self->has_listened;
  return find_waiting(self, EAGER) != NULL || (listened && find_waiting(self, PATIENT) != NULL);
}

gboolean
ws_link_is_in_use(const WsLink *self)
{
  return (self->holder != NULL && !self->holder->answers) || ws_link_is_wanted(self);
}
