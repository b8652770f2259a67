/* Connects to a site, reads it once and logs off. */
#pragma once

#include "cli/options.h"
#include "cli/status.h"
#include "model/reading.h"
#include "sites/site-list.h"

typedef struct {
  WsSite *site;        /* with the controllers that it lists, if the site list has none */
  GPtrArray *readings; /* WsReading: one for each controller, in order of address */
} WsSnapshot;

/* Reads the site that `arguments` choose, or with --address one controller of it, and prints what
 * goes wrong. Unless that is done, `self` is left empty. */
WsExitStatus ws_snapshot_take(WsSnapshot *self, const char *path, const WsArguments *arguments);
void ws_snapshot_clear(WsSnapshot *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WsSnapshot, ws_snapshot_clear)
