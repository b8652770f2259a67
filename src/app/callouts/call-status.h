/* The modem's part of the status bar: whether it listens, and the countdown of a call. */
#pragma once

#include <adwaita.h>

#include "app/live-sites.h"

#define WS_TYPE_CALL_STATUS (ws_call_status_get_type())
G_DECLARE_FINAL_TYPE(WsCallStatus, ws_call_status, WS, CALL_STATUS, AdwBin)

/* It follows the calls of `live` by itself. */
WsCallStatus *ws_call_status_new(WsLiveSites *live);

/* `event` is a WS_EVENT_ANSWER, or NULL while answering is turned off. */
void ws_call_status_set_answering(WsCallStatus *self, const WsEvent *event);

/* Whether the WS_EVENT_ANSWER tells only of a refused init string, with calls still answered. */
gboolean ws_answer_is_impaired(const WsEvent *event);
