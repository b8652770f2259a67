#include "app/history/events-window.h"

#include <glib/gi18n.h>

#include "app/banner.h"
#include "app/history/entry-text.h"
#include "app/history/event-filter.h"
#include "app/history/event-pages.h"
#include "app/history/event-row.h"
#include "app/history/notice-page.h"
#include "app/history/view-keys.h"
#include "app/widgets.h"

struct _WsEventsWindow {
  AdwWindow parent_instance;
  WsEventPages *pages;
  GtkSelectionModel *selection;
  GTimeZone *zone;
  GError *filter_error;
  guint follow_source;

  AdwWindowTitle *title;
  GtkButton *news_button;
  WsEventFilter *filter;
  WsBanner *banner;
  GtkBox *views;
  AdwStatusPage *notice;
  WsEventRow *headings;
  GtkListView *list;
  GtkAdjustment *scrolling;
  GtkLabel *count_label;
};

G_DEFINE_FINAL_TYPE(WsEventsWindow, ws_events_window, ADW_TYPE_WINDOW)

static guint show_trend_signal;

static guint
count_rows(WsEventsWindow *self)
{
  return g_list_model_get_n_items(G_LIST_MODEL(self->selection));
}

static const WsEntry *
get_entry(WsEventsWindow *self, guint position)
{
  g_autoptr(GObject) item = g_list_model_get_item(G_LIST_MODEL(self->selection), position);
  return item != NULL ? ws_event_item_get_entry(item) : NULL;
}

static guint
count_selected(WsEventsWindow *self)
{
  g_autoptr(GtkBitset) selected = gtk_selection_model_get_selection(self->selection);
  return (guint) gtk_bitset_get_size(selected);
}

static guint
get_first_selected(WsEventsWindow *self)
{
  g_autoptr(GtkBitset) selected = gtk_selection_model_get_selection(self->selection);
  return gtk_bitset_get_minimum(selected);
}

static gboolean
has_trend(const WsEntry *entry)
{
  return entry != NULL && entry->site != NULL && *entry->site != '\0';
}

/* Showing how things stand */

static void
update_notice(WsEventsWindow *self)
{
  const GError *error = ws_event_pages_get_error(self->pages);
  if (self->filter_error != NULL)
    ws_notice_page_show(self->notice, _("Check the dates"), self->filter_error->message);
  else if (error != NULL)
    ws_notice_page_show_failure(self->notice, error);
  else if (ws_event_pages_is_starting(self->pages))
    ws_notice_page_show(self->notice, "", _("Reading the journal…"));
  else
    ws_notice_page_show(self->notice, _("No events"),
                        _("The journal has none that pass these filters. It records a site only "
                          "while Watchstand is connected to it."));
  ws_box_show_only(self->views, count_rows(self) > 0 ? "list" : "notice");

  if (error == NULL || count_rows(self) == 0) {
    ws_banner_hide(self->banner);
    return;
  }
  g_autofree char *text = g_strdup_printf(
      _("The journal cannot be read, so events may be missing here. %s"), error->message);
  ws_banner_show(self->banner, WS_TONE_URGENT, text);
}

static void
update_counts(WsEventsWindow *self)
{
  guint rows = count_rows(self);
  g_autofree char *count =
      ws_event_pages_has_more(self->pages)
          ? g_strdup_printf(ngettext("The latest %u event. Scroll down for more.",
                                     "The latest %u events. Scroll down for more.", rows),
                            rows)
          : g_strdup_printf(ngettext("%u event", "%u events", rows), rows);
  ws_label_update(GTK_WIDGET(self->count_label), count);

  guint held = ws_event_pages_count_held(self->pages);
  g_autofree char *news =
      held < WS_EVENTS_PER_PAGE
          ? g_strdup_printf(ngettext("Show %u _New Event", "Show %u _New Events", held), held)
          : g_strdup(_("Show Many _New Events"));
  gtk_button_set_label(self->news_button, news);
  gtk_widget_set_visible(GTK_WIDGET(self->news_button), held > 0);
}

static void
update_actions(WsEventsWindow *self)
{
  guint selected = count_selected(self);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.copy", selected > 0);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.show-trend",
                                selected == 1 &&
                                    has_trend(get_entry(self, get_first_selected(self))));
}

static void
update(WsEventsWindow *self)
{
  update_notice(self);
  update_counts(self);
  update_actions(self);
}

/* Following the journal and the operator */

static void
scroll_to_top(WsEventsWindow *self)
{
  if (count_rows(self) > 0)
    gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", 0);
}

static gboolean
is_being_read(WsEventsWindow *self)
{
  return count_rows(self) > 0 &&
         (gtk_adjustment_get_value(self->scrolling) > 0 || count_selected(self) > 0);
}

static void
follow(gpointer data)
{
  WsEventsWindow *self = data;
  if (!is_being_read(self) && ws_event_pages_release(self->pages))
    scroll_to_top(self);
  update(self);
}

static gboolean
on_idle(gpointer data)
{
  WsEventsWindow *self = data;
  GtkAdjustment *scrolling = self->scrolling;
  double height = gtk_adjustment_get_page_size(scrolling);
  self->follow_source = 0;
  if (gtk_adjustment_get_upper(scrolling) - gtk_adjustment_get_value(scrolling) < 2 * height)
    ws_event_pages_read_more(self->pages);
  follow(self);
  return G_SOURCE_REMOVE;
}

/* The list tells of these while it is being laid out, when its model must not change. */
static void
follow_soon(WsEventsWindow *self)
{
  if (self->pages != NULL && self->follow_source == 0)
    self->follow_source = g_idle_add(on_idle, self);
}

static void
on_filter_changed(WsEventsWindow *self)
{
  if (self->pages == NULL)
    return;
  WsEntryFilter filter;
  g_clear_error(&self->filter_error);
  gboolean valid = ws_event_filter_get(self->filter, &filter, &self->filter_error);
  ws_event_pages_set_filter(self->pages, valid ? &filter : NULL);
  update(self);
}

void
ws_events_window_refresh(WsEventsWindow *self)
{
  ws_event_pages_refresh(self->pages);
  ws_event_filter_refresh(self->filter);
}

/* Actions */

static void
on_row_activated(WsEventsWindow *self, guint position)
{
  const WsEntry *entry = get_entry(self, position);
  if (has_trend(entry))
    g_signal_emit(self, show_trend_signal, 0, entry);
}

static void
show_trend(GtkWidget *widget, const char *action, GVariant *parameter)
{
  WsEventsWindow *self = WS_EVENTS_WINDOW(widget);
  on_row_activated(self, get_first_selected(self));
}

static void
copy_rows(GtkWidget *widget, const char *action, GVariant *parameter)
{
  WsEventsWindow *self = WS_EVENTS_WINDOW(widget);
  g_autoptr(GString) rows = g_string_new(NULL);
  for (guint i = 0; i < count_rows(self); i++) {
    if (gtk_selection_model_is_selected(self->selection, i))
      ws_entry_append_row(get_entry(self, i), self->zone, rows);
  }
  gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), rows->str);
}

static void
show_news(GtkWidget *widget, const char *action, GVariant *parameter)
{
  WsEventsWindow *self = WS_EVENTS_WINDOW(widget);
  gtk_selection_model_unselect_all(self->selection);
  ws_event_pages_release(self->pages);
  scroll_to_top(self);
  update(self);
}

static void
retry(GtkWidget *widget, const char *action, GVariant *parameter)
{
  ws_events_window_refresh(WS_EVENTS_WINDOW(widget));
}

static void
find(GtkWidget *widget, const char *action, GVariant *parameter)
{
  ws_event_filter_focus_search(WS_EVENTS_WINDOW(widget)->filter);
}

/* Setting up */

static void
on_setup_row(WsEventsWindow *self, GtkListItem *item)
{
  gtk_list_item_set_child(item, g_object_new(WS_TYPE_EVENT_ROW, NULL));
}

static void
on_bind_row(WsEventsWindow *self, GtkListItem *item)
{
  ws_event_row_show(WS_EVENT_ROW(gtk_list_item_get_child(item)),
                    ws_event_item_get_entry(gtk_list_item_get_item(item)), self->zone);
}

static void
dispose(GObject *object)
{
  WsEventsWindow *self = WS_EVENTS_WINDOW(object);
  g_clear_handle_id(&self->follow_source, g_source_remove);
  g_clear_pointer(&self->pages, ws_event_pages_free);
  G_OBJECT_CLASS(ws_events_window_parent_class)->dispose(object);
  g_clear_object(&self->selection);
  g_clear_pointer(&self->zone, g_time_zone_unref);
  g_clear_error(&self->filter_error);
}

static void
install_actions(GtkWidgetClass *class)
{
  gtk_widget_class_install_action(class, "events.copy", NULL, copy_rows);
  gtk_widget_class_install_action(class, "events.show-trend", NULL, show_trend);
  gtk_widget_class_install_action(class, "events.show-news", NULL, show_news);
  gtk_widget_class_install_action(class, "events.retry", NULL, retry);
  gtk_widget_class_install_action(class, "events.find", NULL, find);
  gtk_widget_class_add_binding_action(class, GDK_KEY_c, GDK_CONTROL_MASK, "events.copy", NULL);
  gtk_widget_class_add_binding_action(class, GDK_KEY_f, GDK_CONTROL_MASK, "events.find", NULL);
  gtk_widget_class_add_binding_action(class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ws_events_window_class_init(WsEventsWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  show_trend_signal = g_signal_new("show-trend", WS_TYPE_EVENTS_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  install_actions(widget_class);
  g_type_ensure(WS_TYPE_EVENT_FILTER);
  g_type_ensure(WS_TYPE_EVENT_ROW);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("history/events-window"));
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, title);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, news_button);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, filter);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, banner);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, views);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, notice);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, headings);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, list);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, scrolling);
  gtk_widget_class_bind_template_child(widget_class, WsEventsWindow, count_label);
  gtk_widget_class_bind_template_callback(widget_class, follow_soon);
  gtk_widget_class_bind_template_callback(widget_class, on_filter_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_setup_row);
  gtk_widget_class_bind_template_callback(widget_class, on_bind_row);
}

static void
ws_events_window_init(WsEventsWindow *self)
{
  self->zone = g_time_zone_new_local();
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_event_row_show_headings(self->headings);
  ws_widget_set_spoken_state(GTK_WIDGET(self->count_label), _("Count"), FALSE);
  ws_banner_set_button(self->banner, _("Try Again"), "events.retry");
}

WsEventsWindow *
ws_events_window_new(WsWindow *window, const char *subtitle)
{
  WsEventsWindow *self = g_object_new(WS_TYPE_EVENTS_WINDOW, NULL);
  adw_window_title_set_subtitle(self->title, subtitle);
  ws_view_keys_share(window, self);
  self->pages = ws_event_pages_new(window, follow, self);
  self->selection = GTK_SELECTION_MODEL(
      gtk_multi_selection_new(g_object_ref(ws_event_pages_get_model(self->pages))));
  g_signal_connect_object(self->selection, "selection-changed", G_CALLBACK(follow_soon), self,
                          G_CONNECT_SWAPPED);
  gtk_list_view_set_model(self->list, self->selection);
  ws_event_filter_start(self->filter, window);
  on_filter_changed(self);
  ws_event_filter_refresh(self->filter);
  return self;
}
