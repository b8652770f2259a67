/* Simulated equipment, served on a new pseudo-terminal or TCP port from a thread of its own.
 * docs/simulator.md gives the scenario language. */
#pragma once

#include <glib.h>

typedef struct WsSimServer WsSimServer;

/* `scenario` is the text of a scenario file. An error in it names the line. */
WsSimServer *ws_sim_server_new(const char *scenario, GError **error);

/* The same on a free TCP port of 127.0.0.1: raw RTU, or Modbus TCP after "gateway modbus-tcp". */
WsSimServer *ws_sim_server_new_tcp(const char *scenario, GError **error);

/* The demo site: "EastWing", password "user", MEC 20s at addresses 1 and 2, a TSC 800 at 3. */
WsSimServer *ws_sim_server_new_demo(GError **error);

/* A modem, and by phone the site "Pumphouse": password "user", number 5550142, a MEC 20 at address
 * 1 and a TSC 800 at 2. It calls the host when a controller has a fault. */
WsSimServer *ws_sim_server_new_demo_modem(GError **error);

void ws_sim_server_free(WsSimServer *self);

/* The path to connect to, or NULL on TCP. */
const char *ws_sim_server_get_port(const WsSimServer *self);

/* 0 on a pseudo-terminal. */
guint ws_sim_server_get_tcp_port(const WsSimServer *self);

/* Carries out one statement, such as "utility fail". Any thread may call it. */
gboolean ws_sim_server_run(WsSimServer *self, const char *statement, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSimServer, ws_sim_server_free)
