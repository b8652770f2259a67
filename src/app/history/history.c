/* View > Events and View > Trends. Their windows are not kept above the main one, where they would
 * hide its panel and its alarms. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/history/events-window.h"
#include "app/history/trends-window.h"
#include "app/widgets.h"

typedef struct {
  WsEventsWindow *events; /* both weak */
  WsTrendsWindow *trends;
  gboolean demo; /* they show the demo's journal */
  gboolean styled;
} History;

static History *
get_history(WsWindow *self)
{
  return g_object_get_data(G_OBJECT(self), "history");
}

static gboolean
is_open(gpointer window)
{
  return window != NULL && gtk_widget_get_visible(window);
}

static gboolean
is_demo(WsWindow *self)
{
  return ws_document_get_demo(self->document) != NULL;
}

/* Returns the subtitle for a new window. */
static const char *
prepare(WsWindow *self)
{
  History *history = get_history(self);
  if (!history->styled)
    ws_load_style("history/history.css");
  history->styled = TRUE;
  history->demo = is_demo(self);
  return history->demo ? _("Demo: simulated equipment") : "";
}

static WsTrendsWindow *
get_trends(WsWindow *self)
{
  History *history = get_history(self);
  if (!is_open(history->trends))
    g_set_weak_pointer(&history->trends, ws_trends_window_new(self, prepare(self)));
  return history->trends;
}

static void
show_trends(WsWindow *self)
{
  gboolean fresh = !is_open(get_history(self)->trends);
  WsTrendsWindow *trends = get_trends(self);
  if (fresh) {
    const WsController *controller = ws_window_get_controller(self);
    WsKnownController place = { (char *) ws_window_get_site_name(self), self->address };
    if (controller != NULL && *controller->description != '\0')
      place.title = controller->description;
    ws_trends_window_show_controller(trends, &place);
  }
  gtk_window_present(GTK_WINDOW(trends));
}

static void
on_show_trend(WsWindow *self, const WsEntry *entry)
{
  WsTrendsWindow *trends = get_trends(self);
  ws_trends_window_show_entry(trends, entry);
  gtk_window_present(GTK_WINDOW(trends));
}

static void
show_events(WsWindow *self)
{
  History *history = get_history(self);
  if (!is_open(history->events)) {
    g_set_weak_pointer(&history->events, ws_events_window_new(self, prepare(self)));
    g_signal_connect_swapped(history->events, "show-trend", G_CALLBACK(on_show_trend), self);
  }
  gtk_window_present(GTK_WINDOW(history->events));
}

static void
close_windows(WsWindow *self)
{
  History *history = get_history(self);
  if (is_open(history->events))
    gtk_window_destroy(GTK_WINDOW(history->events));
  if (is_open(history->trends))
    gtk_window_destroy(GTK_WINDOW(history->trends));
  g_clear_weak_pointer(&history->events);
  g_clear_weak_pointer(&history->trends);
}

/* The demo's past must not pass for a real one, nor the other way round. */
static void
on_list_replaced(WsWindow *self)
{
  if (get_history(self)->demo != is_demo(self))
    close_windows(self);
}

static void
on_event(WsWindow *self, const WsEvent *event)
{
  History *history = get_history(self);
  if (event->kind != WS_EVENT_JOURNAL)
    return;
  if (is_open(history->events))
    ws_events_window_refresh(history->events);
  if (is_open(history->trends))
    ws_trends_window_refresh(history->trends);
}

void
ws_window_init_history(WsWindow *self)
{
  static const WsAction actions[] = {
    { "events", show_events, WS_IF_NO_DIALOG, "<Control>e" },
    { "trends", show_trends, WS_IF_NO_DIALOG, "<Control>t" },
  };
  g_object_set_data_full(G_OBJECT(self), "history", g_new0(History, 1), g_free);
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
  g_signal_connect_object(self->live, "event", G_CALLBACK(on_event), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->document, "replaced", G_CALLBACK(on_list_replaced), self,
                          G_CONNECT_SWAPPED);
  /* The cover hides the body, but would not hide another window. */
  g_signal_connect_object(self->body, "hide", G_CALLBACK(close_windows), self, G_CONNECT_SWAPPED);
  g_signal_connect(self, "unrealize", G_CALLBACK(close_windows), NULL);
}
