/* Serves a world on a new pseudo-terminal, to one host after another. */
#pragma once

#include "sim/world.h"

typedef struct WsSimTerminal WsSimTerminal;

/* `context` is that of the world's clock. `link`, unless NULL, leads to the terminal for as long as
 * there is one. Free the terminal before the world. */
WsSimTerminal *ws_sim_terminal_new(WsSimWorld *world, GMainContext *context, const char *link,
                                   GError **error);
void ws_sim_terminal_free(WsSimTerminal *self);

const char *ws_sim_terminal_get_path(const WsSimTerminal *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSimTerminal, ws_sim_terminal_free)
