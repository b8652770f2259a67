/* CIM Properties. */
#include "app/window-private.h"

void
ws_window_init_cim(WsWindow *self)
{
}
