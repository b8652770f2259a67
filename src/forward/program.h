/* One run of the operator's program. docs/forwarding.md lists its variables. */
#pragma once

#include <gio/gio.h>

#include "forward/settings.h"
#include "records/alarm.h"

/* What the program is told. */
typedef struct {
  gint64 time;       /* UTC microseconds */
  const char *event; /* static: the `what` of a change, "test" or "overflow" */
  WsAlarm *alarm;
  guint skipped; /* of an overflow: how many alarms it stands for */
} WsProgramFacts;

/* "EastWing, Generator 1: Low Oil 2 (Shutdown)". */
char *ws_program_summarize(const WsProgramFacts *facts);

/* Blocks until it has ended. Fails unless it ends with status 0 within its time limit; the message
 * then has the last line of its standard error. Cancelling ends it as the time limit does. */
gboolean ws_program_run(const WsProgramSettings *program, const WsProgramFacts *facts,
                        GCancellable *cancellable, GError **error);
