#include "app/window-private.h"

void
ws_window_init_reporting(WsWindow *self)
{
}
