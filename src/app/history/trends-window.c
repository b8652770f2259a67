#include "app/history/trends-window.h"

#include <glib/gi18n.h>

#include "app/banner.h"
#include "app/history/chart-view.h"
#include "app/history/date-entry.h"
#include "app/history/enquiry.h"
#include "app/history/legend.h"
#include "app/history/local-time.h"
#include "app/history/notice-page.h"
#include "app/history/point-picker.h"
#include "app/history/time-axis.h"
#include "app/history/view-keys.h"
#include "app/widgets.h"

#define AROUND_AN_EVENT (10 * G_TIME_SPAN_MINUTE)

/* A drag moves the view at every frame, and the journal is asked less often than that. */
#define READ_DELAY_MS 60
#define LONGEST_TICK_SECONDS 30

static const struct {
  const char *label;
  GTimeSpan span;
} presets[] = {
  { N_("1 min"), WS_SHORTEST_VIEW },     { N_("10 min"), 10 * G_TIME_SPAN_MINUTE },
  { N_("1 h"), G_TIME_SPAN_HOUR },       { N_("12 h"), 12 * G_TIME_SPAN_HOUR },
  { N_("Day"), G_TIME_SPAN_DAY },        { N_("Week"), 7 * G_TIME_SPAN_DAY },
  { N_("Month"), 30 * G_TIME_SPAN_DAY }, { N_("Year"), WS_LONGEST_VIEW },
};

struct _WsTrendsWindow {
  AdwWindow parent_instance;
  WsEnquiry *enquiry;
  WsTrend *trend;
  GError *trend_error;
  GError *picker_error;
  guint read_source;
  guint tick_source;
  gboolean outdated; /* the journal has changed since the trend was asked for */

  gboolean listed;      /* the picker has read its controller's points */
  gboolean wants_usual; /* as soon as that controller has any */
  char *alarm;          /* the name of the one that the operator came from, or NULL */

  AdwWindowTitle *title;
  GtkBox *preset_box;
  GtkToggleButton *preset_buttons[G_N_ELEMENTS(presets)];
  WsDateEntry *date;
  GtkToggleButton *follow_button;
  WsBanner *banner;
  WsPointPicker *picker;
  GtkBox *views;
  AdwStatusPage *notice;
  WsChartView *chart;
  GtkLabel *marks_label;
  WsLegend *legend;
};

G_DEFINE_FINAL_TYPE(WsTrendsWindow, ws_trends_window, ADW_TYPE_WINDOW)

/* Showing how things stand */

static void
update_legend(WsTrendsWindow *self)
{
  ws_legend_show(self->legend, self->trend, ws_chart_view_get_period(self->chart),
                 ws_chart_view_get_cursor(self->chart));
}

static void
update_controls(WsTrendsWindow *self)
{
  WsPeriod view = ws_chart_view_get_period(self->chart);
  GTimeSpan span = view.to - view.from;
  for (gsize i = 0; i < G_N_ELEMENTS(presets); i++)
    gtk_toggle_button_set_active(self->preset_buttons[i], presets[i].span == span);
  gtk_toggle_button_set_active(self->follow_button, ws_chart_view_is_following(self->chart));
}

static void
update_marks_label(WsTrendsWindow *self)
{
  g_autoptr(GTimeZone) zone = g_time_zone_new_local();
  g_autofree char *since = ws_time_format(zone, self->trend->marked_since);
  g_autofree char *text = g_strdup_printf(
      _("There are too many alarms to mark all those before %s. Zoom in to see them."), since);
  ws_label_show_text(self->marks_label, self->trend->marked_since != 0 ? text : NULL);
}

static void
update_notice(WsTrendsWindow *self)
{
  const GError *error = self->trend_error != NULL ? self->trend_error : self->picker_error;
  if (error != NULL)
    ws_notice_page_show_failure(self->notice, error);
  else if (!self->listed)
    ws_notice_page_show(self->notice, "", _("Reading the journal…"));
  else if (ws_point_picker_get_series(self->picker)->len > 0)
    ws_notice_page_show(self->notice, _("No points chosen"), _("Tick the points to show."));
  else
    ws_notice_page_show(self->notice, _("No values yet"),
                        _("A controller’s values are recorded while Watchstand is connected to its "
                          "site. The first appear here within a minute."));
  ws_box_show_only(self->views, error == NULL && self->trend->traces->len > 0 ? "chart" : "notice");
}

static void
show_trend(WsTrendsWindow *self)
{
  ws_chart_view_set_trend(self->chart, self->trend);
  ws_point_picker_show(self->picker, self->trend);
  update_legend(self);
  update_marks_label(self);
  update_notice(self);
}

/* Reading */

typedef struct {
  WsTrend *trend;
  WsPeriod view;
  guint columns;
} Query;

static void
free_query(gpointer data)
{
  Query *query = data;
  g_clear_pointer(&query->trend, ws_trend_free);
  g_free(query);
}

static gpointer
read_trend(WsJournal *journal, gpointer data, GError **error)
{
  Query *query = data;
  if (!ws_trend_read(query->trend, journal, query->view, query->columns, error))
    return NULL;
  return g_steal_pointer(&query->trend);
}

static void
ask(WsTrendsWindow *self)
{
  Query query = { ws_trend_copy_choice(self->trend), ws_chart_view_get_period(self->chart),
                  ws_chart_view_count_columns(self->chart) };
  self->outdated = FALSE;
  g_clear_handle_id(&self->read_source, g_source_remove);
  ws_enquiry_ask(self->enquiry, g_memdup2(&query, sizeof query));
}

static gboolean
on_read_due(gpointer data)
{
  WsTrendsWindow *self = data;
  self->read_source = 0;
  update_legend(self);
  ask(self);
  return G_SOURCE_REMOVE;
}

static void
ask_soon(WsTrendsWindow *self)
{
  if (self->read_source == 0)
    self->read_source = g_timeout_add(READ_DELAY_MS, on_read_due, self);
}

static void
keep_error(GError **kept, const GError *error)
{
  g_clear_error(kept);
  *kept = error != NULL ? g_error_copy(error) : NULL;
}

static void
on_trend_read(gpointer data, gpointer trend, const GError *error)
{
  WsTrendsWindow *self = data;
  keep_error(&self->trend_error, error);
  if (trend != NULL) {
    ws_trend_free(self->trend);
    self->trend = trend;
  }
  show_trend(self);
  if (self->outdated)
    ask_soon(self);
}

/* A read that is under way goes on: in a flood, a slow one would otherwise never end. */
void
ws_trends_window_refresh(WsTrendsWindow *self)
{
  ws_point_picker_refresh(self->picker);
  self->outdated = TRUE;
  if (ws_enquiry_is_waiting(self->enquiry))
    return;
  if (ws_chart_view_is_following(self->chart))
    ws_chart_view_set_following(self->chart, TRUE);
  ask_soon(self);
}

static void start_ticking(WsTrendsWindow *self);

/* Samples reach the journal with no event to tell of them. */
static gboolean
on_tick(gpointer data)
{
  WsTrendsWindow *self = data;
  self->tick_source = 0;
  WsPeriod view = ws_chart_view_get_period(self->chart);
  gboolean recent = g_get_real_time() - view.to < 2 * G_TIME_SPAN_MINUTE;
  if (recent || self->wants_usual || ws_chart_view_is_following(self->chart))
    ws_trends_window_refresh(self);
  start_ticking(self);
  return G_SOURCE_REMOVE;
}

/* About once for each column that the view would move by. */
static void
start_ticking(WsTrendsWindow *self)
{
  WsPeriod view = ws_chart_view_get_period(self->chart);
  gint64 seconds =
      (view.to - view.from) / ws_chart_view_count_columns(self->chart) / G_TIME_SPAN_SECOND;
  g_clear_handle_id(&self->tick_source, g_source_remove);
  self->tick_source = g_timeout_add_seconds(CLAMP(seconds, 1, LONGEST_TICK_SECONDS), on_tick, self);
}

static void
on_moved(WsTrendsWindow *self)
{
  update_controls(self);
  ask_soon(self);
  start_ticking(self);
}

/* Choosing points */

static void
take_choice(WsTrendsWindow *self)
{
  self->wants_usual = FALSE;
  show_trend(self);
  ask(self);
}

static void
on_points_read(WsTrendsWindow *self, const GError *error)
{
  const GPtrArray *series = ws_point_picker_get_series(self->picker);
  keep_error(&self->picker_error, error);
  self->listed = TRUE;
  if (self->wants_usual && series->len > 0) {
    ws_trend_add_usual(self->trend, ws_point_picker_get_place(self->picker), series, self->alarm);
    take_choice(self);
    if (!GTK_IS_EDITABLE(gtk_window_get_focus(GTK_WINDOW(self))))
      gtk_widget_grab_focus(GTK_WIDGET(self->chart));
  }
  ws_point_picker_show(self->picker, self->trend);
  update_notice(self);
}

static void
on_point_toggled(WsTrendsWindow *self, const WsSeries *series)
{
  const WsKnownController *place = ws_point_picker_get_place(self->picker);
  WsTrace *trace = ws_trend_find(self->trend, place->site, place->address, series);
  if (trace != NULL)
    g_ptr_array_remove(self->trend->traces, trace);
  else
    ws_trend_add(self->trend, place, series);
  take_choice(self);
}

static void
on_remove(WsTrendsWindow *self, guint index)
{
  g_ptr_array_remove_index(self->trend->traces, index);
  take_choice(self);
}

void
ws_trends_window_show_controller(WsTrendsWindow *self, const WsKnownController *place)
{
  ws_enquiry_cancel(self->enquiry);
  ws_trend_free(self->trend);
  self->trend = ws_trend_new();
  self->listed = FALSE;
  self->wants_usual = TRUE;
  g_clear_pointer(&self->alarm, g_free);
  ws_point_picker_go_to(self->picker, place);
  show_trend(self);
}

void
ws_trends_window_show_entry(WsTrendsWindow *self, const WsEntry *entry)
{
  ws_trends_window_show_controller(
      self, &(WsKnownController){ entry->site, entry->address, .title = entry->controller });
  self->alarm = entry->kind == WS_ENTRY_ALARM ? g_strdup(entry->name) : NULL;
  ws_chart_view_show(self->chart,
                     (WsPeriod){ entry->time - AROUND_AN_EVENT, entry->time + AROUND_AN_EVENT });
  ws_chart_view_set_following(self->chart, FALSE);
  ws_chart_view_pin(self->chart, entry->time);
}

/* The toolbar */

static void
on_preset_clicked(WsTrendsWindow *self, GtkToggleButton *button)
{
  for (gsize i = 0; i < G_N_ELEMENTS(presets); i++) {
    if (self->preset_buttons[i] == button)
      ws_chart_view_set_span(self->chart, presets[i].span);
  }
}

static void
on_follow_clicked(WsTrendsWindow *self)
{
  ws_chart_view_set_following(self->chart, !ws_chart_view_is_following(self->chart));
}

/* A day is shown whole, and a time in the middle of the present span. */
static void
on_date_chosen(WsTrendsWindow *self)
{
  g_autoptr(GError) error = NULL;
  WsPeriod date;
  ws_banner_hide(self->banner);
  if (!ws_date_entry_get(self->date, &date, &error)) {
    ws_banner_show(self->banner, WS_TONE_WARNING, error->message);
  } else if (date.from > g_get_real_time()) {
    ws_banner_show(self->banner, WS_TONE_WARNING, _("That date is still to come."));
  } else if (date.to - date.from > 2 * G_TIME_SPAN_HOUR) {
    ws_chart_view_show(self->chart, date);
    ws_chart_view_pin(self->chart, 0);
  } else if (date.from != 0) {
    WsPeriod view = ws_chart_view_get_period(self->chart);
    GTimeSpan span = view.to - view.from;
    gint64 from = date.from - span / 2;
    ws_chart_view_show(self->chart, (WsPeriod){ from, from + span });
    ws_chart_view_pin(self->chart, date.from);
  }
}

static void
zoom(GtkWidget *widget, const char *action, GVariant *factor)
{
  ws_chart_view_zoom(WS_TRENDS_WINDOW(widget)->chart, g_variant_get_double(factor));
}

static void
pan(GtkWidget *widget, const char *action, GVariant *widths)
{
  ws_chart_view_pan(WS_TRENDS_WINDOW(widget)->chart, g_variant_get_double(widths));
}

static void
retry(GtkWidget *widget, const char *action, GVariant *parameter)
{
  ws_trends_window_refresh(WS_TRENDS_WINDOW(widget));
}

/* Setting up */

static void
dispose(GObject *object)
{
  WsTrendsWindow *self = WS_TRENDS_WINDOW(object);
  G_OBJECT_CLASS(ws_trends_window_parent_class)->dispose(object);
  g_clear_handle_id(&self->read_source, g_source_remove);
  g_clear_handle_id(&self->tick_source, g_source_remove);
  g_clear_pointer(&self->enquiry, ws_enquiry_free);
  g_clear_pointer(&self->trend, ws_trend_free);
  g_clear_pointer(&self->alarm, g_free);
  g_clear_error(&self->trend_error);
  g_clear_error(&self->picker_error);
}

static void
bind_template(GtkWidgetClass *class)
{
  g_type_ensure(WS_TYPE_CHART_VIEW);
  g_type_ensure(WS_TYPE_DATE_ENTRY);
  g_type_ensure(WS_TYPE_LEGEND);
  g_type_ensure(WS_TYPE_POINT_PICKER);
  gtk_widget_class_set_template_from_resource(class, WS_UI("history/trends-window"));
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, title);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, preset_box);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, date);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, follow_button);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, banner);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, picker);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, views);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, notice);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, chart);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, marks_label);
  gtk_widget_class_bind_template_child(class, WsTrendsWindow, legend);
  gtk_widget_class_bind_template_callback(class, on_date_chosen);
  gtk_widget_class_bind_template_callback(class, on_follow_clicked);
  gtk_widget_class_bind_template_callback(class, on_moved);
  gtk_widget_class_bind_template_callback(class, on_point_toggled);
  gtk_widget_class_bind_template_callback(class, on_points_read);
  gtk_widget_class_bind_template_callback(class, on_remove);
  gtk_widget_class_bind_template_callback(class, update_legend);
}

static void
ws_trends_window_class_init(WsTrendsWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_install_action(widget_class, "trends.zoom", "d", zoom);
  gtk_widget_class_install_action(widget_class, "trends.pan", "d", pan);
  gtk_widget_class_install_action(widget_class, "trends.retry", NULL, retry);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  bind_template(widget_class);
}

static void
ws_trends_window_init(WsTrendsWindow *self)
{
  self->trend = ws_trend_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  for (gsize i = 0; i < G_N_ELEMENTS(presets); i++) {
    GtkWidget *button = gtk_toggle_button_new_with_label(_(presets[i].label));
    gtk_widget_set_focus_on_click(button, FALSE);
    g_signal_connect_data(button, "clicked", G_CALLBACK(on_preset_clicked), self, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    gtk_box_append(self->preset_box, button);
    self->preset_buttons[i] = GTK_TOGGLE_BUTTON(button);
  }
  ws_date_entry_set_name(self->date, _("Go to date"));
  ws_banner_set_button(self->banner, _("Dismiss"), NULL);
}

WsTrendsWindow *
ws_trends_window_new(WsWindow *window, const char *subtitle)
{
  static const WsJournalReader reader = { read_trend, free_query, (GDestroyNotify) ws_trend_free };
  WsTrendsWindow *self = g_object_new(WS_TYPE_TRENDS_WINDOW, NULL);
  adw_window_title_set_subtitle(self->title, subtitle);
  ws_view_keys_share(window, self);
  self->enquiry = ws_enquiry_new(window, &reader, on_trend_read, self);
  ws_point_picker_start(self->picker, window);
  update_controls(self);
  start_ticking(self);
  return self;
}
