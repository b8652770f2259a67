#include "sim/server.h"

#include "sim/tcp.h"
#include "sim/terminal.h"

struct WsSimServer {
  GMainContext *context;
  GMainLoop *loop;
  GThread *thread;
  WsClock *clock;
  WsSimWorld *world;
  WsSimTerminal *terminal;
  WsSimTcp *tcp;
  guint tcp_port;
  GMutex mutex;
  GCond finished;
};

typedef struct {
  WsSimServer *server;
  const char *statement;
  GError **error;
  gboolean succeeded;
  gboolean done;
} Call;

static gpointer
serve(gpointer loop)
{
  g_main_loop_run(loop);
  return NULL;
}

static gboolean
open_terminal(WsSimServer *self, GError **error)
{
  self->terminal = ws_sim_terminal_new(self->world, self->context, NULL, error);
  return self->terminal != NULL;
}

static gboolean
open_tcp(WsSimServer *self, GError **error)
{
  self->tcp = ws_sim_tcp_new(self->context, error);
  if (self->tcp != NULL)
    self->tcp_port = ws_sim_tcp_serve(self->tcp, self->world, 0, error);
  return self->tcp_port != 0;
}

static WsSimServer *
start(const char *scenario, gboolean (*open_port)(WsSimServer *self, GError **error),
      GError **error)
{
  g_autoptr(WsSimServer) self = g_new0(WsSimServer, 1);
  g_mutex_init(&self->mutex);
  g_cond_init(&self->finished);
  self->context = g_main_context_new();
  self->loop = g_main_loop_new(self->context, FALSE);
  self->clock = ws_clock_new(self->context);

  self->world = ws_sim_world_new(self->clock, scenario, error);
  if (self->world == NULL || !open_port(self, error))
    return NULL;
  self->thread = g_thread_new("simulator", serve, self->loop);
  return g_steal_pointer(&self);
}

WsSimServer *
ws_sim_server_new(const char *scenario, GError **error)
{
  return start(scenario, open_terminal, error);
}

WsSimServer *
ws_sim_server_new_tcp(const char *scenario, GError **error)
{
  return start(scenario, open_tcp, error);
}

WsSimServer *
ws_sim_server_new_demo(GError **error)
{
  return ws_sim_server_new("demo", error);
}

WsSimServer *
ws_sim_server_new_demo_modem(GError **error)
{
  return ws_sim_server_new("modem\n"
                           "site Pumphouse\n"
                           "phone 5550142\n"
                           "mec20 1\n"
                           "tsc800 2\n"
                           "delay 1 cooldown 10\n"
                           "delay 2 return 10\n"
                           "delay 2 cooling 5\n"
                           "callout number 1 5550199\n"
                           "callout pause 10\n"
                           "callout on\n",
                           error);
}

static void
post(WsSimServer *self, GSourceFunc func, gpointer data)
{
  g_autoptr(GSource) source = g_idle_source_new();
  g_source_set_priority(source, G_PRIORITY_DEFAULT);
  g_source_set_callback(source, func, data, NULL);
  g_source_attach(source, self->context);
}

/* From inside the loop, because a loop that has not begun to run would miss it. */
static gboolean
quit(gpointer loop)
{
  g_main_loop_quit(loop);
  return G_SOURCE_REMOVE;
}

void
ws_sim_server_free(WsSimServer *self)
{
  if (self->thread != NULL) {
    post(self, quit, self->loop);
    g_thread_join(self->thread);
  }
  g_clear_pointer(&self->terminal, ws_sim_terminal_free);
  g_clear_pointer(&self->tcp, ws_sim_tcp_free);
  g_clear_pointer(&self->world, ws_sim_world_free);
  ws_clock_free(self->clock);
  g_main_loop_unref(self->loop);
  g_main_context_unref(self->context);
  g_cond_clear(&self->finished);
  g_mutex_clear(&self->mutex);
  g_free(self);
}

const char *
ws_sim_server_get_port(const WsSimServer *self)
{
  return self->terminal != NULL ? ws_sim_terminal_get_path(self->terminal) : NULL;
}

guint
ws_sim_server_get_tcp_port(const WsSimServer *self)
{
  return self->tcp_port;
}

static gboolean
run_call(gpointer data)
{
  Call *call = data;
  WsSimServer *self = call->server;
  g_mutex_lock(&self->mutex);
  call->succeeded = ws_sim_world_run(self->world, call->statement, call->error);
  call->done = TRUE;
  g_cond_broadcast(&self->finished);
  g_mutex_unlock(&self->mutex);
  return G_SOURCE_REMOVE;
}

gboolean
ws_sim_server_run(WsSimServer *self, const char *statement, GError **error)
{
  Call call = { .server = self, .statement = statement, .error = error };
  g_mutex_lock(&self->mutex);
  post(self, run_call, &call);
  while (!call.done)
    g_cond_wait(&self->finished, &self->mutex);
  g_mutex_unlock(&self->mutex);
  return call.succeeded;
}
