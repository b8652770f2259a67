/* The Help menu. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/dialogs/message.h"
#include "config.h"

void
ws_window_show_about(WsWindow *self)
{
  AdwAboutWindow *about = ADW_ABOUT_WINDOW(adw_about_window_new());
  gtk_window_set_title(GTK_WINDOW(about), _("About Watchstand"));
  adw_about_window_set_application_name(about, "Watchstand");
  adw_about_window_set_application_icon(about, WS_APP_ID);
  adw_about_window_set_version(about, WS_VERSION);
  adw_about_window_set_license_type(about, GTK_LICENSE_MIT_X11);
  adw_about_window_set_comments(
      about, _("Watch and command standby generators and transfer switches.\n\nWatchstand is "
               "written from the makers’ manuals and has been tested against simulators only."));
  ws_dialog_present(about, self);
}
