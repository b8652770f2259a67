/* The alarms of all sites: passes the engine's list on to what shows it and what announces it. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/alarms/announcer.h"
#include "app/alarms/indicator.h"
#include "app/alarms/list-window.h"
#include "app/alarms/troubles.h"
#include "app/notices/notifier.h"
#include "app/widgets.h"

typedef struct {
  WsAlarmBoard *board;
  WsAnnouncer *announcer;
  GtkWindow *list; /* weak */
  gboolean wanted; /* the notice was clicked behind the logon screen */
} Alarms;

static Alarms *
get_alarms(WsWindow *self)
{
  return g_object_get_data(G_OBJECT(self), "alarms");
}

static void
show_list(WsWindow *self)
{
  Alarms *alarms = get_alarms(self);
  if (alarms->list == NULL || !gtk_widget_get_visible(GTK_WIDGET(alarms->list)))
    g_set_weak_pointer(&alarms->list, GTK_WINDOW(ws_alarm_window_new(self, alarms->board)));
  gtk_window_present(alarms->list);
}

static void
close_list(WsWindow *self)
{
  Alarms *alarms = get_alarms(self);
  GtkWindow *list = alarms->list;
  g_clear_weak_pointer(&alarms->list);
  if (list != NULL)
    ws_alarm_window_close(WS_ALARM_WINDOW(list));
}

/* A dialog of any window would keep the pointer and the keys from the list. The newest is on top.
 */
static GtkWindow *
find_any_dialog(void)
{
  GListModel *windows = gtk_window_get_toplevels();
  for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
    g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i - 1);
    if (gtk_window_get_modal(window) && gtk_widget_get_visible(GTK_WIDGET(window)))
      return window;
  }
  return NULL;
}

static void
on_notice_clicked(WsWindow *self)
{
  GtkWindow *dialog = find_any_dialog();
  if (self->cover == NULL && dialog == NULL && !ws_window_has_dialog(self)) {
    show_list(self);
    return;
  }
  gtk_window_present(dialog != NULL ? dialog : GTK_WINDOW(self));
  get_alarms(self)->wanted = self->cover != NULL;
  if (self->cover == NULL)
    ws_status_bar_say(self->status_bar, _("Close the dialog, then press F7 for the alarms."));
}

static void
on_uncovered(WsWindow *self)
{
  if (get_alarms(self)->wanted)
    show_list(self);
  get_alarms(self)->wanted = FALSE;
}

static void
on_event(WsWindow *self, const WsEvent *event)
{
  Alarms *alarms = get_alarms(self);
  if (event->kind == WS_EVENT_ALARM_LIST)
    ws_alarm_board_put(alarms->board, event->change.alarm);
  ws_announcer_follow(alarms->announcer, event);
}

static void
free_alarms(gpointer data)
{
  Alarms *alarms = data;
  g_clear_weak_pointer(&alarms->list);
  ws_announcer_free(alarms->announcer);
  g_object_unref(alarms->board);
  g_free(alarms);
}

void
ws_window_init_alarms(WsWindow *self)
{
  static const WsAction actions[] = { { "alarms", show_list, WS_IF_NO_DIALOG, "F7" } };
  Alarms *alarms = g_new(Alarms, 1);
  *alarms = (Alarms){ ws_alarm_board_new(), ws_announcer_new(self->document) };
  g_object_set_data_full(G_OBJECT(self), "alarms", alarms, free_alarms);
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  gtk_box_append(self->alarm_box, ws_alarm_indicator_new(alarms->board));
  ws_window_init_troubles(self);

  g_signal_connect_swapped(self->live, "event", G_CALLBACK(on_event), self);
  /* What a dialog of the list holds belongs to one journal, and the demo has another. */
  g_signal_connect_swapped(self->document, "replaced", G_CALLBACK(close_list), self);
  g_signal_connect_swapped(self->body, "show", G_CALLBACK(on_uncovered), self);
  g_signal_connect_object(ws_notifier_get_default(), "clicked::" WS_ALARM_NOTICE,
                          G_CALLBACK(on_notice_clicked), self, G_CONNECT_SWAPPED);
}
