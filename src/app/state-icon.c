#include "app/state-icon.h"

#include <glib/gi18n.h>

WsStateLook
ws_state_look_of(WsState state)
{
  static const char *const icons[] = {
    [WS_STATE_NORMAL] = "ws-normal-symbolic",
    [WS_STATE_OFFLINE] = "ws-offline-symbolic",
    [WS_STATE_ALARM] = "ws-alarm-symbolic",
    [WS_STATE_SHUTDOWN] = "ws-shutdown-symbolic",
  };
  return (WsStateLook){ icons[state], ws_state_id(state), ws_state_label(state) };
}

WsStateLook
ws_state_look(const WsReading *reading, gboolean connected)
{
  if (connected && reading != NULL)
    return ws_state_look_of(reading->state);
  return (WsStateLook){ "ws-idle-symbolic", "idle", connected ? _("Waiting") : _("Not connected") };
}

void
ws_state_icon_set(GtkImage *image, const WsStateLook *look)
{
  if (g_strcmp0(gtk_image_get_icon_name(image), look->icon) == 0)
    return;
  const char *styles[] = { "state-icon", look->style, NULL };
  gtk_image_set_from_icon_name(image, look->icon);
  gtk_widget_set_css_classes(GTK_WIDGET(image), styles);
}
