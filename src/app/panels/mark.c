#include "app/panels/mark.h"

#include <math.h>

#include "app/panels/paint.h"

/* The shapes are drawn in a square of this side, around the origin. */
#define SIDE 16.0

struct _WsMark {
  GtkWidget parent_instance;
  WsState state;
};

G_DEFINE_FINAL_TYPE(WsMark, ws_mark, GTK_TYPE_WIDGET)

static void
trace_outline(cairo_t *cr, WsState state)
{
  if (state == WS_STATE_ALARM) {
    cairo_move_to(cr, 0, -6.6);
    cairo_line_to(cr, 7.2, 6.2);
    cairo_line_to(cr, -7.2, 6.2);
  } else if (state == WS_STATE_SHUTDOWN) {
    for (int i = 0; i < 8; i++)
      cairo_line_to(cr, 7.5 * cos((i + 0.5) * G_PI_4), 7.5 * sin((i + 0.5) * G_PI_4));
  } else {
    ws_paint_circle(cr, 0, 0, 7);
  }
  cairo_close_path(cr);
}

static void
trace_sign(cairo_t *cr, WsState state)
{
  switch (state) {
  case WS_STATE_NORMAL:
    cairo_move_to(cr, -3.4, 0.3);
    cairo_line_to(cr, -1, 2.7);
    cairo_line_to(cr, 3.5, -2.4);
    break;
  case WS_STATE_OFFLINE:
    cairo_move_to(cr, -3.2, 3.2);
    cairo_line_to(cr, 3.2, -3.2);
    break;
  case WS_STATE_ALARM:
    cairo_move_to(cr, 0, -2);
    cairo_line_to(cr, 0, 1.2);
    cairo_move_to(cr, 0, 4.3);
    cairo_close_path(cr);
    break;
  case WS_STATE_SHUTDOWN:
    cairo_move_to(cr, -2.7, -2.7);
    cairo_line_to(cr, 2.7, 2.7);
    cairo_move_to(cr, -2.7, 2.7);
    cairo_line_to(cr, 2.7, -2.7);
    break;
  }
}

static void
set_source_from_css(cairo_t *cr, GtkWidget *widget)
{
  GdkRGBA color;
#if GTK_CHECK_VERSION(4, 10, 0)
  gtk_widget_get_color(widget, &color);
#else
  gtk_style_context_get_color(gtk_widget_get_style_context(widget), &color);
#endif
  gdk_cairo_set_source_rgba(cr, &color);
}

static void
snapshot_mark(GtkWidget *widget, GtkSnapshot *snapshot)
{
  WsMark *self = WS_MARK(widget);
  int side = MIN(gtk_widget_get_width(widget), gtk_widget_get_height(widget));
  if (side <= 0)
    return;

  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, side, side));
  cairo_scale(cr, side / SIDE, side / SIDE);
  cairo_translate(cr, SIDE / 2, SIDE / 2);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_width(cr, 1.3);
  set_source_from_css(cr, widget);
  trace_outline(cr, self->state);
  cairo_fill_preserve(cr);
  cairo_stroke(cr);
  cairo_set_operator(cr, CAIRO_OPERATOR_CLEAR);
  cairo_set_line_width(cr, 2);
  trace_sign(cr, self->state);
  cairo_stroke(cr);
  cairo_destroy(cr);
}

static void
ws_mark_class_init(WsMarkClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  widget_class->snapshot = snapshot_mark;
  gtk_widget_class_set_css_name(widget_class, "statemark");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
ws_mark_init(WsMark *self)
{
  gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
}

GtkWidget *
ws_mark_new(void)
{
  return g_object_new(WS_TYPE_MARK, NULL);
}

void
ws_mark_set(WsMark *self, WsState state)
{
  if (state == self->state)
    return;
  self->state = state;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
