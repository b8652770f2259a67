/* Desktop notices of calls. libnotify blocks while the daemon hangs, so it has a thread of its own,
 * for which nothing ever waits.
 *
 * Signal "clicked" (WsCallRecord *call): in the main thread. */
#pragma once

#include <glib-object.h>

#include "app/callouts/call-record.h"

#define WS_TYPE_NOTIFIER (ws_notifier_get_type())
G_DECLARE_FINAL_TYPE(WsNotifier, ws_notifier, WS, NOTIFIER, GObject)

/* It lasts as long as the process, as libnotify's own state does. */
WsNotifier *ws_notifier_get_default(void);

/* With no daemon this does nothing, so it must not be the only way that a call is told. */
void ws_notifier_tell(WsNotifier *self, WsCallRecord *call);
