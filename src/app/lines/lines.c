/* The Line Monitor and Diagnose Connection. */
#include "app/window-private.h"

#include "app/access/access.h"
#include "app/dialogs/message.h"
#include "app/lines/diagnose-dialog.h"
#include "app/lines/monitor-window.h"

#define MONITOR_KEY "line-monitor"

static void
forget_monitor(WsWindow *self)
{
  g_object_set_data(G_OBJECT(self), MONITOR_KEY, NULL);
}

static void
show_monitor(WsWindow *self)
{
  WsMonitorWindow *monitor = g_object_get_data(G_OBJECT(self), MONITOR_KEY);
  if (monitor == NULL) {
    monitor = ws_monitor_window_new(self, self->document, self->live);
    g_object_set_data(G_OBJECT(self), MONITOR_KEY, monitor);
    g_signal_connect_object(monitor, "unrealize", G_CALLBACK(forget_monitor), self,
                            G_CONNECT_SWAPPED);
  }
  gtk_window_present(GTK_WINDOW(monitor));
}

static void
connect_site(WsWindow *self, const char *site)
{
  ws_window_show_site(self, site);
  ws_window_connect_again(self);
}

static void
diagnose(WsWindow *self)
{
  WsDiagnoseDialog *dialog = ws_diagnose_dialog_new(self->document, self->live, self->site->name,
                                                    ws_access_may_edit(self));
  g_signal_connect_swapped(dialog, "connect", G_CALLBACK(connect_site), self);
  ws_dialog_present(dialog, self);
}

void
ws_window_init_lines(WsWindow *self)
{
  static const WsAction actions[] = {
    { "line-monitor", show_monitor, WS_IF_NO_DIALOG, "<Control>m" },
    { "diagnose", diagnose, WS_IF_EDITING | WS_IF_SITE | WS_IF_CIM },
  };
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
