/* View > Reports. */
#include "app/window-private.h"

#include "app/reporting/reports-window.h"

#define WINDOW_KEY "reports-window"

static void
forget_reports(WsWindow *self)
{
  g_object_set_data(G_OBJECT(self), WINDOW_KEY, NULL);
}

static void
show_reports(WsWindow *self)
{
  WsReportsWindow *reports = g_object_get_data(G_OBJECT(self), WINDOW_KEY);
  if (reports == NULL) {
    reports = ws_reports_window_new(self, self->fleet_shown ? NULL : ws_window_get_site_name(self));
    g_object_set_data(G_OBJECT(self), WINDOW_KEY, reports);
    g_signal_connect_object(reports, "unrealize", G_CALLBACK(forget_reports), self,
                            G_CONNECT_SWAPPED);
  }
  ws_reports_window_refresh(reports);
  gtk_window_present(GTK_WINDOW(reports));
}

void
ws_window_init_reporting(WsWindow *self)
{
  static const WsAction actions[] = {
    { "reports", show_reports, WS_IF_NO_DIALOG | WS_IF_SITES, "<Control>r" },
  };
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
