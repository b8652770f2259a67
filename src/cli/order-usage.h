/* Mistakes in an order that can be seen without sending it. */
#pragma once

#include "watch/engine.h"

/* `controllers` are those of `site`, or NULL if they are still to be discovered. A message lists
 * what would have been valid. */
gboolean ws_cli_check_order(const WsOrder *order, const WsSite *site, const GPtrArray *controllers,
                            GError **error);

/* Fails with WS_ERROR_INVALID, and the valid addresses, unless `controllers` has `address`. */
gboolean ws_cli_check_address(const char *site, guint address, const GPtrArray *controllers,
                              GError **error);
