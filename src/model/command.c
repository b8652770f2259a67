#include "model/command.h"

#include "model/error.h"

WsOutcome
ws_outcome_from_error(const GError *error)
{
  if (error == NULL)
    return WS_OUTCOME_CONFIRMED;
  return ws_error_is(error, WS_ERROR_OUTCOME_UNKNOWN) ? WS_OUTCOME_UNKNOWN : WS_OUTCOME_REFUSED;
}

const char *
ws_outcome_id(WsOutcome outcome)
{
  static const char *const ids[] = { "confirmed", "refused", "unknown" };
  return ids[outcome];
}
