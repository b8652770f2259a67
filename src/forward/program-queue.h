/* Runs the operator's program for each alarm, a few at once, on threads of its own. */
#pragma once

#include "forward/forwarder.h"

enum {
  WS_PROGRAMS_AT_ONCE = 4,
  WS_PROGRAMS_WAITING = 200,
};

typedef struct WsProgramQueue WsProgramQueue;

WsProgramQueue *ws_program_queue_new(WsForwardTroubleFunc trouble, gpointer data);

/* For the runs that have not begun; turning the program off drops them. NULL only stops the taking
 * of more, since nobody has said that those are unwanted. */
void ws_program_queue_configure(WsProgramQueue *self, const WsRecordSettings *settings);

/* The alarms that find the queue full are counted, and get one run between them. */
void ws_program_queue_add(WsProgramQueue *self, gint64 time, const WsAlarmChange *change);

/* Ends what has not finished by `deadline`, which is monotonic, and tells of that as trouble. */
void ws_program_queue_free(WsProgramQueue *self, gint64 deadline);
