/* The host's end is held open here as well: with nobody on it, the master would report a hang-up
 * at every poll. Hosts are therefore counted by inotify. */
#include "sim/terminal.h"

#include "model/error.h"
#include "sim/statement.h"
#include "sim/terminal-speed.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

struct WsSimTerminal {
  WsSimWorld *world;
  GMainContext *context;
  char *link;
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
    ws_sim_world_set_host_port(self->world, ws_sim_terminal_read_speed(self->slave), 0);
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
open_master(WsSimTerminal *self)
{
  self->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  return self->master >= 0 && grantpt(self->master) == 0 && unlockpt(self->master) == 0 &&
         ptsname_r(self->master, self->path, sizeof self->path) == 0;
}

/* The kernel hands out the lowest free number, so the last one is held while another is taken. */
static gboolean
open_renumbered_master(WsSimTerminal *self)
{
  g_autofree char *last = g_strdup(self->path);
  if (!open_master(self))
    return FALSE;
  if (!g_str_equal(self->path, last))
    return TRUE;
  int same = self->master;
  gboolean opened = open_master(self);
  close(same);
  return opened;
}

static gboolean
open_terminal(WsSimTerminal *self)
{
  if (!open_renumbered_master(self))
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
attach(WsSimTerminal *self, int fd)
{
  GSource *source = g_unix_fd_source_new(fd, G_IO_IN);
  g_source_set_callback(source, G_SOURCE_FUNC(on_ready), self, NULL);
  g_source_attach(source, self->context);
  return source;
}

/* A link to a pseudo-terminal that has gone was left by a simulator that was killed. */
static gboolean
make_link(const char *link, const char *port, GError **error)
{
  g_autofree char *target = g_file_read_link(link, NULL);
  if (target != NULL && g_str_has_prefix(target, "/dev/pts/") &&
      (g_str_equal(target, port) || !g_file_test(target, G_FILE_TEST_EXISTS)))
    g_unlink(link);
  if (symlink(port, link) == 0)
    return TRUE;
  int code = errno;
  return ws_sim_refuse(error, _("The link “%s” cannot be made: %s. Choose another name."), link,
                       g_strerror(code));
}

static gboolean
plug(WsSimTerminal *self, GError **error)
{
  if (!open_terminal(self) || !watch_hosts(self)) {
    const char *reason = g_strerror(errno);
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The simulator could not make its pseudo-terminal: %s. Check that /dev/pts is "
                  "mounted, or close some programs."),
                reason);
    return FALSE;
  }
  self->sources[0] = attach(self, self->master);
  self->sources[1] = attach(self, self->notifier);
  return self->link == NULL || make_link(self->link, self->path, error);
}

/* The link goes first, so that it never leads to a number that another program may take. */
static void
unplug(WsSimTerminal *self)
{
  g_autofree char *target = self->link != NULL ? g_file_read_link(self->link, NULL) : NULL;
  if (self->master >= 0 && g_strcmp0(target, self->path) == 0)
    g_unlink(self->link);
  for (gsize i = 0; i < G_N_ELEMENTS(self->sources) && self->sources[i] != NULL; i++) {
    g_source_destroy(self->sources[i]);
    g_clear_pointer(&self->sources[i], g_source_unref);
  }
  const int fds[] = { self->notifier, self->slave, self->master };
  for (gsize i = 0; i < G_N_ELEMENTS(fds); i++)
    if (fds[i] >= 0)
      close(fds[i]);
  self->notifier = self->slave = self->master = -1;
  self->hosts = 0;
}

static void
on_port_event(WsSimPortEvent event, gpointer data)
{
  WsSimTerminal *self = data;
  g_autoptr(GError) error = NULL;
  if (self->world->port.unplugged) {
    unplug(self);
    ws_sim_world_hang_up(self->world);
  } else if (self->master < 0 && !plug(self, &error)) {
    g_printerr("%s: %s\n", g_get_prgname(), error->message);
    unplug(self);
  }
}

WsSimTerminal *
ws_sim_terminal_new(WsSimWorld *world, GMainContext *context, const char *link, GError **error)
{
  g_autoptr(WsSimTerminal) self = g_new(WsSimTerminal, 1);
  *self = (WsSimTerminal){
    .world = world,
    .context = context,
    .link = g_strdup(link),
    .master = -1,
    .slave = -1,
    .notifier = -1,
  };
  WsSimPortKind kind = link != NULL ? WS_SIM_PORT_LINKED_TERMINAL : WS_SIM_PORT_TERMINAL;
  if (!ws_sim_world_attach(world, kind, on_output, on_port_event, self, error) ||
      !plug(self, error))
    return NULL;
  hang_up(self);
  if (world->port.unplugged)
    unplug(self);
  return g_steal_pointer(&self);
}

void
ws_sim_terminal_free(WsSimTerminal *self)
{
  ws_sim_world_detach(self->world);
  unplug(self);
  g_free(self->link);
  g_free(self);
}

const char *
ws_sim_terminal_get_path(const WsSimTerminal *self)
{
  return self->path;
}
