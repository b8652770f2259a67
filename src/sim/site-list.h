/* A site list that matches a world, so that Watchstand can connect with no set-up. */
#pragma once

#include "sim/world.h"

/* Replaces a file only if it is one of these lists, unchanged since it was written. */
gboolean ws_sim_site_list_write(const WsSimWorld *world, const char *port, const char *path,
                                GError **error);
