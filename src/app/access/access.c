/* Logging on, and the passwords. */
#include "app/access/access.h"

#include "app/window-private.h"
#include "sites/passwords.h"

gboolean
ws_access_shows_site_password(WsWindow *window)
{
  WsPasswordStatus status;
  return ws_live_sites_get_access(window->live) != WS_ACCESS_READ_ONLY &&
         ws_passwords_get_status(ws_passwords_get_default(), &status, NULL) &&
         status.show_site_password;
}

void
ws_window_init_access(WsWindow *self)
{
  ws_live_sites_set_access(self->live, WS_ACCESS_MASTER);
}
