/* Asks for the note that goes with an order about alarms, and for how long to shelve them. */
#pragma once

#include "app/dialogs/form-dialog.h"
#include "records/alarm.h"

#define WS_TYPE_ALARM_DIALOG (ws_alarm_dialog_get_type())
G_DECLARE_FINAL_TYPE(WsAlarmDialog, ws_alarm_dialog, WS, ALARM_DIALOG, WsFormDialog)

/* Keeps a reference to `alarms`, of which there is at least one. Not for WS_ALARM_UNSHELVE. */
WsAlarmDialog *ws_alarm_dialog_new(WsAlarmAction action, GPtrArray *alarms);

/* Complete once the dialog is accepted. */
const WsAlarmOrder *ws_alarm_dialog_get_order(WsAlarmDialog *self);
