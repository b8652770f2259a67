/* A serial port as a line, locked for this program alone. */
#pragma once

#include "line/line.h"
#include "line/port-settings.h"
#include "model/clock.h"

/* A real port goes through libserialport. A pseudo-terminal, which that library cannot open, is
 * driven directly. Links in `path` are resolved anew at each call. */
WsLine *ws_port_open(const char *path, const WsPortSettings *settings, WsClock *clock,
                     GError **error);
