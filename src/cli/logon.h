/* The operator's password: from WATCHSTAND_PASSWORD or a prompt, and never from an argument. */
#pragma once

#include "sites/passwords.h"
#include "watch/engine.h"

/* Finds the operator's level, and asks for a password only if `wanted` cannot be had without one.
 * The level may be lower than `wanted`. Call it before any thread is started. */
gboolean ws_cli_log_on(WsAccess wanted, WsAccess *access, GError **error);

/* The same, but a lower level fails with WS_ERROR_ACCESS. */
gboolean ws_cli_require_access(WsAccess needed, GError **error);

/* Puts a logon that took a password in the journal, once: through `engine`, which holds nothing up,
 * or if that is NULL, directly. */
void ws_cli_record_logon(WsEngine *engine);

/* For a subcommand that has no engine. A failure is only remarked on. */
void ws_cli_record(const WsEntry *entry);

/* One line of standard input, in UTF-8. A terminal is shown `prompt`, and does not echo. */
WsSecret *ws_cli_read_secret(const char *prompt, GError **error);
