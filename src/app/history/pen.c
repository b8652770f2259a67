#include "app/history/pen.h"

#include <math.h>

#define TEXT_SCALE 0.85
#define LINE_WIDTH 1.6

/* No trace is red or yellow: those are for alarms. */
static const WsPalette light_palette = {
  0xFFFFFF,
  0x1E2226,
  0xE5A50A,
  0xC01C28,
  { 0x1A63C4, 0x13804F, 0x8A3FB0, 0x8F5A24, 0x0A7C8C, 0xB8358A, 0x66740F, 0x555E69 },
};
static const WsPalette dark_palette = {
  0x17191C,
  0xEEF0F2,
  0xF5C211,
  0xF66151,
  { 0x6CB0F7, 0x5FD39A, 0xC79BF2, 0xD6A878, 0x55D0DE, 0xF291CC, 0xB7CC5C, 0xB4BCC6 },
};

static const struct {
  int count;
  double lengths[6];
} dashes[WS_MOST_TRACES] = {
  { 0 },
  { 2, { 7, 3 } },
  { 2, { 2, 2 } },
  { 4, { 9, 2, 2, 2 } },
  { 2, { 14, 3 } },
  { 6, { 8, 2, 2, 2, 2, 2 } },
  { 2, { 4, 4 } },
  { 4, { 12, 2, 5, 2 } },
};

WsPen
ws_pen_start(cairo_t *cr, PangoContext *fonts, gboolean dark)
{
  WsPen self = { cr, dark ? &dark_palette : &light_palette, pango_layout_new(fonts) };
  pango_layout_set_ellipsize(self.layout, PANGO_ELLIPSIZE_END);
  int height = 0;
  ws_pen_set_text(&self, "0", FALSE, 0);
  pango_layout_get_pixel_size(self.layout, NULL, &height);
  self.line_height = height;
  return self;
}

void
ws_pen_clear(WsPen *self)
{
  g_clear_object(&self->layout);
}

void
ws_pen_use_ink(const WsPen *self, double alpha)
{
  ws_paint_color(self->cr, self->palette->ink, alpha);
}

double
ws_pen_set_text(const WsPen *self, const char *text, gboolean bold, double most)
{
  g_autoptr(PangoAttrList) style = pango_attr_list_new();
  pango_attr_list_insert(style, pango_attr_scale_new(TEXT_SCALE));
  pango_attr_list_insert(style, pango_attr_font_features_new("tnum"));
  if (bold)
    pango_attr_list_insert(style, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
  pango_layout_set_attributes(self->layout, style);
  pango_layout_set_width(self->layout, most > 0 ? pango_units_from_double(most) : -1);
  pango_layout_set_text(self->layout, text, -1);
  int width = 0;
  pango_layout_get_pixel_size(self->layout, &width, NULL);
  return width;
}

void
ws_pen_write(const WsPen *self, double x, double y)
{
  cairo_move_to(self->cr, round(x), round(y - self->line_height / 2));
  pango_cairo_show_layout(self->cr, self->layout);
  cairo_new_path(self->cr);
}

void
ws_pen_rule(const WsPen *self, double x1, double y1, double x2, double y2)
{
  cairo_rectangle(self->cr, floor(x1), floor(y1), MAX(floor(x2) - floor(x1), 1),
                  MAX(floor(y2) - floor(y1), 1));
  cairo_fill(self->cr);
}

void
ws_pen_stroke_trace(const WsPen *self, const WsTrend *trend, const WsTrace *trace)
{
  guint rank = ws_trend_get_rank(trend, trace);
  cairo_save(self->cr);
  ws_paint_color(self->cr, self->palette->traces[trace->pen], 1);
  cairo_set_line_width(self->cr, LINE_WIDTH);
  cairo_set_line_join(self->cr, CAIRO_LINE_JOIN_BEVEL);
  cairo_set_dash(self->cr, dashes[rank].lengths, dashes[rank].count, 0);
  cairo_stroke(self->cr);
  cairo_restore(self->cr);
}

void
ws_pen_draw_tag(const WsPen *self, const WsTrace *trace, double x, double y)
{
  double size = self->line_height;
  char digit[] = { (char) ('1' + trace->pen), '\0' };
  ws_paint_color(self->cr, self->palette->traces[trace->pen], 1);
  ws_paint_rounded(self->cr, (WsBox){ round(x), round(y - size / 2), size, size }, 3);
  cairo_fill(self->cr);
  ws_paint_color(self->cr, self->palette->paper, 1);
  ws_pen_write(self, x + (size - ws_pen_set_text(self, digit, TRUE, 0)) / 2, y);
}

void
ws_pen_use_urgency(const WsPen *self, WsState urgency, double alpha)
{
  const WsPalette *palette = self->palette;
  ws_paint_color(self->cr, urgency == WS_STATE_SHUTDOWN ? palette->shutdown : palette->alarm,
                 alpha);
}

/* The signs are drawn in a square from -8 to 8, like the icons that they match. */
static void
draw_triangle(cairo_t *cr)
{
  cairo_move_to(cr, 0, -7.5);
  cairo_line_to(cr, 8, 7);
  cairo_line_to(cr, -8, 7);
  cairo_fill(cr);
  ws_paint_color(cr, light_palette.ink, 1);
  cairo_rectangle(cr, -1, -2.5, 2, 5);
  cairo_rectangle(cr, -1, 3.5, 2, 2);
  cairo_fill(cr);
}

static void
draw_octagon(cairo_t *cr, guint32 paper)
{
  for (int i = 0; i < 8; i++)
    cairo_line_to(cr, 8 * cos((i + 0.5) * G_PI_4), 8 * sin((i + 0.5) * G_PI_4));
  cairo_fill(cr);
  ws_paint_color(cr, paper, 1);
  cairo_rotate(cr, G_PI_4);
  cairo_rectangle(cr, -4.5, -1, 9, 2);
  cairo_rectangle(cr, -1, -4.5, 2, 9);
  cairo_fill(cr);
}

void
ws_pen_draw_sign(const WsPen *self, WsState urgency, double x, double y)
{
  cairo_save(self->cr);
  cairo_translate(self->cr, floor(x) + 0.5, round(y));
  cairo_scale(self->cr, self->line_height / 16, self->line_height / 16);
  ws_pen_use_urgency(self, urgency, 1);
  if (urgency == WS_STATE_SHUTDOWN)
    draw_octagon(self->cr, self->palette->paper);
  else
    draw_triangle(self->cr);
  cairo_restore(self->cr);
}
