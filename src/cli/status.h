/* The exit statuses, on which scripts rely. */
#pragma once

#include "model/error.h"

typedef enum {
  WS_EXIT_DONE = 0,
  WS_EXIT_FAILED = 1,
  WS_EXIT_USAGE = 2,
  WS_EXIT_NOT_REACHED = 3,
  WS_EXIT_REFUSED = 4,
  WS_EXIT_OUTCOME_UNKNOWN = 5,
} WsExitStatus;

/* WS_EXIT_DONE for NULL. */
WsExitStatus ws_exit_status_for(const GError *error);

/* Prints the message on standard error, and returns its status. */
WsExitStatus ws_cli_fail(const GError *error);
