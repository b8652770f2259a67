#include "app/status-bar.h"

#include <glib/gi18n.h>

#include "app/state-icon.h"
#include "app/widgets.h"

enum {
  MESSAGE_SECONDS = 20,
};

struct _WsStatusBar {
  AdwBin parent_instance;
  guint message_timer;

  GtkLabel *message_label;
  GtkBox *extra_box;
  GtkWidget *watch_box;
  GtkWidget *link_box;
  GtkImage *link_icon;
  GtkLabel *link_label;
  GtkLabel *access_label;
};

G_DEFINE_FINAL_TYPE(WsStatusBar, ws_status_bar, ADW_TYPE_BIN)

static void
dispose(GObject *object)
{
  g_clear_handle_id(&WS_STATUS_BAR(object)->message_timer, g_source_remove);
  G_OBJECT_CLASS(ws_status_bar_parent_class)->dispose(object);
}

static void
ws_status_bar_class_init(WsStatusBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_STATUS);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("status-bar"));
  gtk_widget_class_bind_template_child(widget_class, WsStatusBar, message_label);
  gtk_widget_class_bind_template_child(widget_class, WsStatusBar, extra_box);
  gtk_widget_class_bind_template_child(widget_class, WsStatusBar, watch_box);
  gtk_widget_class_bind_template_child(widget_class, WsStatusBar, link_box);
  gtk_widget_class_bind_template_child(widget_class, WsStatusBar, link_icon);
  gtk_widget_class_bind_template_child(widget_class, WsStatusBar, link_label);
  gtk_widget_class_bind_template_child(widget_class, WsStatusBar, access_label);
}

static void
ws_status_bar_init(WsStatusBar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static void
expire_message(gpointer data)
{
  WsStatusBar *self = data;
  self->message_timer = 0;
  ws_status_bar_say(self, NULL);
}

void
ws_status_bar_say(WsStatusBar *self, const char *message)
{
  g_clear_handle_id(&self->message_timer, g_source_remove);
  gtk_label_set_text(self->message_label, message != NULL ? message : "");
  if (message != NULL)
    self->message_timer = g_timeout_add_once(MESSAGE_SECONDS * 1000, expire_message, self);
}

static char *
describe_link(WsLink link, const char *site)
{
  switch (link) {
  case WS_LINK_CONNECTING:
    return g_strdup_printf(_("Connecting to %s…"), site);
  case WS_LINK_CONNECTED:
    return g_strdup_printf(_("Connected to %s"), site);
  case WS_LINK_RECONNECTING:
    return g_strdup_printf(_("Reconnecting to %s…"), site);
  case WS_LINK_DISCONNECTING:
    return g_strdup_printf(_("Disconnecting from %s…"), site);
  case WS_LINK_RESTING:
    return g_strdup_printf(_("Between calls to %s"), site);
  case WS_LINK_IDLE:
  case WS_LINK_FAILED:
    break;
  }
  return g_strdup(_("Idle"));
}

void
ws_status_bar_set_link(WsStatusBar *self, WsLink link, const char *site)
{
  g_autofree char *text = describe_link(link, site);
  gtk_label_set_text(self->link_label, text);

  WsStateLook look = ws_state_look(NULL, FALSE);
  if (link == WS_LINK_CONNECTED || link == WS_LINK_RECONNECTING)
    look = ws_state_look_of(link == WS_LINK_CONNECTED ? WS_STATE_NORMAL : WS_STATE_ALARM);
  ws_state_icon_set(self->link_icon, &look);
}

void
ws_status_bar_set_watching(WsStatusBar *self, gboolean watching_all, gboolean in_fleet)
{
  gtk_widget_set_visible(self->watch_box, watching_all);
  gtk_widget_set_visible(self->link_box, !watching_all || !in_fleet);
}

void
ws_status_bar_add(WsStatusBar *self, GtkWidget *widget)
{
  gtk_box_append(self->extra_box, widget);
}

void
ws_status_bar_set_access(WsStatusBar *self, WsAccess access, gboolean locked)
{
  g_autofree char *text =
      locked ? g_strdup(_("Locked")) : g_strdup_printf(_("Access: %s"), ws_access_label(access));
  gtk_label_set_text(self->access_label, text);
}
