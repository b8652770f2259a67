/* Tries settings out before they are saved. Each call blocks, and returns a sentence on what
 * happened, or NULL with an error. */
#pragma once

#include <gio/gio.h>

#include "forward/settings.h"

/* Runs the program once, for an alarm that says it is a test. */
char *ws_trial_run_program(const WsRecordSettings *settings, GCancellable *cancellable,
                           GError **error);

/* Publishes one message, as a client of its own, so that no running program is disturbed. */
char *ws_trial_reach_broker(const WsRecordSettings *settings, GCancellable *cancellable,
                            GError **error);
