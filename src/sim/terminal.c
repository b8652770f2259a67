/* The host's end is held open here as well: with nobody on it, the master would report a hang-up
 * at every poll. Hosts are therefore counted by inotify. */
#include "sim/terminal.h"

#include "model/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

struct WsSimTerminal {
  WsSimWorld *world;
  char path[64];
  int master;
  int slave;
  int notifier;
  int watch;
  guint hosts;
  GSource *sources[2];
};

/* A real port forgets its unread bytes when it is closed. A pseudo-terminal does not. */
static void
hang_up(WsSimTerminal *self)
{
  ws_sim_world_hang_up(self->world);
  tcflush(self->slave, TCIFLUSH);
}

/* Returns whether the last host left. */
static gboolean
count_host(WsSimTerminal *self, const struct inotify_event *event)
{
  if (event->wd != self->watch)
    return FALSE;
  if ((event->mask & IN_OPEN) != 0)
    self->hosts++;
  return (event->mask & IN_CLOSE) != 0 && self->hosts > 0 && --self->hosts == 0;
}

static void
count_hosts(WsSimTerminal *self)
{
  _Alignas(struct inotify_event) char buffer[4096];
  gboolean left = FALSE;
  for (gssize length = 0; (length = read(self->notifier, buffer, sizeof buffer)) > 0;) {
    for (const char *at = buffer; at < buffer + length;) {
      const struct inotify_event *event = (const struct inotify_event *) at;
      left |= count_host(self, event);
      at += sizeof *event + event->len;
    }
  }
  if (left)
    hang_up(self);
  /* Nor does it forget the exclusive mode of a host that was killed. */
  if (left && self->hosts == 0)
    ioctl(self->slave, TIOCNXCL);
  if (self->hosts > 0)
    ws_sim_world_set_dtr(self->world, TRUE);
}

/* The bytes are read first, so that whoever wrote them has been counted when they are used. */
static gboolean
on_ready(int fd, GIOCondition condition, gpointer data)
{
  WsSimTerminal *self = data;
  guint8 bytes[1024];
  gssize length = read(self->master, bytes, sizeof bytes);
  count_hosts(self);
  if (length > 0) {
    ws_sim_world_receive(self->world, bytes, (gsize) length);
    if (self->hosts == 0)
      hang_up(self);
  }
  return G_SOURCE_CONTINUE;
}

/* A modem also speaks unasked, and a closed port must not save its rings for the next host. */
static void
on_output(const guint8 *bytes, gsize length, gpointer data)
{
  const WsSimTerminal *self = data;
  if (self->hosts > 0 && write(self->master, bytes, length) < 0)
    g_debug("The host is not reading, so a reply is lost: %s", g_strerror(errno));
}

static gboolean
open_terminal(WsSimTerminal *self)
{
  self->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (self->master < 0 || grantpt(self->master) != 0 || unlockpt(self->master) != 0 ||
      ptsname_r(self->master, self->path, sizeof self->path) != 0)
    return FALSE;

  struct termios settings;
  self->slave = open(self->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (self->slave < 0 || tcgetattr(self->slave, &settings) != 0)
    return FALSE;
  cfmakeraw(&settings);
  return tcsetattr(self->slave, TCSANOW, &settings) == 0;
}

/* inotify merges like events that follow each other, which would spoil the count. Watching the
 * directory too puts another event between each two. */
static gboolean
watch_hosts(WsSimTerminal *self)
{
  g_autofree char *directory = g_path_get_dirname(self->path);
  self->notifier = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  if (self->notifier < 0)
    return FALSE;
  self->watch = inotify_add_watch(self->notifier, self->path, IN_OPEN | IN_CLOSE);
  return self->watch >= 0 && inotify_add_watch(self->notifier, directory, IN_OPEN | IN_CLOSE) >= 0;
}

static GSource *
attach(WsSimTerminal *self, int fd, GMainContext *context)
{
  GSource *source = g_unix_fd_source_new(fd, G_IO_IN);
  g_source_set_callback(source, G_SOURCE_FUNC(on_ready), self, NULL);
  g_source_attach(source, context);
  return source;
}

WsSimTerminal *
ws_sim_terminal_new(WsSimWorld *world, GMainContext *context, GError **error)
{
  g_autoptr(WsSimTerminal) self = g_new(WsSimTerminal, 1);
  *self = (WsSimTerminal){ .world = world, .master = -1, .slave = -1, .notifier = -1 };
  if (!open_terminal(self) || !watch_hosts(self)) {
    const char *reason = g_strerror(errno);
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The simulator could not make its pseudo-terminal: %s. Check that /dev/pts is "
                  "mounted, or close some programs."),
                reason);
    return NULL;
  }
  self->sources[0] = attach(self, self->master, context);
  self->sources[1] = attach(self, self->notifier, context);
  ws_sim_world_set_output(world, on_output, self);
  hang_up(self);
  return g_steal_pointer(&self);
}

void
ws_sim_terminal_free(WsSimTerminal *self)
{
  ws_sim_world_set_output(self->world, NULL, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(self->sources) && self->sources[i] != NULL; i++) {
    g_source_destroy(self->sources[i]);
    g_source_unref(self->sources[i]);
  }
  const int fds[] = { self->notifier, self->slave, self->master };
  for (gsize i = 0; i < G_N_ELEMENTS(fds); i++)
    if (fds[i] >= 0)
      close(fds[i]);
  g_free(self);
}

const char *
ws_sim_terminal_get_path(const WsSimTerminal *self)
{
  return self->path;
}
