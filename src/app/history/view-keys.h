/* The keys of View > Alarms, Events, Trends and Reports, for the windows that those open. */
#pragma once

#include "app/window.h"

/* `other` must close no later than `window`. */
void ws_view_keys_share(WsWindow *window, gpointer other);
