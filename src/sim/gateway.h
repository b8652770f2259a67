/* A Modbus TCP gateway between the host and the wire. */
#pragma once

#include "sim/wire.h"

typedef struct WsSimGateway WsSimGateway;

WsSimGateway *ws_sim_gateway_new(WsSimWire *wire);
void ws_sim_gateway_free(WsSimGateway *self);

/* Puts each whole request on the wire as an RTU frame. */
void ws_sim_gateway_receive(WsSimGateway *self, const guint8 *bytes, gsize length);

/* Turns the RTU reply to the request on the wire into a Modbus TCP one. */
void ws_sim_gateway_wrap(const WsSimGateway *self, WsSimReply *reply);

/* Forgets a request that has come in part. */
void ws_sim_gateway_reset(WsSimGateway *self);
