#include "line/fd-line.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "model/error.h"

static gboolean
report_loss(gpointer data)
{
  WsFdLine *self = data;
  g_autoptr(GError) error =
      g_error_new(WS_ERROR, WS_ERROR_LINK_LOST,
                  _("The connection through %s was lost (%s). Check the cable and the adapter."),
                  self->name, g_strerror(self->failure));
  ws_line_emit_lost(&self->line, error);
  return G_SOURCE_REMOVE;
}

static void
drop_source(WsFdLine *self)
{
  if (self->source != NULL)
    g_source_destroy(self->source);
  g_clear_pointer(&self->source, g_source_unref);
}

static void
replace_source(WsFdLine *self, GSource *source, GSourceFunc func)
{
  drop_source(self);
  self->source = source;
  g_source_set_priority(source, G_PRIORITY_DEFAULT);
  g_source_set_callback(source, func, self, NULL);
  g_source_attach(source, g_main_context_get_thread_default());
}

void
ws_fd_line_fail(WsFdLine *self, int failure)
{
  if (self->failure != 0)
    return;
  self->failure = failure;
  replace_source(self, g_idle_source_new(), report_loss);
}

static gboolean
on_readable(int fd, GIOCondition condition, gpointer data)
{
  WsFdLine *self = data;
  guint8 bytes[512];
  gssize length = read(fd, bytes, sizeof bytes);

  /* A terminal in raw mode may read nothing without having ended, so the hang-up flag decides. */
  if (length > 0)
    ws_line_emit_received(&self->line, bytes, (gsize) length);
  else if (length < 0 && errno != EAGAIN && errno != EINTR)
    ws_fd_line_fail(self, errno);
  else if ((condition & (G_IO_HUP | G_IO_ERR | G_IO_NVAL)) != 0)
    ws_fd_line_fail(self, ENODEV);
  return G_SOURCE_CONTINUE;
}

void
ws_fd_line_init(WsFdLine *self, const WsLineClass *klass, int fd, const char *name)
{
  *self = (WsFdLine){ .line.klass = klass, .name = g_strdup(name), .fd = fd };
  replace_source(self, g_unix_fd_source_new(fd, G_IO_IN), G_SOURCE_FUNC(on_readable));
}

void
ws_fd_line_clear(WsFdLine *self)
{
  drop_source(self);
  g_free(self->name);
}

void
ws_fd_line_write(WsLine *line, const guint8 *bytes, gsize length)
{
  WsFdLine *self = (WsFdLine *) line;
  if (self->failure != 0)
    return;
  gssize written = TEMP_FAILURE_RETRY(write(self->fd, bytes, length));
  if (written != (gssize) length)
    ws_fd_line_fail(self, written < 0 && errno != EAGAIN ? errno : ENOBUFS);
}
