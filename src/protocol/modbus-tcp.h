/* Modbus TCP: functions 3, 6 and 16. */
#pragma once

#include "protocol/codec.h"

extern const WsCodec ws_modbus_tcp;
