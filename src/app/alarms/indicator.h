/* The button in the header bar that counts the alarms and leads to their list. */
#pragma once

#include <gtk/gtk.h>

#include "app/alarms/board.h"

GtkWidget *ws_alarm_indicator_new(WsAlarmBoard *board);
