/* Takes statements from standard input, in the default main context, and answers each line with
 * "ok" or "error: ...". */
#pragma once

#include "sim/world.h"

typedef struct WsSimConsole WsSimConsole;

/* Each statement goes to every one of `worlds`. */
WsSimConsole *ws_sim_console_new(const GPtrArray *worlds);
void ws_sim_console_free(WsSimConsole *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSimConsole, ws_sim_console_free)
