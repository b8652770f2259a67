/* What a controller can be told to do, and how that can end. */
#pragma once

#include <glib.h>

/* A static row of a driver's table. Pass `label` and `effect` through gettext. */
typedef struct {
  const char *name;
  const char *alias; /* a second name for scripts, or NULL */
  const char *label;

  /* What it can do to an engine or a load. A command that has an effect needs confirmation. */
  const char *effect;

  /* Overtakes other commands, and is tried even when the controller seems not to answer. */
  gboolean emergency;
} WsCommand;

typedef enum {
  WS_OUTCOME_CONFIRMED, /* read back from the controller */
  WS_OUTCOME_REFUSED,   /* not sent, or turned down: nothing changed */
  WS_OUTCOME_UNKNOWN,   /* sent, and may or may not have been carried out */
} WsOutcome;

/* The outcome of a command that ended with `error`, which is NULL if it was confirmed. */
WsOutcome ws_outcome_from_error(const GError *error);

/* "confirmed", "refused" or "unknown". */
const char *ws_outcome_id(WsOutcome outcome);
