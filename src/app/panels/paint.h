/* Cairo strokes that the faceplates' artwork is made of. Colours are 0xRRGGBB. */
#pragma once

#include <pango/pangocairo.h>

typedef struct {
  double x, y, width, height;
} WsBox;

/* The faceplate's printing inks. */
#define WS_INK 0xE6E8EA
#define WS_INK_LINE 0x858B92

/* Smaller on every side by `amount`, or larger if that is negative. */
WsBox ws_box_inset(WsBox box, double amount);
WsBox ws_box_moved(WsBox box, double dx, double dy);
WsBox ws_box_around(double x, double y, double width, double height);

/* These set the source. A ramp runs from the top of `box` to its bottom. */
void ws_paint_color(cairo_t *cr, guint32 color, double alpha);
void ws_paint_ramp(cairo_t *cr, WsBox box, guint32 top, guint32 bottom);
void ws_paint_add_stop(cairo_pattern_t *pattern, double offset, guint32 color, double alpha);

/* These add to the path. */
void ws_paint_rounded(cairo_t *cr, WsBox box, double radius);
void ws_paint_circle(cairo_t *cr, double x, double y, double radius);

/* Clips the box out, to the nearest whole pixels, which keeps drawing fast. */
void ws_paint_keep_out(cairo_t *cr, WsBox box);

/* These draw. */
void ws_paint_slab(cairo_t *cr, WsBox box, double radius, guint32 top, guint32 bottom);
void ws_paint_disc(cairo_t *cr, double x, double y, double radius, guint32 top, guint32 bottom);
void ws_paint_dome(cairo_t *cr, double x, double y, double radius, guint32 crown, guint32 body,
                   guint32 rim);
void ws_paint_glow(cairo_t *cr, double x, double y, double radius, guint32 color, double alpha);
void ws_paint_shadow(cairo_t *cr, WsBox box, double radius, double blur, double alpha);

/* Prints `text` in capitals in the current source, wrapped and shrunk from `size` until it fits.
 * Returns the width that it took. */
double ws_paint_legend(cairo_t *cr, const char *text, WsBox box, double size, PangoAlignment align);
