/* The window's copy of the engine's alarm list.
 *
 * Signal "changed": a moment after a change, and once for all that came in that moment. */
#pragma once

#include <glib-object.h>

#include "records/alarm.h"

typedef struct {
  guint in_state[WS_ALARM_STATE_NORMAL];
  guint total;
  guint waiting;           /* to be acknowledged, cleared or not */
  guint waiting_shutdowns; /* among those */
} WsAlarmCounts;

#define WS_TYPE_ALARM_BOARD (ws_alarm_board_get_type())
G_DECLARE_FINAL_TYPE(WsAlarmBoard, ws_alarm_board, WS, ALARM_BOARD, GObject)

WsAlarmBoard *ws_alarm_board_new(void);

/* One that has left the list is removed. */
void ws_alarm_board_put(WsAlarmBoard *self, WsAlarm *alarm);
void ws_alarm_board_remove(WsAlarmBoard *self, const WsAlarm *alarm);

/* From ws_alarm_dup_key() to WsAlarm. Only to be read. */
GHashTable *ws_alarm_board_get_alarms(WsAlarmBoard *self);

WsAlarmCounts ws_alarm_board_count(WsAlarmBoard *self);

/* "2 unacknowledged, 1 shelved". */
char *ws_alarm_counts_describe(const WsAlarmCounts *counts);

/* Whether it waits to be acknowledged. */
gboolean ws_alarm_is_waiting(const WsAlarm *alarm);

/* Shutdowns before alarms, then the newest first. Only an alarm and itself compare equal. */
int ws_alarm_compare_gravity(const WsAlarm *a, const WsAlarm *b);

/* "EastWing, Generator 1: Shutdown (Low Oil 2)". */
char *ws_alarm_describe(const WsAlarm *alarm);
