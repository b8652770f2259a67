/* Who is at the window, as far as the rest of it needs to know. Whenever one of these answers
 * changes with the operator, the live sites emit "access-changed". */
#pragma once

#include "app/window.h"

/* FALSE behind the logon screen, and in a demo that was started from it. */
gboolean ws_access_is_logged_on(WsWindow *window);

/* Whether the operator may change the list that is open. */
gboolean ws_access_may_edit(WsWindow *window);

/* Whether the operator may be shown a dialog for saving a file. GTK's can also rename and delete
 * files, the password file among them. The demo's own access level does not count. */
gboolean ws_access_may_choose_files(WsWindow *window);

/* Until somebody has logged on, a list or the demo may be opened only where none is open. */
gboolean ws_access_may_replace_list(WsWindow *window);

/* Whether a site's password may be shown in letters: Show site password is on, and the operator is
 * not read-only. */
gboolean ws_access_shows_site_password(WsWindow *window);

/* As ws_window_start_demo(). From behind the logon screen it needs no password, and leaving the
 * demo brings that screen back. */
void ws_access_start_demo(WsWindow *window, const char *path_after);
