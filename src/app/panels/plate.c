#include "app/panels/plate.h"

#define LCD_SURROUND 12
#define LINE_WIDTH 1.3

struct _WsPlate {
  WsDrawing parent_instance;
  const WsDesign *design;
};

G_DEFINE_FINAL_TYPE(WsPlate, ws_plate, WS_TYPE_DRAWING)

static void
draw_screw(cairo_t *cr, double x, double y, double turn)
{
  ws_paint_disc(cr, x, y, 9, 0x040405, 0x44484D);
  ws_paint_disc(cr, x, y, 7.8, 0x060607, 0x060607);
  ws_paint_dome(cr, x, y, 6.8, 0x9A9FA6, 0x595D63, 0x2B2D31);

  cairo_save(cr);
  cairo_translate(cr, x, y);
  cairo_rotate(cr, turn);
  cairo_rectangle(cr, -4.2, -0.9, 8.4, 1.8);
  cairo_rectangle(cr, -0.9, -4.2, 1.8, 8.4);
  ws_paint_color(cr, 0x0C0D0E, 1);
  cairo_fill(cr);
  cairo_restore(cr);
}

static void
draw_bezel(cairo_t *cr, WsBox bezel)
{
  /* Its layers are large, and the face hides most of each. */
  cairo_save(cr);
  ws_paint_keep_out(cr, ws_box_inset(bezel, 18));
  ws_paint_shadow(cr, ws_box_moved(bezel, 0, 1), 20, 3, 0.5);
  ws_paint_slab(cr, bezel, 20, 0x80858C, 0x1A1B1D);
  ws_paint_slab(cr, ws_box_inset(bezel, 1.2), 19, 0x474B51, 0x2A2C30);
  ws_paint_slab(cr, ws_box_inset(bezel, 8), 13, 0x0A0A0B, 0x4A4E54);
  ws_paint_slab(cr, ws_box_inset(bezel, 9.2), 12, 0x050506, 0x08090A);
  cairo_restore(cr);
}

static void
draw_case(cairo_t *cr, WsBox box)
{
  WsBox bezel = ws_box_inset(box, 4);
  draw_bezel(cr, bezel);
  ws_paint_slab(cr, ws_box_inset(bezel, 10.6), 11, 0x212327, 0x141517);

  WsBox fixings = ws_box_inset(box, 32);
  draw_screw(cr, fixings.x, fixings.y, 0.3);
  draw_screw(cr, fixings.x + fixings.width, fixings.y, 1.0);
  draw_screw(cr, fixings.x, fixings.y + fixings.height, 0.75);
  draw_screw(cr, fixings.x + fixings.width, fixings.y + fixings.height, 0.1);
}

static void
draw_title(cairo_t *cr, const WsDesign *design, WsBox surround)
{
  WsBox line = { surround.x + 2, 29, surround.width - 4, 26 };
  ws_paint_color(cr, WS_INK, 1);
  double taken = ws_paint_legend(cr, design->model, line, 26, PANGO_ALIGN_LEFT) + 24;
  WsBox rest = { line.x + taken, line.y + 10, line.width - taken, 16 };
  ws_paint_color(cr, WS_INK, 0.72);
  ws_paint_legend(cr, ws_design_translate(design->purpose), rest, 13, PANGO_ALIGN_RIGHT);
}

static void
stroke_printed_line(cairo_t *cr)
{
  ws_paint_color(cr, WS_INK_LINE, 1);
  cairo_set_line_width(cr, LINE_WIDTH);
  cairo_stroke(cr);
}

/* A frame, broken at the top for its name. */
static void
draw_group(cairo_t *cr, const WsGroupDesign *group)
{
  WsBox box = group->box;
  double middle = box.x + box.width / 2;
  ws_paint_color(cr, WS_INK, 1);
  double taken =
      ws_paint_legend(cr, ws_design_translate(group->name),
                      ws_box_around(middle, box.y, box.width - 26, 15), 12, PANGO_ALIGN_CENTER);

  cairo_save(cr);
  cairo_rectangle(cr, 0, 0, WS_PLATE_WIDTH, WS_PLATE_HEIGHT);
  cairo_rectangle(cr, middle - taken / 2 - 5, box.y - 4, taken + 10, 8);
  cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_clip(cr);
  ws_paint_rounded(cr, box, 8);
  stroke_printed_line(cr);
  cairo_restore(cr);
}

/* Leads from both ends of a chord up to the two keys that it stands for. */
static void
draw_chord_leads(cairo_t *cr, WsBox chord)
{
  double y = chord.y + chord.height / 2;
  for (int side = -1; side <= 1; side += 2) {
    double end = chord.x + chord.width / 2 + side * (chord.width / 2 - 2);
    double riser = end + side * 13;
    cairo_move_to(cr, end, y);
    cairo_line_to(cr, riser - side * 7, y);
    cairo_curve_to(cr, riser - side * 3, y, riser, y - 3, riser, y - 7);
    cairo_line_to(cr, riser, chord.y - 9);
  }
  stroke_printed_line(cr);
}

static void
draw_lamp_legend(cairo_t *cr, const WsLampDesign *lamp)
{
  WsBox room = { lamp->x - lamp->legend_width / 2, lamp->y + 16, lamp->legend_width,
                 lamp->legend_height };
  ws_paint_color(cr, WS_INK, 1);
  ws_paint_legend(cr, ws_design_translate(lamp->name), room, 12.5, PANGO_ALIGN_CENTER);
}

static void
draw(WsDrawing *drawing, cairo_t *cr, WsBox box)
{
  const WsDesign *design = WS_PLATE(drawing)->design;
  WsBox surround = ws_box_inset(design->lcd, -LCD_SURROUND);
  draw_case(cr, box);
  draw_title(cr, design, surround);
  ws_paint_slab(cr, surround, 11, 0x08090A, 0x4A4E54);
  ws_paint_slab(cr, ws_box_inset(surround, 1.2), 10, 0x030304, 0x0B0C0D);

  for (const WsGroupDesign *group = design->groups; group->name != NULL; group++)
    draw_group(cr, group);
  for (const WsKeyDesign *key = design->keys; key->name != NULL; key++) {
    if (key->shape == WS_KEY_CHORD)
      draw_chord_leads(cr, key->box);
  }
  for (const WsLampDesign *lamp = design->lamps; lamp->name != NULL; lamp++) {
    if (lamp->legend_width > 0)
      draw_lamp_legend(cr, lamp);
  }
}

static void
ws_plate_class_init(WsPlateClass *klass)
{
  WS_DRAWING_CLASS(klass)->draw = draw;
}

static void
ws_plate_init(WsPlate *self)
{
}

WsPlate *
ws_plate_new(const WsDesign *design)
{
  WsBox whole = { 0, 0, WS_PLATE_WIDTH, WS_PLATE_HEIGHT };
  WsPlate *self = ws_drawing_new(WS_TYPE_PLATE, whole, NULL);
  self->design = design;
  return self;
}
