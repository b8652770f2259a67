/* What a world knows of the port that serves it, and what its statements ask of that port. */
#pragma once

#include <glib.h>

typedef enum {
  WS_SIM_PORT_NONE, /* the world runs in-process, or is not served yet */
  WS_SIM_PORT_TERMINAL,
  WS_SIM_PORT_LINKED_TERMINAL,
  WS_SIM_PORT_TCP,
} WsSimPortKind;

typedef enum {
  WS_SIM_PORT_CHANGE, /* of `silent` or `unplugged` */
  WS_SIM_PORT_DROP,
} WsSimPortEvent;

typedef void (*WsSimPortFunc)(WsSimPortEvent event, gpointer data);

typedef struct {
  WsSimPortKind kind;
  guint required; /* a bit for each kind that statements have needed */
  WsSimPortFunc func;
  gpointer data;

  gboolean silent;
  gboolean unplugged;
  guint refusals;
} WsSimPort;

/* For a statement that works only on one kind of port. While there is none, the need is noted. */
gboolean ws_sim_port_require(WsSimPort *self, WsSimPortKind kind, GError **error);

/* Fails if a statement has needed another kind. */
gboolean ws_sim_port_set_kind(WsSimPort *self, WsSimPortKind kind, GError **error);

void ws_sim_port_notify(const WsSimPort *self, WsSimPortEvent event);
