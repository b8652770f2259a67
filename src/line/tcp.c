#include "line/tcp.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "line/fd-line.h"
#include "model/error.h"

#define CONNECT_TIMEOUT (10 * WS_SEC)

typedef struct {
  WsFdLine base;
  GCancellable *connecting;
  WsTimer *timeout;
  GSocketConnection *connection;
} Tcp;

static void
fail_to_connect(Tcp *self, const char *cause)
{
  g_autoptr(GError) error =
      g_error_new(WS_ERROR, WS_ERROR_NO_ANSWER,
                  _("%s cannot be reached (%s). Check the host and the TCP port under Connect "
                    "Using, and that the device server is on and not in use."),
                  self->base.name, cause);
  ws_line_emit_lost(&self->base.line, error);
}

static void
on_timeout(gpointer data)
{
  Tcp *self = data;
  g_cancellable_cancel(self->connecting);
  fail_to_connect(self, _("no answer"));
}

static const char *
describe_failure(const GError *error)
{
  if (error->domain == G_RESOLVER_ERROR)
    return _("the name is not known");
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED))
    return _("the connection was refused");
  return error->message;
}

static void
on_connected(GObject *client, GAsyncResult *result, gpointer data)
{
  g_autoptr(GError) error = NULL;
  GSocketConnection *connection =
      g_socket_client_connect_finish(G_SOCKET_CLIENT(client), result, &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return; /* the line may be gone */

  Tcp *self = data;
  ws_timer_stop(self->timeout);
  if (connection == NULL) {
    fail_to_connect(self, describe_failure(error));
    return;
  }
  GSocket *socket = g_socket_connection_get_socket(connection);
  g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
  self->connection = connection;
  ws_fd_line_start(&self->base, g_socket_get_fd(socket));
  ws_line_emit_opened(&self->base.line);
}

static void
tcp_free(WsLine *line)
{
  /* A reset, or the kernel would go on trying to deliver an old command after we have gone. */
  static const struct linger discard = { .l_onoff = TRUE, .l_linger = 0 };
  Tcp *self = (Tcp *) line;
  int unsent = 0;
  if (self->connection != NULL && ioctl(self->base.fd, SIOCOUTQ, &unsent) == 0 && unsent > 0)
    setsockopt(self->base.fd, SOL_SOCKET, SO_LINGER, &discard, sizeof discard);
  g_cancellable_cancel(self->connecting);
  g_object_unref(self->connecting);
  ws_timer_free(self->timeout);
  ws_fd_line_clear(&self->base);
  g_clear_object(&self->connection);
  g_free(self);
}

WsLine *
ws_tcp_open(const char *host, guint port, WsClock *clock)
{
  static const WsLineClass klass = { .write = ws_fd_line_write, .free = tcp_free };
  g_autofree char *name = g_strdup_printf("%s:%u", host, port);
  Tcp *self = g_new0(Tcp, 1);
  ws_fd_line_init(&self->base, &klass, -1, name);
  self->base.is_socket = self->base.line.opening = TRUE;
  self->connecting = g_cancellable_new();
  self->timeout = ws_timer_new(clock, on_timeout, self);
  ws_timer_start(self->timeout, CONNECT_TIMEOUT);

  /* Plant equipment is never behind the desktop's web proxy. */
  g_autoptr(GSocketClient) client = g_object_new(G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, NULL);
  g_autoptr(GSocketConnectable) address = g_network_address_new(host, (guint16) port);
  g_socket_client_connect_async(client, address, self->connecting, on_connected, self);
  return &self->base.line;
}
