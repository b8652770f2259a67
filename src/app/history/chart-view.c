#include "app/history/chart-view.h"

#include <adwaita.h>
#include <math.h>

#include "app/history/chart.h"
#include "app/history/time-axis.h"
#include "app/history/trend-text.h"
#include "app/widgets.h"

#define FIRST_SPAN G_TIME_SPAN_HOUR
#define FIRST_COLUMNS 800

/* In pixels. */
#define SNAP_REACH 4
#define MARK_REACH 10
#define DRAG_THRESHOLD 4
#define SCROLL_NOTCH 40.0

#define CURSOR_STEPS 100
#define KEY_PAN 0.25
#define WHEEL_PAN 0.1
#define WHEEL_ZOOM 1.3

struct _WsChartView {
  GtkDrawingArea parent_instance;
  WsChart chart;
  cairo_surface_t *picture; /* all but the cursor; NULL when it must be drawn again */
  guint columns;
  gboolean following;
  gint64 cursor;
  gint64 pin;

  double pointer_x;
  double pointer_y;
  gboolean dragging;
  gint64 grabbed; /* the time under the pointer when it was pressed */
};

G_DEFINE_FINAL_TYPE(WsChartView, ws_chart_view, GTK_TYPE_DRAWING_AREA)

static guint moved_signal;
static guint cursor_moved_signal;

static GTimeSpan
get_span(WsChartView *self)
{
  return self->chart.view.to - self->chart.view.from;
}

static WsPeriod
get_surroundings(WsChartView *self, gint64 time, int pixels)
{
  GTimeSpan reach = get_span(self) / self->columns * pixels;
  return (WsPeriod){ MAX(time - reach, self->chart.view.from),
                     MIN(time + reach, self->chart.view.to) };
}

/* Showing */

static void
describe(WsChartView *self)
{
  const WsChart *chart = &self->chart;
  gint64 cursor = ws_chart_view_get_cursor(self);
  if (chart->trend == NULL)
    return;
  g_autofree char *text =
      cursor != 0
          ? ws_trend_describe_cursor(chart->trend, cursor,
                                     get_surroundings(self, cursor, MARK_REACH), chart->zone)
          : ws_trend_describe(chart->trend, chart->view, chart->zone);
  ws_widget_set_spoken_state(GTK_WIDGET(self), text, FALSE);
}

static void
redraw(WsChartView *self)
{
  g_clear_pointer(&self->picture, cairo_surface_destroy);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static WsPen
start_pen(WsChartView *self, cairo_t *cr)
{
  return ws_pen_start(cr, gtk_widget_get_pango_context(GTK_WIDGET(self)),
                      adw_style_manager_get_dark(adw_style_manager_get_default()));
}

static void
draw_picture(WsChartView *self, int width, int height)
{
  int scale = gtk_widget_get_scale_factor(GTK_WIDGET(self));
  self->picture = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width * scale, height * scale);
  cairo_surface_set_device_scale(self->picture, scale, scale);
  cairo_t *cr = cairo_create(self->picture);
  g_auto(WsPen) pen = start_pen(self, cr);
  ws_chart_lay_out(&self->chart, &pen, width, height);
  ws_chart_draw(&self->chart, &pen);
  if (ws_view_holds(self->chart.view, self->pin))
    ws_chart_draw_pin(&self->chart, &pen, self->pin);
  cairo_destroy(cr);
}

static void
draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  WsChartView *self = WS_CHART_VIEW(area);
  if (self->chart.trend == NULL || self->chart.trend->traces->len == 0)
    return;
  if (self->picture == NULL)
    draw_picture(self, width, height);
  cairo_set_source_surface(cr, self->picture, 0, 0);
  cairo_paint(cr);
  if (ws_chart_view_get_cursor(self) != 0) {
    g_auto(WsPen) pen = start_pen(self, cr);
    ws_chart_draw_cursor(&self->chart, &pen, self->cursor);
  }
}

static void
resize(GtkDrawingArea *area, int width, int height)
{
  WsChartView *self = WS_CHART_VIEW(area);
  g_clear_pointer(&self->picture, cairo_surface_destroy);
  if (width > (int) self->columns || 2 * width < (int) self->columns) {
    self->columns = MAX(width, 1);
    g_signal_emit(self, moved_signal, 0);
  }
}

/* Moving */

static void
set_view(WsChartView *self, WsPeriod view, gboolean following)
{
  self->chart.view = view;
  self->following = following;
  redraw(self);
  describe(self);
  g_signal_emit(self, moved_signal, 0);
}

/* A view that runs into the present stays with it. */
static void
place(WsChartView *self, gint64 time, double fraction, GTimeSpan span)
{
  gint64 now = g_get_real_time();
  WsPeriod view = ws_view_place(time, fraction, span, now);
  set_view(self, view, view.to == now);
}

static void
set_cursor(WsChartView *self, gint64 time)
{
  self->cursor = time;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  describe(self);
  g_signal_emit(self, cursor_moved_signal, 0);
}

void
ws_chart_view_set_following(WsChartView *self, gboolean following)
{
  if (following)
    place(self, G_MAXINT64, 1, get_span(self));
  else
    set_view(self, self->chart.view, FALSE);
}

static void
set_span_around(WsChartView *self, GTimeSpan span, gint64 time)
{
  place(self, time, ws_view_locate(self->chart.view, time), span);
}

void
ws_chart_view_set_span(WsChartView *self, GTimeSpan span)
{
  gint64 cursor = ws_chart_view_get_cursor(self);
  if (self->following)
    place(self, G_MAXINT64, 1, span);
  else
    set_span_around(self, span, cursor != 0 ? cursor : ws_view_get_time(self->chart.view, 0.5));
}

void
ws_chart_view_zoom(WsChartView *self, double factor)
{
  GTimeSpan span = llround((double) get_span(self) * factor);
  if (ws_chart_view_get_cursor(self) != 0)
    set_span_around(self, span, self->cursor);
  else
    ws_chart_view_set_span(self, span);
}

void
ws_chart_view_pan(WsChartView *self, double widths)
{
  place(self, ws_view_get_time(self->chart.view, widths), 0, get_span(self));
}

void
ws_chart_view_show(WsChartView *self, WsPeriod period)
{
  place(self, period.from, 0, period.to - period.from);
}

void
ws_chart_view_pin(WsChartView *self, gint64 time)
{
  self->pin = time;
  redraw(self);
  set_cursor(self, time);
}

/* The keys */

/* Stops at a sample if it passes one, so that a lone one can be read; and takes the view along. */
static void
step_cursor(WsChartView *self, int direction)
{
  WsPeriod view = self->chart.view;
  gint64 from = ws_chart_view_get_cursor(self);
  if (from == 0)
    from = direction > 0 ? view.from : view.to;
  gint64 aim = from + direction * get_span(self) / CURSOR_STEPS;
  WsPeriod passed = direction > 0 ? (WsPeriod){ from + 1, aim } : (WsPeriod){ aim, from - 1 };
  gint64 time = ws_trend_snap(self->chart.trend, passed, aim);
  if (!ws_view_holds(view, time))
    ws_chart_view_pan(self, direction * KEY_PAN);
  set_cursor(self, CLAMP(time, self->chart.view.from, self->chart.view.to));
}

static void
go_to_mark(WsChartView *self, int direction)
{
  WsPeriod view = self->chart.view;
  gint64 from = ws_chart_view_get_cursor(self);
  if (from == 0)
    from = direction > 0 ? view.from : view.to;
  const WsEntry *mark = ws_trend_find_mark(self->chart.trend, from, direction);
  if (mark != NULL && ws_view_holds(view, mark->time))
    set_cursor(self, mark->time);
  else
    gtk_widget_error_bell(GTK_WIDGET(self));
}

static void
take_arrow(WsChartView *self, int direction, GdkModifierType modifiers)
{
  if ((modifiers & GDK_CONTROL_MASK) != 0)
    go_to_mark(self, direction);
  else if ((modifiers & GDK_SHIFT_MASK) != 0)
    ws_chart_view_pan(self, direction * KEY_PAN);
  else
    step_cursor(self, direction);
}

static gboolean
on_key(WsChartView *self, guint key, guint code, GdkModifierType modifiers)
{
  switch (key) {
  case GDK_KEY_Left:
  case GDK_KEY_Right:
    take_arrow(self, key == GDK_KEY_Left ? -1 : 1, modifiers);
    return TRUE;
  case GDK_KEY_Page_Up:
  case GDK_KEY_Page_Down:
    ws_chart_view_pan(self, key == GDK_KEY_Page_Up ? -1 : 1);
    return TRUE;
  case GDK_KEY_plus:
  case GDK_KEY_equal:
  case GDK_KEY_KP_Add:
    ws_chart_view_zoom(self, 0.5);
    return TRUE;
  case GDK_KEY_minus:
  case GDK_KEY_KP_Subtract:
    ws_chart_view_zoom(self, 2);
    return TRUE;
  case GDK_KEY_End:
    ws_chart_view_set_following(self, TRUE);
    return TRUE;
  case GDK_KEY_Escape:
    if (ws_chart_view_get_cursor(self) == 0)
      return FALSE;
    set_cursor(self, 0);
    return TRUE;
  default:
    return FALSE;
  }
}

/* The pointer */

static gint64
get_time_at(WsChartView *self, double x)
{
  WsPeriod view = self->chart.view;
  if (self->chart.plot.width == 0)
    return view.to;
  gint64 time = ws_chart_get_time(&self->chart, x);
  return CLAMP(time, view.from, view.to);
}

static void
point_at(WsChartView *self, double x)
{
  gint64 time = get_time_at(self, x);
  set_cursor(self,
             ws_trend_snap(self->chart.trend, get_surroundings(self, time, SNAP_REACH), time));
}

/* GTK repeats the last motion when widgets move, which must not undo what the keys have done. */
static void
on_motion(WsChartView *self, double x, double y)
{
  if (x == self->pointer_x && y == self->pointer_y)
    return;
  self->pointer_x = x;
  self->pointer_y = y;
  if (!self->dragging)
    point_at(self, x);
}

/* A window that opens under a resting pointer keeps its cursor. */
static void
on_enter(WsChartView *self, double x, double y)
{
  self->pointer_x = x;
  self->pointer_y = y;
}

static void
on_drag_begin(WsChartView *self, double x)
{
  gtk_widget_grab_focus(GTK_WIDGET(self));
  self->grabbed = get_time_at(self, x);
  point_at(self, x);
}

static void
on_drag_update(WsChartView *self, double dx, double dy, GtkGestureDrag *drag)
{
  WsBox plot = self->chart.plot;
  if (plot.width == 0 || (!self->dragging && fabs(dx) < DRAG_THRESHOLD))
    return;
  double start = 0;
  gtk_gesture_drag_get_start_point(drag, &start, NULL);
  self->dragging = TRUE;
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "grabbing");
  double held = CLAMP(start - plot.x, 0, plot.width);
  place(self, self->grabbed, (held + dx) / plot.width, get_span(self));
}

static void
on_drag_end(WsChartView *self)
{
  self->dragging = FALSE;
  gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
}

static gboolean
on_scroll(WsChartView *self, double dx, double dy, GtkEventControllerScroll *scroll)
{
  gboolean wheel = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL;
  double notch = wheel ? 1 : SCROLL_NOTCH;
  if (fabs(dx) > fabs(dy))
    ws_chart_view_pan(self, dx / notch * WHEEL_PAN);
  else
    set_span_around(self, llround((double) get_span(self) * pow(WHEEL_ZOOM, dy / notch)),
                    get_time_at(self, self->pointer_x));
  return TRUE;
}

static gboolean
query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  WsChartView *self = WS_CHART_VIEW(widget);
  gint64 time = by_keyboard ? ws_chart_view_get_cursor(self) : get_time_at(self, x);
  g_autofree char *text = ws_trend_describe_marks(
      self->chart.trend, get_surroundings(self, time, MARK_REACH), self->chart.zone);
  gtk_tooltip_set_text(tooltip, text);
  return text != NULL && !self->dragging;
}

/* Setting up */

void
ws_chart_view_set_trend(WsChartView *self, const WsTrend *trend)
{
  self->chart.trend = trend;
  redraw(self);
  describe(self);
}

WsPeriod
ws_chart_view_get_period(WsChartView *self)
{
  return self->chart.view;
}

guint
ws_chart_view_count_columns(WsChartView *self)
{
  return self->columns;
}

gint64
ws_chart_view_get_cursor(WsChartView *self)
{
  return ws_view_holds(self->chart.view, self->cursor) ? self->cursor : 0;
}

gboolean
ws_chart_view_is_following(WsChartView *self)
{
  return self->following;
}

static void
finalize(GObject *object)
{
  WsChartView *self = WS_CHART_VIEW(object);
  g_clear_pointer(&self->picture, cairo_surface_destroy);
  g_time_zone_unref(self->chart.zone);
  G_OBJECT_CLASS(ws_chart_view_parent_class)->finalize(object);
}

static void
ws_chart_view_class_init(WsChartViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_DRAWING_AREA_CLASS(class)->resize = resize;
  widget_class->query_tooltip = query_tooltip;
  moved_signal = g_signal_new("moved", WS_TYPE_CHART_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 0);
  cursor_moved_signal = g_signal_new("cursor-moved", WS_TYPE_CHART_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_css_name(widget_class, "chart");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("history/chart-view"));
  gtk_widget_class_bind_template_callback(widget_class, on_key);
  gtk_widget_class_bind_template_callback(widget_class, on_enter);
  gtk_widget_class_bind_template_callback(widget_class, on_motion);
  gtk_widget_class_bind_template_callback(widget_class, on_scroll);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_end);
  gtk_widget_class_bind_template_callback(widget_class, redraw);
}

static void
ws_chart_view_init(WsChartView *self)
{
  gint64 now = g_get_real_time();
  self->chart.zone = g_time_zone_new_local();
  self->chart.view = ws_view_place(now, 1, FIRST_SPAN, now);
  self->columns = FIRST_COLUMNS;
  self->following = TRUE;
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(redraw), self,
                          G_CONNECT_SWAPPED);
}
