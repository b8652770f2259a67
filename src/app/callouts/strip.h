/* The calls that nobody has dismissed, across the window: one at a time, the gravest first.
 *
 * Signal "show-site" (WsCallRecord *call). */
#pragma once

#include <adwaita.h>

#include "app/callouts/call-record.h"

#define WS_TYPE_CALLOUT_STRIP (ws_callout_strip_get_type())
G_DECLARE_FINAL_TYPE(WsCalloutStrip, ws_callout_strip, WS, CALLOUT_STRIP, AdwBin)

void ws_callout_strip_add(WsCalloutStrip *self, WsCallRecord *call);
void ws_callout_strip_drop_demo(WsCalloutStrip *self);
