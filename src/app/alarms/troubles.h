/* A banner for each thing that is wrong with the journal or with forwarding. */
#pragma once

#include "app/window.h"

void ws_window_init_troubles(WsWindow *self);
