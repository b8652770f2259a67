/* A real serial port, through libserialport. */
#pragma once

#include "line/line.h"
#include "line/port-settings.h"
#include "model/clock.h"

struct sp_port;

/* Takes over `port`, which is not yet open, and the descriptor `locked`, also when it fails. */
WsLine *ws_serial_port_new(struct sp_port *port, int locked, const char *name,
                           const WsPortSettings *settings, WsClock *clock, GError **error);
