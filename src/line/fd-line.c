#include "line/fd-line.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/socket.h>
#include <unistd.h>

#include "model/error.h"

static gboolean
report_loss(gpointer data)
{
  WsFdLine *self = data;
  g_autoptr(GError) error = g_error_new(
      WS_ERROR, WS_ERROR_LINK_LOST,
      self->is_socket
          ? _("The connection to %s was lost (%s). Check the network and the device server.")
          : _("The connection through %s was lost (%s). Check the cable and the adapter."),
      self->name, g_strerror(self->failure));
  ws_line_emit_lost(&self->line, error);
  return G_SOURCE_REMOVE;
}

void
ws_fd_line_fail(WsFdLine *self, int failure)
{
  if (self->failure != 0)
    return;
  self->failure = failure;
  g_clear_pointer(&self->watch, ws_fd_watch_free);
  self->loss = g_idle_source_new();
  g_source_set_priority(self->loss, G_PRIORITY_DEFAULT);
  g_source_set_callback(self->loss, report_loss, self, NULL);
  g_source_attach(self->loss, g_main_context_get_thread_default());
}

static void
on_readable(gboolean hung_up, gpointer data)
{
  WsFdLine *self = data;
  guint8 bytes[512];
  gssize length = read(self->fd, bytes, sizeof bytes);

  /* A terminal in raw mode may read nothing without having ended, so the hang-up flag decides. */
  if (length > 0)
    ws_line_emit_received(&self->line, bytes, (gsize) length);
  else if (length < 0 && errno != EAGAIN && errno != EINTR)
    ws_fd_line_fail(self, errno);
  else if (self->is_socket && length == 0)
    ws_fd_line_fail(self, ECONNRESET);
  else if (hung_up)
    ws_fd_line_fail(self, ENODEV);
}

void
ws_fd_line_start(WsFdLine *self, int fd)
{
  self->fd = fd;
  self->watch = ws_fd_watch_new(fd, on_readable, self);
  if (self->watch == NULL)
    ws_fd_line_fail(self, errno);
}

void
ws_fd_line_init(WsFdLine *self, const WsLineClass *klass, int fd, const char *name)
{
  *self = (WsFdLine){ .line.klass = klass, .name = g_strdup(name), .fd = fd };
  if (fd >= 0)
    ws_fd_line_start(self, fd);
}

void
ws_fd_line_clear(WsFdLine *self)
{
  g_clear_pointer(&self->watch, ws_fd_watch_free);
  if (self->loss != NULL)
    g_source_destroy(self->loss);
  g_clear_pointer(&self->loss, g_source_unref);
  g_free(self->name);
}

void
ws_fd_line_write(WsLine *line, const guint8 *bytes, gsize length)
{
  WsFdLine *self = (WsFdLine *) line;
  if (self->failure != 0)
    return;
  gssize written = TEMP_FAILURE_RETRY(self->is_socket ? send(self->fd, bytes, length, MSG_NOSIGNAL)
                                                      : write(self->fd, bytes, length));
  if (written != (gssize) length)
    ws_fd_line_fail(self, written < 0 && errno != EAGAIN ? errno : ENOBUFS);
}
