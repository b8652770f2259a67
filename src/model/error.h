/* The one error domain. A message is a translated sentence that gives the cause and the cure. */
#pragma once

#include <glib.h>

#define WS_ERROR (ws_error_quark())

typedef enum {
  WS_ERROR_FAILED,
  WS_ERROR_INVALID,     /* bad usage, or a bad value in a file */
  WS_ERROR_UNSUPPORTED, /* valid, but this release cannot do it */
  WS_ERROR_PORT_MISSING,
  WS_ERROR_PORT_DENIED,
  WS_ERROR_PORT_BUSY,
  WS_ERROR_LINK_LOST,
  WS_ERROR_MODEM,       /* it is silent, or refuses, and will go on doing so */
  WS_ERROR_CALL_FAILED, /* busy or not answered; another call may get through */
  WS_ERROR_NO_ANSWER,
  WS_ERROR_WRONG_SITE,
  WS_ERROR_PASSWORD,
  WS_ERROR_ACCESS,
  WS_ERROR_UNCONFIRMED,
  WS_ERROR_REFUSED,         /* by the device, or by the command gate */
  WS_ERROR_OUTCOME_UNKNOWN, /* a command went out and nothing proves what came of it */
  WS_ERROR_CANCELLED,
  WS_ERROR_DAMAGED, /* the journal */
} WsErrorCode;

GQuark ws_error_quark(void);

gboolean ws_error_is(const GError *error, WsErrorCode code);
