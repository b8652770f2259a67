/* Turns one controller's readings into a WS_EVENT_ALARM for each alarm that comes or goes. */
#pragma once

#include "watch/host.h"

typedef struct WsAlarms WsAlarms;

WsAlarms *ws_alarms_new(void);
void ws_alarms_free(WsAlarms *self);
void ws_alarms_follow(WsAlarms *self, const WsHost *host, const char *site,
                      const WsReading *reading);
