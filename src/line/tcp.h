/* A TCP connection as a line. */
#pragma once

#include "line/line.h"
#include "model/clock.h"

/* The line is `opening`: its listener hears `opened`, or `lost` if the host cannot be reached. */
WsLine *ws_tcp_open(const char *host, guint port, WsClock *clock);
