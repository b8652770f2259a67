/* One alarm in the list. All rows are equally high, whatever they show.
 *
 * Signal "acknowledge" (WsAlarm *alarm): its button was pressed while it showed that alarm. */
#pragma once

#include <gtk/gtk.h>

#include "app/alarms/lineup.h"

#define WS_TYPE_ALARM_ROW (ws_alarm_row_get_type())
G_DECLARE_FINAL_TYPE(WsAlarmRow, ws_alarm_row, WS, ALARM_ROW, GtkBox)

/* Does nothing if the row shows that already. */
void ws_alarm_row_show(WsAlarmRow *self, const WsAlarmItem *item, gboolean live);

/* Makes it the row of the columns' headings. */
void ws_alarm_row_show_headings(WsAlarmRow *self);
