/* The one way that a command reaches a site's controllers. The gate checks the access level and the
 * confirmation, sends one command at a time, and reports how each has ended. */
#pragma once

#include "sites/access.h"
#include "watch/orders.h"
#include "watch/poller.h"

typedef struct WsGate WsGate;

typedef enum {
  WS_GATE_SHUT,    /* there is no link: orders are refused */
  WS_GATE_HOLDING, /* another site has its turn on the line: orders wait a short while */
  WS_GATE_OPEN,
} WsGateState;

/* It starts shut. Pass on to ws_gate_commanded() what the poller says of a command, and the gateway
 * of its settings. */
WsGate *ws_gate_new(const WsHost *host, const WsSite *site, WsPoller *poller, WsGateway *gateway);
void ws_gate_free(WsGate *self);

/* Shutting it refuses the orders that wait, and lets the one in hand go on. */
void ws_gate_set_state(WsGate *self, WsGateState state);

/* Ends the order in hand and refuses those that wait. `reason` is a sentence. */
void ws_gate_abandon(WsGate *self, const char *reason);

void ws_gate_submit(WsGate *self, guint id, const WsOrder *order, WsAccess access);
void ws_gate_configure(WsGate *self, guint id, const WsSettingsOrder *order, WsAccess access);
void ws_gate_commanded(WsGate *self, const GError *error);

/* The order is on record, and may go out. */
void ws_gate_release(WsGate *self, guint id);

/* Whether an order is in hand or waits. */
gboolean ws_gate_is_busy(const WsGate *self);

/* Whether the order in hand is for the gateway's settings. */
gboolean ws_gate_is_configuring(const WsGate *self);

/* Answers an order for a site that has no gate, with an event of `kind`. */
void ws_gate_refuse_unconnected(const WsHost *host, WsEventKind kind, guint id,
                                const WsOrder *order);
