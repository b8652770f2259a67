/* The part of a Modbus frame that RTU and TCP share: the unit, the function and its data. */
#pragma once

#include "protocol/codec.h"

void ws_modbus_append_request(const WsRequest *request, GByteArray *frame);

/* WS_MATCH_FRAME once `length` is enough to tell the `size` of the reply, which may be more. */
WsMatch ws_modbus_measure_reply(const WsRequest *request, const guint8 *bytes, gsize length,
                                gsize *size);

/* Takes a whole reply. */
void ws_modbus_decode_reply(const WsRequest *request, const guint8 *bytes, WsReply *reply);
