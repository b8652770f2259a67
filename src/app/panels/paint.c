#include "app/panels/paint.h"

#include <math.h>

#define LEGEND_FONT "Nimbus Sans,Liberation Sans,Cantarell,Sans Bold"
#define SMALLEST_LEGEND 4.0
#define LAYOUT_SIZE 64.0
#define SHADOW_LAYERS 6

WsBox
ws_box_inset(WsBox box, double amount)
{
  return (WsBox){ box.x + amount, box.y + amount, box.width - 2 * amount, box.height - 2 * amount };
}

WsBox
ws_box_moved(WsBox box, double dx, double dy)
{
  return (WsBox){ box.x + dx, box.y + dy, box.width, box.height };
}

WsBox
ws_box_around(double x, double y, double width, double height)
{
  return (WsBox){ x - width / 2, y - height / 2, width, height };
}

static double
channel(guint32 color, guint shift)
{
  return ((color >> shift) & 0xFF) / 255.0;
}

void
ws_paint_color(cairo_t *cr, guint32 color, double alpha)
{
  cairo_set_source_rgba(cr, channel(color, 16), channel(color, 8), channel(color, 0), alpha);
}

void
ws_paint_add_stop(cairo_pattern_t *pattern, double offset, guint32 color, double alpha)
{
  cairo_pattern_add_color_stop_rgba(pattern, offset, channel(color, 16), channel(color, 8),
                                    channel(color, 0), alpha);
}

void
ws_paint_ramp(cairo_t *cr, WsBox box, guint32 top, guint32 bottom)
{
  cairo_pattern_t *ramp = cairo_pattern_create_linear(0, box.y, 0, box.y + box.height);
  ws_paint_add_stop(ramp, 0, top, 1);
  ws_paint_add_stop(ramp, 1, bottom, 1);
  cairo_set_source(cr, ramp);
  cairo_pattern_destroy(ramp);
}

void
ws_paint_rounded(cairo_t *cr, WsBox box, double radius)
{
  WsBox centres = ws_box_inset(box, radius);
  double right = centres.x + centres.width;
  double bottom = centres.y + centres.height;
  cairo_new_sub_path(cr);
  cairo_arc(cr, right, centres.y, radius, -G_PI_2, 0);
  cairo_arc(cr, right, bottom, radius, 0, G_PI_2);
  cairo_arc(cr, centres.x, bottom, radius, G_PI_2, G_PI);
  cairo_arc(cr, centres.x, centres.y, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(cr);
}

void
ws_paint_circle(cairo_t *cr, double x, double y, double radius)
{
  cairo_new_sub_path(cr);
  cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
}

void
ws_paint_keep_out(cairo_t *cr, WsBox box)
{
  cairo_matrix_t matrix;
  cairo_get_matrix(cr, &matrix);
  cairo_user_to_device(cr, &box.x, &box.y);
  cairo_user_to_device_distance(cr, &box.width, &box.height);
  cairo_identity_matrix(cr);

  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
  cairo_clip_extents(cr, &left, &top, &right, &bottom);
  cairo_rectangle(cr, left, top, right - left, bottom - top);
  /* Backwards, so that it is a hole. */
  cairo_rectangle(cr, round(box.x + box.width), round(box.y), -round(box.width), round(box.height));
  cairo_clip(cr);
  cairo_set_matrix(cr, &matrix);
}

void
ws_paint_slab(cairo_t *cr, WsBox box, double radius, guint32 top, guint32 bottom)
{
  ws_paint_rounded(cr, box, radius);
  ws_paint_ramp(cr, box, top, bottom);
  cairo_fill(cr);
}

void
ws_paint_disc(cairo_t *cr, double x, double y, double radius, guint32 top, guint32 bottom)
{
  ws_paint_slab(cr, ws_box_around(x, y, 2 * radius, 2 * radius), radius, top, bottom);
}

static void
fill_circle_with(cairo_t *cr, double x, double y, double radius, cairo_pattern_t *taken)
{
  cairo_set_source(cr, taken);
  cairo_pattern_destroy(taken);
  ws_paint_circle(cr, x, y, radius);
  cairo_fill(cr);
}

void
ws_paint_dome(cairo_t *cr, double x, double y, double radius, guint32 crown, guint32 body,
              guint32 rim)
{
  cairo_pattern_t *light =
      cairo_pattern_create_radial(x - radius * 0.2, y - radius * 0.35, 0, x, y, radius);
  ws_paint_add_stop(light, 0, crown, 1);
  ws_paint_add_stop(light, 0.6, body, 1);
  ws_paint_add_stop(light, 1, rim, 1);
  fill_circle_with(cr, x, y, radius, light);
}

void
ws_paint_glow(cairo_t *cr, double x, double y, double radius, guint32 color, double alpha)
{
  cairo_pattern_t *halo = cairo_pattern_create_radial(x, y, 0, x, y, radius);
  ws_paint_add_stop(halo, 0.25, color, alpha);
  ws_paint_add_stop(halo, 0.5, color, alpha * 0.4);
  ws_paint_add_stop(halo, 0.75, color, alpha * 0.1);
  ws_paint_add_stop(halo, 1, color, 0);
  fill_circle_with(cr, x, y, radius, halo);
}

/* Cairo has no blur, so the shadow is built up from faint layers. */
void
ws_paint_shadow(cairo_t *cr, WsBox box, double radius, double blur, double alpha)
{
  ws_paint_color(cr, 0x000000, alpha / SHADOW_LAYERS);
  for (int i = 1; i <= SHADOW_LAYERS; i++) {
    double spread = blur * i / SHADOW_LAYERS;
    ws_paint_rounded(cr, ws_box_inset(box, -spread), radius + spread);
    cairo_fill(cr);
  }
}

/* Unhinted, so that a legend takes the same share of the faceplate at every size. */
static PangoContext *
new_legend_context(void)
{
  PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);
  return context;
}

/* All are laid out at one size and then scaled, since each new size costs a search of the fonts. */
static PangoLayout *
new_legend_layout(const char *text, PangoAlignment align)
{
  PangoContext *context = new_legend_context();
  PangoLayout *layout = pango_layout_new(context);
  g_object_unref(context);
  g_autofree char *capitals = g_utf8_strup(text, -1);
  pango_layout_set_text(layout, capitals, -1);
  pango_layout_set_alignment(layout, align);

  g_autoptr(PangoFontDescription) font = pango_font_description_from_string(LEGEND_FONT);
  pango_font_description_set_absolute_size(font, LAYOUT_SIZE * PANGO_SCALE);
  pango_layout_set_font_description(layout, font);

  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  pango_attr_list_insert(attributes, pango_attr_letter_spacing_new((int) (LAYOUT_SIZE * 50)));
  pango_attr_list_insert(
      attributes, pango_attr_line_height_new_absolute((int) (LAYOUT_SIZE * 1.15 * PANGO_SCALE)));
  pango_layout_set_attributes(layout, attributes);
  return layout;
}

/* Wraps the legend for that size, and returns the size of its ink. */
static WsBox
fit_legend(PangoLayout *layout, double width, double size)
{
  double scale = size / LAYOUT_SIZE;
  pango_layout_set_width(layout, pango_units_from_double(width / scale));
  PangoRectangle ink;
  pango_layout_get_extents(layout, &ink, NULL);
  return (WsBox){ .width = scale * pango_units_to_double(ink.width),
                  .height = scale * pango_units_to_double(ink.height) };
}

double
ws_paint_legend(cairo_t *cr, const char *text, WsBox box, double size, PangoAlignment align)
{
  g_autoptr(PangoLayout) layout = new_legend_layout(text, align);
  WsBox ink = fit_legend(layout, box.width, size);
  while ((ink.width > box.width || ink.height > box.height) && size > SMALLEST_LEGEND) {
    size *= 0.94;
    ink = fit_legend(layout, box.width, size);
  }

  /* Centred by the height of a capital, so that an accent does not shift a legend off its row. */
  double height = size * (0.72 + 1.15 * (pango_layout_get_line_count(layout) - 1));
  cairo_save(cr);
  cairo_translate(cr, box.x, box.y + (box.height - height) / 2 + size * 0.72);
  cairo_scale(cr, size / LAYOUT_SIZE, size / LAYOUT_SIZE);
  cairo_move_to(cr, 0, -pango_units_to_double(pango_layout_get_baseline(layout)));
  pango_cairo_show_layout(cr, layout);
  cairo_restore(cr);
  cairo_new_path(cr);
  return ink.width;
}
