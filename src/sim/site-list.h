/* A site list that matches a world, so that Watchstand can connect with no set-up. */
#pragma once

#include "sim/world.h"

/* Where a world is served. */
typedef struct {
  const WsSimWorld *world;
  const char *port; /* NULL on TCP */
  guint tcp_port;
} WsSimPlace;

/* `places` holds at least one WsSimPlace. Replaces a file only if it is one of these lists,
 * unchanged since it was written. */
gboolean ws_sim_site_list_write(const GArray *places, const char *path, GError **error);
