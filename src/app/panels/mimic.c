#include "app/panels/mimic.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/panels/widgets.h"

#define SOURCES 2
#define ENERGISED 0x52EE78
#define DEAD 0x62676E
#define WARNING 0xFFC22E

/* From the middle of the top edge. */
#define SOURCE_X 123.0
#define SOURCE_Y 53.0
#define SOURCE_RADIUS 20.0
#define CONTACT_X 32.0
#define PIVOT_Y 98.0
#define LOAD_Y 119.0

typedef enum {
  SUPPLY_UNKNOWN,
  SUPPLY_ABSENT,
  SUPPLY_AVAILABLE,
} Supply;

typedef enum {
  POSITION_UNKNOWN,
  POSITION_NEUTRAL,
  POSITION_SOURCE1,
  POSITION_SOURCE2,
  POSITION_BOTH,
} Position;

typedef struct {
  gboolean dual_prime;
  Supply supplies[SOURCES];
  Position position;
} Circuit;

struct _WsMimic {
  WsDrawing parent_instance;
  Circuit circuit;
};

G_DEFINE_FINAL_TYPE(WsMimic, ws_mimic, WS_TYPE_DRAWING)

static gboolean
is_closed_on(const Circuit *circuit, guint source)
{
  return circuit->position == POSITION_BOTH ||
         circuit->position == (source == 0 ? POSITION_SOURCE1 : POSITION_SOURCE2);
}

static gboolean
feeds_load(const Circuit *circuit, guint source)
{
  return is_closed_on(circuit, source) && circuit->supplies[source] == SUPPLY_AVAILABLE;
}

static const char *
describe_supply(Supply supply)
{
  if (supply == SUPPLY_UNKNOWN)
    return C_("source", "Unknown");
  return supply == SUPPLY_AVAILABLE ? C_("source", "Available") : C_("source", "Not available");
}

static const char *
describe_position(const Circuit *circuit)
{
  switch (circuit->position) {
  case POSITION_NEUTRAL:
    return _("Load on neither source");
  case POSITION_SOURCE1:
    return circuit->dual_prime ? _("Load on source 1") : _("Load on utility");
  case POSITION_SOURCE2:
    return circuit->dual_prime ? _("Load on source 2") : _("Load on generator");
  case POSITION_BOTH:
    return _("Load on both sources");
  case POSITION_UNKNOWN:
    break;
  }
  return _("Position unknown");
}

/* Strokes the path: thick and glowing if energised, thin and grey if not. */
static void
stroke_conductor(cairo_t *cr, gboolean energised)
{
  for (int layer = 3; energised && layer > 0; layer--) {
    ws_paint_color(cr, ENERGISED, 0.07);
    cairo_set_line_width(cr, 3.6 + 3 * layer);
    cairo_stroke_preserve(cr);
  }
  ws_paint_color(cr, energised ? ENERGISED : DEAD, 1);
  cairo_set_line_width(cr, energised ? 3.6 : 2);
  cairo_stroke(cr);
}

static void
draw_terminal(cairo_t *cr, double x, double y, gboolean energised)
{
  ws_paint_circle(cr, x, y, 5);
  ws_paint_color(cr, 0x17181B, 1);
  cairo_fill_preserve(cr);
  ws_paint_color(cr, energised ? ENERGISED : WS_INK_LINE, 1);
  cairo_set_line_width(cr, 2.2);
  cairo_stroke(cr);
}

static void
draw_sine(cairo_t *cr, double x, double y)
{
  cairo_move_to(cr, x - 11, y);
  cairo_curve_to(cr, x - 3, y - 21, x + 3, y + 21, x + 11, y);
  cairo_set_line_width(cr, 2.4);
  cairo_stroke(cr);
}

static double
side_of(guint source)
{
  return source == 0 ? -1 : 1;
}

static void
draw_source(cairo_t *cr, const Circuit *circuit, guint source)
{
  double side = side_of(source);
  double x = side * SOURCE_X;
  gboolean available = circuit->supplies[source] == SUPPLY_AVAILABLE;
  ws_paint_circle(cr, x, SOURCE_Y, SOURCE_RADIUS);
  cairo_move_to(cr, x - side * SOURCE_RADIUS, SOURCE_Y);
  cairo_line_to(cr, side * CONTACT_X, SOURCE_Y);
  stroke_conductor(cr, available);

  ws_paint_color(cr, available ? ENERGISED : WS_INK_LINE, 1);
  if (source == 1 && !circuit->dual_prime)
    ws_paint_legend(cr, "G", ws_box_around(x, SOURCE_Y, 30, 30), 22, PANGO_ALIGN_CENTER);
  else
    draw_sine(cr, x, SOURCE_Y);
  ws_paint_color(cr, available ? ENERGISED : 0x9DA3AA, 1);
  ws_paint_legend(cr, describe_supply(circuit->supplies[source]),
                  ws_box_around(x, SOURCE_Y + 35, 116, 15), 11.5, PANGO_ALIGN_CENTER);
  ws_paint_color(cr, WS_INK, 1);
  ws_paint_legend(cr, ws_source_label(source + 1, circuit->dual_prime),
                  ws_box_around(x, SOURCE_Y - 36, 116, 17), 13.5, PANGO_ALIGN_CENTER);
}

static void
draw_blade(cairo_t *cr, double x, double y, gboolean energised)
{
  cairo_move_to(cr, 0, PIVOT_Y);
  cairo_line_to(cr, x, y);
  if (energised) {
    stroke_conductor(cr, TRUE);
    return;
  }
  ws_paint_color(cr, WS_INK, 1);
  cairo_set_line_width(cr, 3.6);
  cairo_stroke(cr);
}

static void
draw_switch(cairo_t *cr, const Circuit *circuit, gboolean fed)
{
  if (circuit->position == POSITION_NEUTRAL)
    draw_blade(cr, 0, PIVOT_Y - hypot(CONTACT_X, PIVOT_Y - SOURCE_Y), FALSE);
  for (guint i = 0; i < SOURCES; i++) {
    if (is_closed_on(circuit, i))
      draw_blade(cr, side_of(i) * CONTACT_X, SOURCE_Y, feeds_load(circuit, i));
    draw_terminal(cr, side_of(i) * CONTACT_X, SOURCE_Y, circuit->supplies[i] == SUPPLY_AVAILABLE);
  }
  if (circuit->position == POSITION_UNKNOWN) {
    ws_paint_color(cr, WS_INK_LINE, 1);
    ws_paint_legend(cr, "?", ws_box_around(0, SOURCE_Y + 17, 24, 24), 22, PANGO_ALIGN_CENTER);
  }
  draw_terminal(cr, 0, PIVOT_Y, fed);
}

static void
draw_load(cairo_t *cr, const Circuit *circuit, gboolean fed)
{
  WsBox load = { -62, LOAD_Y, 124, 42 };
  cairo_move_to(cr, 0, PIVOT_Y);
  cairo_line_to(cr, 0, LOAD_Y);
  ws_paint_rounded(cr, load, 6);
  stroke_conductor(cr, fed);

  guint32 unfed = circuit->position == POSITION_UNKNOWN ? 0x9DA3AA : WARNING;
  ws_paint_color(cr, fed ? WS_INK : unfed, 1);
  ws_paint_legend(cr, describe_position(circuit), (WsBox){ -54, LOAD_Y + 6, 108, 30 }, 12.5,
                  PANGO_ALIGN_CENTER);
}

static void
draw(WsDrawing *drawing, cairo_t *cr, WsBox box)
{
  const Circuit *circuit = &WS_MIMIC(drawing)->circuit;
  gboolean fed = feeds_load(circuit, 0) || feeds_load(circuit, 1);
  cairo_translate(cr, box.x + box.width / 2, box.y);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  for (guint i = 0; i < SOURCES; i++)
    draw_source(cr, circuit, i);
  draw_load(cr, circuit, fed);
  draw_switch(cr, circuit, fed);
}

static void
ws_mimic_class_init(WsMimicClass *klass)
{
  WS_DRAWING_CLASS(klass)->draw = draw;
}

static void
ws_mimic_init(WsMimic *self)
{
}

WsMimic *
ws_mimic_new(WsBox box)
{
  WsMimic *self = ws_drawing_new(WS_TYPE_MIMIC, box, _("Mimic"));
  ws_mimic_update(self, NULL);
  return self;
}

static Supply
read_supply(const WsReading *reading, const char *name)
{
  const WsPoint *point = ws_find_live_point(reading, name);
  if (point == NULL)
    return SUPPLY_UNKNOWN;
  return point->number != 0 ? SUPPLY_AVAILABLE : SUPPLY_ABSENT;
}

static Position
read_position(const WsReading *reading)
{
  static const char *const choices[] = {
    [POSITION_NEUTRAL] = "none",
    [POSITION_SOURCE1] = "source1",
    [POSITION_SOURCE2] = "source2",
    [POSITION_BOTH] = "both",
  };
  const WsPoint *point = ws_find_live_point(reading, "load.source");
  for (Position i = POSITION_NEUTRAL; point != NULL && i <= POSITION_BOTH; i++) {
    if (g_strcmp0(point->text, choices[i]) == 0)
      return i;
  }
  return POSITION_UNKNOWN;
}

void
ws_mimic_update(WsMimic *self, const WsReading *reading)
{
  Circuit circuit = {
    ws_reading_get_flag(reading, "dual-prime"),
    { read_supply(reading, "source1.available"), read_supply(reading, "source2.available") },
    read_position(reading),
  };
  /* Translators: as in "Utility: Available. Generator: Not available. Load on utility." */
  g_autofree char *spoken =
      g_strdup_printf(_("%s: %s. %s: %s. %s."), ws_source_label(1, circuit.dual_prime),
                      describe_supply(circuit.supplies[0]), ws_source_label(2, circuit.dual_prime),
                      describe_supply(circuit.supplies[1]), describe_position(&circuit));
  ws_widget_set_spoken_state(GTK_WIDGET(self), spoken, FALSE);
  if (memcmp(&circuit, &self->circuit, sizeof circuit) == 0)
    return;
  self->circuit = circuit;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
