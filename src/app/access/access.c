/* Logging on, and the passwords. */
#include "app/window-private.h"

void
ws_window_init_access(WsWindow *self)
{
  ws_live_sites_set_access(self->live, WS_ACCESS_MASTER);
}
