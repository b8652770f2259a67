#include "app/panels/lcd.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/panels/lcd-font.h"
#include "app/panels/widgets.h"

#define LINES 2
#define CHARACTERS 16
#define DOT_COLOR 0x101C08

typedef struct {
  gunichar characters[CHARACTERS];
  gboolean faint;
} Line;

struct _WsLcd {
  WsDrawing parent_instance;
  gboolean backlit;
  Line lines[LINES];
};

G_DEFINE_FINAL_TYPE(WsLcd, ws_lcd, WS_TYPE_DRAWING)

/* In pixels. */
typedef struct {
  WsBox area;
  double cell_width, cell_height;
  double pitch_x, pitch_y;
} Matrix;

/* A whole number of pixels makes every dot alike. Below three, it would waste too much glass. */
static double
snap_pitch(double pitch)
{
  return pitch < 3 ? pitch : floor(pitch);
}

static Matrix
measure_matrix(cairo_t *cr, WsBox glass)
{
  Matrix matrix = { { glass.x + 12, glass.y + 7, glass.width - 24, glass.height - 12 } };
  cairo_user_to_device(cr, &matrix.area.x, &matrix.area.y);
  cairo_user_to_device_distance(cr, &matrix.area.width, &matrix.area.height);
  matrix.cell_width = matrix.area.width / CHARACTERS;
  matrix.cell_height = matrix.area.height / LINES;
  matrix.pitch_x = snap_pitch(matrix.cell_width / (WS_GLYPH_COLUMNS + 0.6));
  matrix.pitch_y = snap_pitch(matrix.cell_height / (WS_GLYPH_ROWS + 1));
  return matrix;
}

static void
trace_character(cairo_t *cr, const Matrix *matrix, WsBox cell, gunichar character, gboolean dark)
{
  double gap = MAX(0.45, matrix->pitch_x * 0.13);
  double left = round(cell.x + (cell.width - WS_GLYPH_COLUMNS * matrix->pitch_x) / 2);
  double top = round(cell.y + (cell.height - WS_GLYPH_ROWS * matrix->pitch_y) / 2);
  for (guint row = 0; row < WS_GLYPH_ROWS; row++) {
    for (guint column = 0; column < WS_GLYPH_COLUMNS; column++) {
      if (ws_lcd_font_has_dot(character, column, row) == dark)
        cairo_rectangle(cr, left + column * matrix->pitch_x, top + row * matrix->pitch_y,
                        matrix->pitch_x - gap, matrix->pitch_y - gap);
    }
  }
}

static void
fill_dots(WsLcd *self, cairo_t *cr, const Matrix *matrix, guint line, gboolean dark)
{
  WsBox cell = { matrix->area.x, matrix->area.y + line * matrix->cell_height, matrix->cell_width,
                 matrix->cell_height };
  for (guint i = 0; i < CHARACTERS; i++)
    trace_character(cr, matrix, ws_box_moved(cell, i * cell.width, 0),
                    self->lines[line].characters[i], dark);

  double faint_alpha = self->backlit ? 0.42 : 0.7;
  double dark_alpha = self->lines[line].faint ? faint_alpha : 0.95;
  ws_paint_color(cr, DOT_COLOR, dark ? dark_alpha : 0.075);
  cairo_fill(cr);
}

static void
draw_glass(cairo_t *cr, WsBox glass, gboolean backlit)
{
  /* The darker edge is the shadow of the surround. */
  ws_paint_slab(cr, glass, 4, backlit ? 0x55701F : 0x1B1F1A, backlit ? 0x8CAE3A : 0x2C322A);
  WsBox face = { glass.x + 1.5, glass.y + 3, glass.width - 3, glass.height - 4 };
  ws_paint_slab(cr, face, 3, backlit ? 0xBFDF62 : 0x454C42, backlit ? 0xA3C846 : 0x373D35);
}

static void
draw(WsDrawing *drawing, cairo_t *cr, WsBox box)
{
  WsLcd *self = WS_LCD(drawing);
  draw_glass(cr, box, self->backlit);

  Matrix matrix = measure_matrix(cr, box);
  cairo_identity_matrix(cr);
  for (guint line = 0; line < LINES; line++) {
    fill_dots(self, cr, &matrix, line, FALSE);
    fill_dots(self, cr, &matrix, line, TRUE);
  }
}

static void
ws_lcd_class_init(WsLcdClass *klass)
{
  WS_DRAWING_CLASS(klass)->draw = draw;
}

static void
ws_lcd_init(WsLcd *self)
{
}

WsLcd *
ws_lcd_new(WsBox box)
{
  WsLcd *self = ws_drawing_new(WS_TYPE_LCD, box, _("Display"));
  ws_lcd_update(self, NULL);
  return self;
}

/* Returns the line's text. */
static const char *
read_line(Line *line, const WsReading *reading, const char *name)
{
  const char *text = ws_reading_get_text(reading, name);
  if (text == NULL)
    text = "";
  line->faint = ws_point_is_last_known(reading, ws_reading_find(reading, name));

  const char *next = text;
  for (guint i = 0; i < CHARACTERS; i++) {
    line->characters[i] = *next != '\0' ? g_utf8_get_char(next) : ' ';
    if (*next != '\0')
      next = g_utf8_find_next_char(next, NULL);
  }
  return text;
}

void
ws_lcd_update(WsLcd *self, const WsReading *reading)
{
  Line lines[LINES];
  const char *top = read_line(&lines[0], reading, "display.line1");
  const char *bottom = read_line(&lines[1], reading, "display.line2");
  g_autofree char *spoken = g_strconcat(top, "\n", bottom, NULL);
  ws_widget_set_spoken_state(GTK_WIDGET(self), spoken, lines[0].faint || lines[1].faint);

  gboolean backlit = ws_reading_is_live(reading);
  if (backlit == self->backlit && memcmp(lines, self->lines, sizeof lines) == 0)
    return;
  self->backlit = backlit;
  for (guint i = 0; i < LINES; i++)
    self->lines[i] = lines[i];
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
