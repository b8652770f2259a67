#include "watch/link.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#include "model/error.h"
#include "protocol/modbus-rtu.h"

#define DEFAULT_TIMEOUT WS_SEC

struct WsLink {
  const WsHost *host;
  WsQueue *queue;
  WsTimer *advance; /* every change is made from here, so no caller is re-entered */

  WsLine *line;
  WsPortSettings settings; /* of the open line */
  GError *failure;         /* of the line, not yet dealt with */

  WsLinkUser *holder;
  GQueue waiting;
  GQueue leaving;
};

char *
ws_link_key(const WsConnection *connection)
{
  g_autofree char *device = realpath(connection->port, NULL);
  return g_strdup(device != NULL ? device : connection->port);
}

gboolean
ws_link_check(const WsConnection *connection, GError **error)
{
  if (connection->method == WS_METHOD_DIRECT && !connection->bypass &&
      connection->protocol == WS_PROTOCOL_MODBUS_RTU)
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_UNSUPPORTED,
              _("This release connects only to a CIM on a serial port, with Modbus RTU. Change the "
                "site’s connection to “direct”."));
  return FALSE;
}

static void
on_received(const guint8 *bytes, gsize length, gpointer data)
{
  ws_queue_receive(((WsLink *) data)->queue, bytes, length);
}

static void
on_lost(const GError *error, gpointer data)
{
  WsLink *self = data;
  self->failure = g_error_copy(error);
  ws_timer_start(self->advance, 0);
}

static void
close_line(WsLink *self)
{
  ws_queue_detach(self->queue);
  g_clear_pointer(&self->line, ws_line_free);
  g_clear_error(&self->failure);
}

static gboolean
open_line(WsLink *self, const WsLinkUser *user, GError **error)
{
  static const WsLineListener listener = { on_received, on_lost };
  const WsConnection *connection = user->connection;
  if (self->line != NULL &&
      memcmp(&self->settings, &connection->settings, sizeof self->settings) == 0)
    return TRUE;

  g_autofree char *step = g_strdup_printf(_("Opening %s"), connection->port);
  user->listener->step(step, user->data);
  close_line(self);
  self->line = self->host->open_line(connection, self->host->clock, self->host->data, error);
  if (self->line == NULL)
    return FALSE;
  self->settings = connection->settings;
  ws_line_listen(self->line, &listener, self);
  return TRUE;
}

static void
grant(WsLink *self, WsLinkUser *user)
{
  g_autoptr(GError) error = NULL;
  if (!open_line(self, user, &error)) {
    user->listener->lost(error, user->data);
    ws_timer_start(self->advance, 0);
    return;
  }

  const WsConnection *connection = user->connection;
  WsQueueTiming timing = { connection->settings, user->quiet,
                           connection->timeout_ms != 0 ? connection->timeout_ms * WS_MSEC
                                                       : DEFAULT_TIMEOUT };
  ws_queue_attach(self->queue, self->line, &ws_modbus_rtu, &timing);
  self->holder = user;
  user->listener->granted(user->data);
}

static void
advance(gpointer data)
{
  WsLink *self = data;
  if (self->failure != NULL) {
    WsLinkUser *user = g_steal_pointer(&self->holder);
    if (user != NULL)
      user->listener->lost(self->failure, user->data);
    close_line(self);
  }
  if (self->holder == NULL && self->waiting.length == 0)
    close_line(self);
  for (WsLinkUser *user; (user = g_queue_pop_head(&self->leaving)) != NULL;)
    user->listener->released(user->data);
  if (self->holder == NULL && self->waiting.length > 0)
    grant(self, g_queue_pop_head(&self->waiting));
}

WsLink *
ws_link_new(const WsHost *host)
{
  WsLink *self = g_new0(WsLink, 1);
  self->host = host;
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
  ws_queue_free(self->queue);
  g_free(self);
}

WsQueue *
ws_link_get_queue(const WsLink *self)
{
  return self->queue;
}

static void
on_trace(const char *text, gpointer data)
{
  const WsLink *self = data;
  ws_host_emit(self->host, NULL, &(WsEvent){ WS_EVENT_TRACE, .message = (char *) text }, NULL);
}

void
ws_link_set_trace(WsLink *self, gboolean enabled)
{
  ws_queue_set_trace(self->queue, enabled ? on_trace : NULL, self);
}

void
ws_link_request(WsLink *self, WsLinkUser *user)
{
  g_queue_push_tail(&self->waiting, user);
  ws_timer_start(self->advance, 0);
}

void
ws_link_hurry(WsLink *self, WsLinkUser *user)
{
  if (g_queue_remove(&self->waiting, user))
    g_queue_push_head(&self->waiting, user);
}

void
ws_link_release(WsLink *self, WsLinkUser *user)
{
  if (self->holder == user)
    self->holder = NULL;
  g_queue_remove(&self->waiting, user);
  g_queue_push_tail(&self->leaving, user);
  ws_timer_start(self->advance, 0);
}

gboolean
ws_link_is_wanted(const WsLink *self)
{
  return self->waiting.length > 0;
}
