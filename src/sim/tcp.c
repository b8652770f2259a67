/* All sockets sit behind one epoll descriptor. GLib polls every descriptor it knows on each pass
 * of its loop, and each piece of a reply takes a pass, so a source for each socket would make the
 * work grow with the square of the number of worlds. */
#include "sim/tcp.h"

#include "model/error.h"
#include "sim/world-private.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

#define EVENTS_AT_ONCE 64
#define BACKLOG 16
#define READS_BEFORE_BUSY 64

typedef struct {
  WsSimTcp *tcp;
  WsSimWorld *world;
  int listener;
  int client; /* the connection that is heard, or -1; any others are dead */
} Service;

struct WsSimTcp {
  int epoll;
  GSource *source;
  GPtrArray *services;
  GHashTable *sockets; /* every open descriptor, to its Service */
};

static gboolean
watch_socket(Service *service, int fd, guint32 events)
{
  struct epoll_event event = { .events = events, .data.fd = fd };
  if (epoll_ctl(service->tcp->epoll, EPOLL_CTL_ADD, fd, &event) != 0)
    return FALSE;
  g_hash_table_insert(service->tcp->sockets, GINT_TO_POINTER(fd), service);
  return TRUE;
}

/* A child between fork and exec shares the socket, so closing alone might leave it watched. */
static void
close_socket(const WsSimTcp *self, int fd)
{
  epoll_ctl(self->epoll, EPOLL_CTL_DEL, fd, NULL);
  close(fd);
}

static void
forget_client(Service *service)
{
  service->client = -1;
  ws_sim_world_hang_up(service->world);
}

static void
end_connection(Service *service, int fd)
{
  g_hash_table_remove(service->tcp->sockets, GINT_TO_POINTER(fd));
  close_socket(service->tcp, fd);
  if (fd == service->client)
    forget_client(service);
}

/* Returns whether there may be more. */
static gboolean
read_connection(Service *service, int fd)
{
  guint8 bytes[1024];
  gssize length = recv(fd, bytes, sizeof bytes, 0);
  if (length > 0 && fd == service->client)
    ws_sim_world_receive(service->world, bytes, (gsize) length);
  else if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR))
    end_connection(service, fd);
  return length > 0;
}

/* A host that closes and connects again at once must not find its old self in the way. */
static gboolean
is_busy(Service *service)
{
  for (guint i = 0; i < READS_BEFORE_BUSY && service->client >= 0; i++)
    if (!read_connection(service, service->client))
      break;
  return service->client >= 0;
}

static void
admit(Service *service, int fd)
{
  static const int on = 1;
  WsSimPort *port = &service->world->port;
  gboolean refused = port->refusals > 0;
  if (refused)
    port->refusals--;
  if (refused || is_busy(service) || !watch_socket(service, fd, EPOLLIN)) {
    close(fd);
    return;
  }
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (!port->silent)
    service->client = fd;
}

static void
accept_connections(Service *service)
{
  for (int fd = 0;
       (fd = accept4(service->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC)) >= 0;)
    admit(service, fd);
}

/* One event can close the socket of a later one, so each is looked up afresh. */
static gboolean
on_ready(int epoll, GIOCondition condition, gpointer data)
{
  const WsSimTcp *self = data;
  struct epoll_event events[EVENTS_AT_ONCE];
  int count = epoll_wait(epoll, events, EVENTS_AT_ONCE, 0);
  for (int i = 0; i < count; i++) {
    int fd = events[i].data.fd;
    Service *service = g_hash_table_lookup(self->sockets, GINT_TO_POINTER(fd));
    if (service != NULL && fd == service->listener)
      accept_connections(service);
    else if (service != NULL)
      read_connection(service, fd);
  }
  return G_SOURCE_CONTINUE;
}

static void
on_output(const guint8 *bytes, gsize length, gpointer data)
{
  const Service *service = data;
  if (service->client >= 0 && send(service->client, bytes, length, MSG_NOSIGNAL) < 0)
    g_debug("The host is not reading, so a reply is lost: %s", g_strerror(errno));
}

static gboolean
close_if_connected_to(gpointer key, gpointer owner, gpointer data)
{
  const Service *service = data;
  if (owner != service || GPOINTER_TO_INT(key) == service->listener)
    return FALSE;
  close_socket(service->tcp, GPOINTER_TO_INT(key));
  return TRUE;
}

static void
on_port_event(WsSimPortEvent event, gpointer data)
{
  Service *service = data;
  if (event == WS_SIM_PORT_DROP)
    g_hash_table_foreach_remove(service->tcp->sockets, close_if_connected_to, service);
  if (event == WS_SIM_PORT_DROP || service->world->port.silent)
    forget_client(service);
}

static void
free_service(gpointer data)
{
  Service *service = data;
  ws_sim_world_detach(service->world);
  g_free(service);
}

WsSimTcp *
ws_sim_tcp_new(GMainContext *context, GError **error)
{
  int epoll = epoll_create1(EPOLL_CLOEXEC);
  if (epoll < 0) {
    const char *reason = g_strerror(errno);
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The simulator cannot serve TCP: %s. Close some programs."), reason);
    return NULL;
  }
  WsSimTcp *self = g_new(WsSimTcp, 1);
  *self = (WsSimTcp){
    .epoll = epoll,
    .source = g_unix_fd_source_new(epoll, G_IO_IN),
    .services = g_ptr_array_new_with_free_func(free_service),
    .sockets = g_hash_table_new(NULL, NULL),
  };
  g_source_set_callback(self->source, G_SOURCE_FUNC(on_ready), self, NULL);
  g_source_attach(self->source, context);
  return self;
}

void
ws_sim_tcp_free(WsSimTcp *self)
{
  GHashTableIter sockets;
  g_hash_table_iter_init(&sockets, self->sockets);
  for (gpointer fd = NULL; g_hash_table_iter_next(&sockets, &fd, NULL);)
    close(GPOINTER_TO_INT(fd));
  g_hash_table_unref(self->sockets);
  g_ptr_array_unref(self->services);
  g_source_destroy(self->source);
  g_source_unref(self->source);
  close(self->epoll);
  g_free(self);
}

/* Returns the port, or 0. The listener is edge-triggered, so that a connection for which there is
 * no descriptor left cannot spin the loop. */
static guint
listen_on(Service *service, guint port)
{
  static const int on = 1;
  struct sockaddr_in address = {
    .sin_family = AF_INET,
    .sin_port = g_htons((guint16) port),
    .sin_addr.s_addr = g_htonl(INADDR_LOOPBACK),
  };
  socklen_t size = sizeof address;
  int fd = service->listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  gboolean listening = fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
                       bind(fd, (struct sockaddr *) &address, size) == 0 &&
                       listen(fd, BACKLOG) == 0 &&
                       getsockname(fd, (struct sockaddr *) &address, &size) == 0 &&
                       watch_socket(service, fd, EPOLLIN | EPOLLET);
  return listening ? g_ntohs(address.sin_port) : 0;
}

guint
ws_sim_tcp_serve(WsSimTcp *self, WsSimWorld *world, guint port, GError **error)
{
  Service *service = g_new(Service, 1);
  *service = (Service){ .tcp = self, .world = world, .listener = -1, .client = -1 };
  g_ptr_array_add(self->services, service);
  if (!ws_sim_world_attach(world, WS_SIM_PORT_TCP, on_output, on_port_event, service, error))
    return 0;

  guint bound = listen_on(service, port);
  if (bound != 0)
    return bound;
  const char *reason = g_strerror(errno);
  g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
              _("The simulator cannot listen on TCP port %u: %s. Choose another port."), port,
              reason);
  if (service->listener >= 0)
    close(service->listener);
  service->listener = -1;
  return 0;
}
