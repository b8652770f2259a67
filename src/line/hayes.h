/* The text of the Hayes command set: what may be sent, and what comes back. Pure. */
#pragma once

#include <glib.h>

#define WS_DEFAULT_MODEM_INIT "ATE0V1Q0X4&C1&D2"

typedef enum {
  WS_HAYES_OTHER, /* an echo, or a progress report */
  WS_HAYES_OK,
  WS_HAYES_ERROR,
  WS_HAYES_RING,
  WS_HAYES_CALLER_ID,
  WS_HAYES_CONNECT,
  WS_HAYES_NO_CARRIER,
  WS_HAYES_NO_DIALTONE,
  WS_HAYES_BUSY,
  WS_HAYES_NO_ANSWER,
  WS_HAYES_VOICE,
  WS_HAYES_BARRED, /* the modem will not dial a number that has failed too often */
} WsHayesResult;

/* One line from the modem, in words or as a number, without its line end. */
WsHayesResult ws_hayes_parse(const char *line);

/* The digits of a WS_HAYES_CALLER_ID line. NULL if the number is withheld. */
char *ws_hayes_parse_caller(const char *line);

/* A phone number as people type it, cut down to what a modem dials. Anything that could be read as
 * another command fails with WS_ERROR_INVALID. */
char *ws_hayes_dial_string(const char *phone, GError **error);

/* Fails with WS_ERROR_INVALID unless it is one line of commands, or empty. */
gboolean ws_hayes_check_init(const char *init, GError **error);

/* Whether caller ID could be this number, which may have a prefix or lack an area code. */
gboolean ws_phone_matches_caller(const char *phone, const char *caller);
