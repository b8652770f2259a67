#include "app/panels/lamp.h"

#include <glib/gi18n.h>

#include "app/panels/widgets.h"

#define LENS_RADIUS 8.5
#define GLOW_RADIUS 28

struct _WsLamp {
  WsDrawing parent_instance;
  const WsLampDesign *design;
  gboolean lit;
};

G_DEFINE_FINAL_TYPE(WsLamp, ws_lamp, WS_TYPE_DRAWING)

static const struct {
  guint32 core, light, rim, unlit;
} lenses[] = {
  [WS_LAMP_GREEN] = { 0xEFFFEA, 0x45F06A, 0x12A63A, 0x1B2E20 },
  [WS_LAMP_AMBER] = { 0xFFFBE0, 0xFFC22E, 0xE08600, 0x352C17 },
  [WS_LAMP_RED] = { 0xFFE4DA, 0xFF3B2E, 0xC8120C, 0x361B1B },
};

static void
draw(WsDrawing *drawing, cairo_t *cr, WsBox box)
{
  WsLamp *self = WS_LAMP(drawing);
  WsLampColor color = self->design->color;
  double x = self->design->x;
  double y = self->design->y;

  ws_paint_disc(cr, x, y, LENS_RADIUS + 3, 0x050506, 0x5A5E64);
  ws_paint_disc(cr, x, y, LENS_RADIUS + 1.6, 0x060607, 0x0C0D0E);
  if (self->lit) {
    ws_paint_glow(cr, x, y, GLOW_RADIUS, lenses[color].light, 0.7);
    ws_paint_dome(cr, x, y, LENS_RADIUS, lenses[color].core, lenses[color].light,
                  lenses[color].rim);
  } else {
    ws_paint_dome(cr, x, y, LENS_RADIUS, lenses[color].unlit, lenses[color].unlit, 0x0E0F10);
    ws_paint_glow(cr, x - 2.4, y - 3.4, 4, 0xFFFFFF, 0.28);
  }
}

static void
ws_lamp_class_init(WsLampClass *klass)
{
  WS_DRAWING_CLASS(klass)->draw = draw;
}

static void
ws_lamp_init(WsLamp *self)
{
}

WsBox
ws_lamp_get_extent(const WsLampDesign *design)
{
  return ws_box_around(design->x, design->y, 2 * GLOW_RADIUS, 2 * GLOW_RADIUS);
}

WsLamp *
ws_lamp_new(const WsLampDesign *design)
{
  /* Translators: %s is the legend of an indicator lamp, such as "Ready". */
  g_autofree char *name = g_strdup_printf(_("%s lamp"), ws_design_translate(design->name));
  WsLamp *self = ws_drawing_new(WS_TYPE_LAMP, ws_lamp_get_extent(design), name);
  self->design = design;
  ws_lamp_update(self, NULL);
  return self;
}

static gboolean
is_lit_by(const WsLampDesign *design, const WsPoint *point)
{
  if (design->choices == NULL)
    return point->number != 0;
  return point->text != NULL && g_pattern_match_simple(design->choices, point->text);
}

void
ws_lamp_update(WsLamp *self, const WsReading *reading)
{
  const WsPoint *point = ws_find_live_point(reading, self->design->point);
  gboolean lit = point != NULL && is_lit_by(self->design, point);
  const char *known = lit ? C_("lamp", "on") : C_("lamp", "off");
  ws_widget_set_spoken_state(GTK_WIDGET(self), point != NULL ? known : C_("lamp", "unknown"),
                             FALSE);
  if (lit == self->lit)
    return;
  self->lit = lit;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
