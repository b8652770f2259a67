/* A strip is a band across the page that is never split: a heading, a row of a table, an LCD.
 * Lengths are in points, from the strip's top left corner. Private to reports/. */
#pragma once

#include <pango/pangocairo.h>

#include "reports/report.h"

typedef enum {
  WS_FACE_BODY,
  WS_FACE_STRONG,
  WS_FACE_STALE,
  WS_FACE_LABEL,
  WS_FACE_COLUMN_TITLE,
  WS_FACE_MARGIN,
  WS_FACE_WARNING,
  WS_FACE_SECTION,
  WS_FACE_SUBJECT,
  WS_FACE_TITLE,
  WS_FACE_DISPLAY,
  WS_FACE_STALE_DISPLAY,
} WsFace;

typedef enum {
  WS_INK_TEXT,
  WS_INK_FILL,
  WS_INK_FRAME,
  WS_INK_SIGN,
} WsInkKind;

/* One thing to draw. */
typedef struct {
  WsInkKind kind;
  double x, y, width, height;
  double grey;         /* of a fill or a frame: 0 is black */
  WsEmphasis emphasis; /* of a sign */

  const char *text; /* borrowed */
  WsFace face;
  gboolean right;
  guint first_line, n_lines; /* of the text once wrapped; with none, it is cut to one line */
} WsInk;

typedef struct WsStrip WsStrip;
struct WsStrip {
  double space_above; /* dropped at the top of a page */
  double height;
  gboolean keep_with_next;
  const WsStrip *header; /* goes above it at the top of a page, or NULL */
  GArray *inks;          /* WsInk */
  const char *section;   /* the heading that it comes under, or NULL; borrowed */
};

WsStrip *ws_strip_new(double space_above, double height);
void ws_strip_free(WsStrip *self);
void ws_strip_add(WsStrip *self, WsInk ink);
void ws_strip_add_rule(WsStrip *self, double x, double y, double width, double grey);
void ws_strip_draw(const WsStrip *self, PangoContext *context, cairo_t *cr, double y);

/* Its text has the same measure on every device and at every scale. */
PangoContext *ws_face_new_context(void);

double ws_face_get_pitch(WsFace face);
double ws_face_measure(WsFace face, PangoContext *context, const char *text);
guint ws_face_count_lines(WsFace face, PangoContext *context, const char *text, double width);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsStrip, ws_strip_free)
