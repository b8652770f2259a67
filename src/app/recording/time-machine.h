/* The engine watching one simulated site on a manual clock, with its records dated in the past. */
#pragma once

#include "model/clock.h"
#include "records/batch.h"
#include "sites/site.h"

typedef struct WsTimeMachine WsTimeMachine;

WsTimeMachine *ws_time_machine_new(const WsSite *site, gint64 start);
void ws_time_machine_free(WsTimeMachine *self);

/* UTC microseconds. */
gint64 ws_time_machine_get_time(const WsTimeMachine *self);

/* A statement for the simulator, which must be a good one. */
void ws_time_machine_say(WsTimeMachine *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The plant lives through `span`, and is read `speed` times less often than it would be. */
void ws_time_machine_run(WsTimeMachine *self, GTimeSpan span, guint speed);

/* For a plant in which nothing moves: `span` passes, with a reading about every `interval`. */
void ws_time_machine_skip(WsTimeMachine *self, GTimeSpan span, GTimeSpan interval);

void ws_time_machine_acknowledge(WsTimeMachine *self, const char *note);

/* Writes all that has been recorded, but for the alarm list. */
gboolean ws_time_machine_write(WsTimeMachine *self, WsJournal *journal, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsTimeMachine, ws_time_machine_free)
