/* View > Alarms: the list, and what an operator can do with the alarms in it. */
#pragma once

#include "app/alarms/board.h"
#include "app/window.h"

#define WS_TYPE_ALARM_WINDOW (ws_alarm_window_get_type())
G_DECLARE_FINAL_TYPE(WsAlarmWindow, ws_alarm_window, WS, ALARM_WINDOW, AdwWindow)

WsAlarmWindow *ws_alarm_window_new(WsWindow *parent, WsAlarmBoard *board);

/* With any dialog that is over it. */
void ws_alarm_window_close(WsAlarmWindow *self);
