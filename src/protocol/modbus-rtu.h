/* Modbus RTU: functions 3, 6 and 16. A frame ends by its length, never by silence. */
#pragma once

#include "protocol/codec.h"

extern const WsCodec ws_modbus_rtu;

guint16 ws_modbus_crc(const guint8 *bytes, gsize length);
