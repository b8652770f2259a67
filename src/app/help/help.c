/* The guide and the keyboard shortcuts. */
#include "app/window-private.h"

void
ws_window_init_help(WsWindow *self)
{
}
