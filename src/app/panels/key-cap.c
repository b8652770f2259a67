#include "app/panels/key-cap.h"

#define TRAVEL 3.0

struct _WsKeyCap {
  WsDrawing parent_instance;
  const WsKeyDesign *design;
  WsCapLook look;
};

G_DEFINE_FINAL_TYPE(WsKeyCap, ws_key_cap, WS_TYPE_DRAWING)

static const struct {
  guint32 edge, top, bottom, ink;
} plastics[] = {
  [WS_CAP_RAISED] = { 0x7C828A, 0x4E535A, 0x363A40, 0xF4F5F6 },
  [WS_CAP_HOVERED] = { 0x959BA4, 0x5F656D, 0x44494F, 0xFFFFFF },
  [WS_CAP_PRESSED] = { 0x16181A, 0x24272B, 0x33373C, 0xC9CDD2 },
  [WS_CAP_DISABLED] = { 0x45494E, 0x2E3135, 0x26282C, 0x80858C },
};

static const struct {
  guint32 crown, body, rim, collar_top, collar_bottom;
} mushrooms[] = {
  [WS_CAP_RAISED] = { 0xF4574A, 0xCE1C17, 0x8A0C0B, 0xE9C531, 0xC39A14 },
  [WS_CAP_HOVERED] = { 0xFF7365, 0xE2261F, 0x9A100E, 0xE9C531, 0xC39A14 },
  [WS_CAP_PRESSED] = { 0xC8352B, 0xA81410, 0x6C0808, 0xE9C531, 0xC39A14 },
  [WS_CAP_DISABLED] = { 0x7E403B, 0x642523, 0x421615, 0x6B5F2C, 0x574A1D },
};

static void
draw_arrow(cairo_t *cr, WsKeySymbol symbol, double x, double y)
{
  static const double turns[] = {
    [WS_SYMBOL_RIGHT] = 0,
    [WS_SYMBOL_DOWN] = G_PI_2,
    [WS_SYMBOL_LEFT] = G_PI,
    [WS_SYMBOL_UP] = -G_PI_2,
  };
  cairo_save(cr);
  cairo_translate(cr, x, y);
  cairo_rotate(cr, turns[symbol]);
  cairo_move_to(cr, 6, 0);
  cairo_line_to(cr, -5.5, 7.5);
  cairo_line_to(cr, -5.5, -7.5);
  cairo_fill(cr);
  cairo_restore(cr);
}

static void
draw_markings(WsKeyCap *self, cairo_t *cr, WsBox face)
{
  WsBox room = ws_box_inset(face, self->design->shape == WS_KEY_CHORD ? 3 : 5);
  ws_paint_color(cr, plastics[self->look].ink, 1);
  if (self->design->symbol != WS_SYMBOL_NONE) {
    draw_arrow(cr, self->design->symbol, face.x + face.width / 2, face.y + 16);
    room.y += 22;
    room.height -= 22;
  }
  double size = self->design->shape == WS_KEY_CHORD ? 12 : 13.5;
  ws_paint_legend(cr, ws_design_translate(self->design->name), room, size, PANGO_ALIGN_CENTER);
}

static void
draw_key(WsKeyCap *self, cairo_t *cr, WsBox box)
{
  WsBox well = ws_box_inset(box, 2);
  double radius = self->design->shape == WS_KEY_CHORD ? well.height / 2 - TRAVEL / 2 : 9;
  ws_paint_slab(cr, ws_box_inset(well, -0.8), radius + 0.8, 0x0A0B0C, 0x3C3F44);
  ws_paint_slab(cr, well, radius, 0x030304, 0x030304);

  WsBox face = ws_box_inset(well, 2);
  ws_paint_slab(cr, face, radius - 2, 0x0A0B0C, 0x1B1D20);
  face.height -= TRAVEL;
  if (self->look == WS_CAP_PRESSED)
    face.y += TRAVEL;
  ws_paint_slab(cr, face, radius - 2, plastics[self->look].edge, 0x2A2D31);
  ws_paint_slab(cr, ws_box_inset(face, 1), radius - 3, plastics[self->look].top,
                plastics[self->look].bottom);
  draw_markings(self, cr, face);
}

static void
draw_mushroom(WsKeyCap *self, cairo_t *cr, WsBox box)
{
  WsCapLook look = self->look;
  double x = box.x + box.width / 2;
  double y = box.y + box.height / 2;
  double collar = box.width / 2 - 4;
  ws_paint_disc(cr, x, y, collar + 1.5, 0x050506, 0x050506);
  ws_paint_disc(cr, x, y, collar, mushrooms[look].collar_top, mushrooms[look].collar_bottom);

  double lift = look == WS_CAP_PRESSED ? 0 : TRAVEL;
  double head = collar * 0.72 + lift / 2;
  ws_paint_shadow(cr, ws_box_around(x, y + lift, 2 * head, 2 * head), head, 3 + lift, 0.8);
  ws_paint_disc(cr, x, y + lift / 2, head, mushrooms[look].rim, 0x3E0606);
  y -= lift / 2;
  ws_paint_dome(cr, x, y, head, mushrooms[look].crown, mushrooms[look].body, mushrooms[look].rim);
  ws_paint_glow(cr, x - head * 0.25, y - head * 0.42, head * 0.45, 0xFFFFFF,
                look == WS_CAP_DISABLED ? 0.05 : 0.2);
  ws_paint_circle(cr, x, y, head * 0.8);
  ws_paint_color(cr, 0x000000, 0.16);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

static void
draw(WsDrawing *drawing, cairo_t *cr, WsBox box)
{
  WsKeyCap *self = WS_KEY_CAP(drawing);
  if (self->design->shape == WS_KEY_MUSHROOM)
    draw_mushroom(self, cr, box);
  else
    draw_key(self, cr, box);
}

static void
ws_key_cap_class_init(WsKeyCapClass *klass)
{
  WS_DRAWING_CLASS(klass)->draw = draw;
}

static void
ws_key_cap_init(WsKeyCap *self)
{
}

WsKeyCap *
ws_key_cap_new(const WsKeyDesign *design)
{
  WsKeyCap *self = ws_drawing_new(WS_TYPE_KEY_CAP, design->box, NULL);
  self->design = design;
  return self;
}

void
ws_key_cap_set_look(WsKeyCap *self, WsCapLook look)
{
  if (look == self->look)
    return;
  self->look = look;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
