#include "cli/status.h"

#include "cli/output.h"

WsExitStatus
ws_exit_status_for(const GError *error)
{
  if (error == NULL)
    return WS_EXIT_DONE;
  if (error->domain != WS_ERROR)
    return WS_EXIT_FAILED;

  switch ((WsErrorCode) error->code) {
  case WS_ERROR_INVALID:
    return WS_EXIT_USAGE;
  case WS_ERROR_PORT_MISSING:
  case WS_ERROR_PORT_DENIED:
  case WS_ERROR_PORT_BUSY:
  case WS_ERROR_LINK_LOST:
  case WS_ERROR_MODEM:
  case WS_ERROR_CALL_FAILED:
  case WS_ERROR_NO_ANSWER:
  case WS_ERROR_WRONG_SITE:
    return WS_EXIT_NOT_REACHED;
  case WS_ERROR_PASSWORD:
  case WS_ERROR_ACCESS:
  case WS_ERROR_UNCONFIRMED:
  case WS_ERROR_REFUSED:
    return WS_EXIT_REFUSED;
  case WS_ERROR_OUTCOME_UNKNOWN:
    return WS_EXIT_OUTCOME_UNKNOWN;
  case WS_ERROR_FAILED:
  case WS_ERROR_UNSUPPORTED:
  case WS_ERROR_CANCELLED:
  case WS_ERROR_DAMAGED:
    break;
  }
  return WS_EXIT_FAILED;
}

WsExitStatus
ws_cli_fail(const GError *error)
{
  ws_cli_remark("%s", error->message);
  return ws_exit_status_for(error);
}
