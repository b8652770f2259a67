/* Import Sites. */
#include "app/window-private.h"

void
ws_window_init_importing(WsWindow *self)
{
}
