/* The rows of the alarm list under their headings. No row moves while the pointer is on them, or
 * just after a key was pressed; a line beneath says when that leaves them out of order.
 *
 * Signal "changed": the rows or the selection may have.
 * Signals "acknowledge" and "open" (WsAlarm *alarm): a row's button, or the row, was activated. */
#pragma once

#include "app/alarms/board.h"
#include "app/window.h"

#define WS_TYPE_ALARM_TABLE (ws_alarm_table_get_type())
G_DECLARE_FINAL_TYPE(WsAlarmTable, ws_alarm_table, WS, ALARM_TABLE, GtkBox)

/* Follows the board from now until ws_alarm_table_stop(). */
void ws_alarm_table_start(WsAlarmTable *self, WsWindow *window, WsAlarmBoard *board);
void ws_alarm_table_stop(WsAlarmTable *self);

/* WsAlarm, as they are shown. */
GPtrArray *ws_alarm_table_list(WsAlarmTable *self, gboolean only_selected);

/* Even under the pointer. */
void ws_alarm_table_sort(WsAlarmTable *self);
