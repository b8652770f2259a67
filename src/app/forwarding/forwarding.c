#include "app/window-private.h"

void
ws_window_init_forwarding(WsWindow *self)
{
}
