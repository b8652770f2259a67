/* Auto-answer. */
#include "app/window-private.h"

void
ws_window_init_callouts(WsWindow *self)
{
}

void
ws_window_settle_answering(WsWindow *self, WsWindowFunc next)
{
  next(self);
}
