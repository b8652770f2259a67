/* A terminal that libserialport does not know: the simulator's, or one made by socat. */
#pragma once

#include "line/line.h"
#include "line/port-settings.h"

/* Takes over `fd`, also when it fails. */
WsLine *ws_virtual_port_new(int fd, const char *name, const WsPortSettings *settings,
                            GError **error);
