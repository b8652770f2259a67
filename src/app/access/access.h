/* Who is at the window, as far as the rest of it needs to know. */
#pragma once

#include "app/window.h"

/* Whether a site's password may be shown in letters: Show site password is on, and the operator is
 * not read-only. */
gboolean ws_access_shows_site_password(WsWindow *window);
