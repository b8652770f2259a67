#include "watch/retry.h"

#include "model/clock.h"
#include "model/error.h"

#define FIRST_RETRY WS_SEC
#define LONGEST_RETRY (30 * WS_SEC)

/* Calls cost money, and a CIM that is calling out needs the line. */
#define FIRST_REDIAL (5 * WS_SEC)
#define LONGEST_REDIAL (300 * WS_SEC)

/* ModemManager holds a port for some seconds after it appears. */
#define BUSY_PORT_RETRIES 2

gboolean
ws_retry_is_wanted(const WsRetry *self, const GError *failure)
{
  gboolean hopeless =
      ws_error_is(failure, WS_ERROR_PASSWORD) || ws_error_is(failure, WS_ERROR_WRONG_SITE);
  gboolean may_redial = self->failures <= self->connection->redials;
  if (self->in_rounds)
    return may_redial && ws_error_is(failure, WS_ERROR_CALL_FAILED);
  if (ws_error_is(failure, WS_ERROR_PORT_BUSY) && self->failures <= BUSY_PORT_RETRIES)
    return TRUE;
  if (self->keep_trying)
    return self->reached || !hopeless;
  if (self->connection->method == WS_METHOD_MODEM)
    return may_redial && (self->reached || ws_error_is(failure, WS_ERROR_CALL_FAILED));
  return self->reached;
}

gboolean
ws_retry_is_standing(const WsRetry *self)
{
  return !self->in_rounds && (self->reached || self->keep_trying);
}

GTimeSpan
ws_retry_next_pause(WsRetry *self)
{
  self->pause = self->connection->method == WS_METHOD_MODEM
                    ? CLAMP(2 * self->pause, FIRST_REDIAL, LONGEST_REDIAL)
                    : CLAMP(2 * self->pause, FIRST_RETRY, LONGEST_RETRY);
  return self->pause;
}

void
ws_retry_reset(WsRetry *self)
{
  self->failures = 0;
  self->pause = 0;
}
