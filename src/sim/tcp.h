/* Serves worlds on TCP ports of 127.0.0.1, each to one client at a time. */
#pragma once

#include "sim/world.h"

#define WS_SIM_TCP_HOST "127.0.0.1"

typedef struct WsSimTcp WsSimTcp;

/* `context` is that of the worlds' clock. Free this before the worlds. */
WsSimTcp *ws_sim_tcp_new(GMainContext *context, GError **error);
void ws_sim_tcp_free(WsSimTcp *self);

/* A `port` of 0 picks a free one. Returns the port, or 0 on failure. */
guint ws_sim_tcp_serve(WsSimTcp *self, WsSimWorld *world, guint port, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSimTcp, ws_sim_tcp_free)
