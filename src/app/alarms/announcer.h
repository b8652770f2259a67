/* The sound and the one desktop notice of the alarms that are new and not yet acknowledged. */
#pragma once

#include "app/document.h"
#include "watch/event.h"

/* The notice's topic: see app/notices/notifier.h. */
#define WS_ALARM_NOTICE "alarms"

typedef struct WsAnnouncer WsAnnouncer;

WsAnnouncer *ws_announcer_new(WsDocument *document);
void ws_announcer_free(WsAnnouncer *self);

/* Takes each of the engine's events. */
void ws_announcer_follow(WsAnnouncer *self, const WsEvent *event);
