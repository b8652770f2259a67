#include "app/window-private.h"

void
ws_window_init_alarms(WsWindow *self)
{
}
