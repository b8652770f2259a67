#include "reports/strip.h"

#include <math.h>

#define LEADING 1.3
#define RULE_WIDTH 0.5
#define UNLIMITED (-1.0)

/* Nothing is paler than a fax or a tired toner can carry. */
static const struct {
  const char *font;
  double size;
  double grey;
} faces[] = {
  [WS_FACE_BODY] = { "Sans", 8.5, 0 },
  [WS_FACE_STRONG] = { "Sans Bold", 8.5, 0 },
  [WS_FACE_STALE] = { "Sans Italic", 8.5, 0.2 },
  [WS_FACE_LABEL] = { "Sans", 8.5, 0.3 },
  [WS_FACE_COLUMN_TITLE] = { "Sans Bold", 7.5, 0.2 },
  [WS_FACE_MARGIN] = { "Sans", 7.5, 0.3 },
  [WS_FACE_WARNING] = { "Sans Bold", 8.5, 1 },
  [WS_FACE_SECTION] = { "Sans Bold", 11, 0 },
  [WS_FACE_SUBJECT] = { "Sans", 11, 0.3 },
  [WS_FACE_TITLE] = { "Sans Bold", 18, 0 },
  [WS_FACE_DISPLAY] = { "Monospace Bold", 13, 0 },
  [WS_FACE_STALE_DISPLAY] = { "Monospace Italic", 13, 0.3 },
};

PangoContext *
ws_face_new_context(void)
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

static PangoLayout *
lay_out(WsFace face, PangoContext *context, const char *text, double width)
{
  PangoLayout *layout = pango_layout_new(context);
  PangoFontDescription *font = pango_font_description_from_string(faces[face].font);
  pango_font_description_set_absolute_size(font, faces[face].size * PANGO_SCALE);
  pango_layout_set_font_description(layout, font);
  pango_font_description_free(font);

  /* A name that is broken across lines gains no hyphen, and can be searched for in a PDF. */
  PangoAttrList *attributes = pango_attr_list_new();
  pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
  pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
  pango_layout_set_attributes(layout, attributes);
  pango_attr_list_unref(attributes);

  pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_width(layout, width < 0 ? -1 : pango_units_from_double(width));
  pango_layout_set_text(layout, text, -1);
  return layout;
}

double
ws_face_get_pitch(WsFace face)
{
  return faces[face].size * LEADING;
}

double
ws_face_measure(WsFace face, PangoContext *context, const char *text)
{
  g_autoptr(PangoLayout) layout = lay_out(face, context, text, UNLIMITED);
  int width = 0;
  pango_layout_get_size(layout, &width, NULL);
  return ceil(pango_units_to_double(width)) + 1;
}

guint
ws_face_count_lines(WsFace face, PangoContext *context, const char *text, double width)
{
  g_autoptr(PangoLayout) layout = lay_out(face, context, text, width);
  return pango_layout_get_line_count(layout);
}

WsStrip *
ws_strip_new(double space_above, double height)
{
  WsStrip *self = g_new0(WsStrip, 1);
  self->space_above = space_above;
  self->height = height;
  self->inks = g_array_new(FALSE, FALSE, sizeof(WsInk));
  return self;
}

void
ws_strip_free(WsStrip *self)
{
  g_array_unref(self->inks);
  g_free(self);
}

void
ws_strip_add(WsStrip *self, WsInk ink)
{
  g_array_append_val(self->inks, ink);
}

void
ws_strip_add_rule(WsStrip *self, double x, double y, double width, double grey)
{
  ws_strip_add(self, (WsInk){ WS_INK_FILL, x, y - RULE_WIDTH, width, RULE_WIDTH, grey });
}

static void
set_grey(cairo_t *cr, double grey)
{
  cairo_set_source_rgb(cr, grey, grey, grey);
}

static void
draw_text(const WsInk *ink, PangoContext *context, cairo_t *cr)
{
  g_autoptr(PangoLayout) layout = lay_out(ink->face, context, ink->text, ink->width);
  if (ink->n_lines == 0)
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
  set_grey(cr, faces[ink->face].grey);
  for (guint i = 0; i < MAX(ink->n_lines, 1); i++) {
    PangoLayoutLine *line = pango_layout_get_line_readonly(layout, (int) (ink->first_line + i));
    if (line == NULL)
      break;
    PangoRectangle extents;
    pango_layout_line_get_extents(line, NULL, &extents);
    double indent = ink->right ? ink->width - pango_units_to_double(extents.width) : 0;
    cairo_move_to(cr, ink->x + indent,
                  ink->y + i * ws_face_get_pitch(ink->face) + faces[ink->face].size);
    pango_cairo_show_layout_line(cr, line);
  }
}

/* Shapes, because paper may have no colour: an octagon stops, a triangle warns, a ring is empty. */
static void
draw_sign(const WsInk *ink, cairo_t *cr)
{
  double radius = ink->width / 2;
  double x = ink->x + radius;
  double y = ink->y + ink->height / 2;
  cairo_new_path(cr);
  if (ink->emphasis == WS_EMPHASIS_STALE) {
    cairo_arc(cr, x, y, radius * 0.7, 0, 2 * G_PI);
    cairo_stroke(cr);
    return;
  }

  guint corners = ink->emphasis == WS_EMPHASIS_ALARM ? 3 : 8;
  double drop = corners == 3 ? radius / 4 : 0;
  for (guint i = 0; i < corners; i++) {
    double angle = (2 * i + 1) * G_PI / corners;
    cairo_line_to(cr, x + 1.1 * radius * sin(angle), y + drop + 1.1 * radius * cos(angle));
  }
  cairo_fill(cr);
}

static void
draw_ink(const WsInk *ink, PangoContext *context, cairo_t *cr)
{
  set_grey(cr, ink->grey);
  switch (ink->kind) {
  case WS_INK_TEXT:
    draw_text(ink, context, cr);
    break;
  case WS_INK_FILL:
    cairo_rectangle(cr, ink->x, ink->y, ink->width, ink->height);
    cairo_fill(cr);
    break;
  case WS_INK_FRAME:
    cairo_rectangle(cr, ink->x, ink->y, ink->width, ink->height);
    cairo_stroke(cr);
    break;
  case WS_INK_SIGN:
    draw_sign(ink, cr);
    break;
  }
}

void
ws_strip_draw(const WsStrip *self, PangoContext *context, cairo_t *cr, double y)
{
  cairo_save(cr);
  cairo_translate(cr, 0, y);
  cairo_set_line_width(cr, 2 * RULE_WIDTH);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  for (guint i = 0; i < self->inks->len; i++)
    draw_ink(&g_array_index(self->inks, WsInk, i), context, cr);
  cairo_restore(cr);
}
