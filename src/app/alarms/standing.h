/* How an alarm stands to the site list that is open, and to its connections. */
#pragma once

#include "app/window.h"

/* FALSE unless this window would hear of it if the alarm came or cleared now. */
gboolean ws_alarm_is_live(const WsAlarm *alarm, WsWindow *window);

/* Whether its site or its controller has left the open list, so that no reading will clear it. */
gboolean ws_alarm_is_orphan(const WsAlarm *alarm, WsWindow *window);
