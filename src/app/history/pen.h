/* The inks of a trend, in the light and the dark style, and the small things drawn with them. */
#pragma once

#include "app/history/trend.h"
#include "app/panels/paint.h"
#include "model/reading.h"

typedef struct {
  guint32 paper;
  guint32 ink;
  guint32 alarm;
  guint32 shutdown;
  guint32 traces[WS_MOST_TRACES];
} WsPalette;

/* What is drawn on, and with. */
typedef struct {
  cairo_t *cr;
  const WsPalette *palette;
  PangoLayout *layout;
  double line_height;
} WsPen;

/* Writes a little smaller than the font of `fonts`. */
WsPen ws_pen_start(cairo_t *cr, PangoContext *fonts, gboolean dark);
void ws_pen_clear(WsPen *self);

void ws_pen_use_ink(const WsPen *self, double alpha);

/* Sets the text to write next, shortened to `most` unless that is 0, and returns its width. */
double ws_pen_set_text(const WsPen *self, const char *text, gboolean bold, double most);

/* In the present source, from `x` and centred on `y`. */
void ws_pen_write(const WsPen *self, double x, double y);

/* A line one pixel wide, on whole pixels. */
void ws_pen_rule(const WsPen *self, double x1, double y1, double x2, double y2);

/* Strokes the path as the trace's line. Each in a lane has its own dashes. */
void ws_pen_stroke_trace(const WsPen *self, const WsTrend *trend, const WsTrace *trace);

/* The trace's number on its colour, as wide as a line is high, from `x` and centred on `y`. */
void ws_pen_draw_tag(const WsPen *self, const WsTrace *trace, double x, double y);

/* A triangle for an alarm and an octagon for a shutdown, as wide as a line is high. */
void ws_pen_use_urgency(const WsPen *self, WsState urgency, double alpha);
void ws_pen_draw_sign(const WsPen *self, WsState urgency, double x, double y);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WsPen, ws_pen_clear)
