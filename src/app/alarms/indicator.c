#include "app/alarms/indicator.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

/* The header bar has room for little more than what asks for attention. */
static char *
dup_text(const WsAlarmCounts *counts)
{
  if (counts->waiting == 0 || counts->waiting == counts->total)
    return ws_alarm_counts_describe(counts);
  return g_strdup_printf(
      ngettext("%u of %u unacknowledged", "%u of %u unacknowledged", counts->waiting),
      counts->waiting, counts->total);
}

static const char *
choose_icon(const WsAlarmCounts *counts)
{
  if (counts->waiting_shutdowns > 0)
    return "ws-shutdown-symbolic";
  return counts->waiting > 0 ? "ws-alarm-symbolic" : "ws-bell-symbolic";
}

static void
update(GtkWidget *button, WsAlarmBoard *board)
{
  GtkWidget *box = gtk_button_get_child(GTK_BUTTON(button));
  WsAlarmCounts counts = ws_alarm_board_count(board);
  g_autofree char *text = dup_text(&counts);
  g_autofree char *whole = ws_alarm_counts_describe(&counts);
  gtk_image_set_from_icon_name(GTK_IMAGE(gtk_widget_get_first_child(box)), choose_icon(&counts));
  ws_label_update(gtk_widget_get_last_child(box), text);
  ws_widget_set_spoken_state(button, whole, FALSE);
  ws_widget_set_class(button, "waiting", counts.waiting > 0);
  ws_widget_set_class(button, "shutdown", counts.waiting_shutdowns > 0);
}

GtkWidget *
ws_alarm_indicator_new(WsAlarmBoard *board)
{
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  gtk_box_append(
      box, g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  gtk_box_append(box, ws_label_new("", "numeric"));
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", box, "action-name", "win.alarms",
                                   "focus-on-click", FALSE, "has-frame", FALSE, "tooltip-text",
                                   _("Show the alarms of all sites (F7)"), NULL);
  gtk_widget_add_css_class(button, "alarm-indicator");
  ws_widget_set_spoken_name(button, _("Alarm list"));
  g_signal_connect_object(board, "changed", G_CALLBACK(update), button, G_CONNECT_SWAPPED);
  update(button, board);
  return button;
}
