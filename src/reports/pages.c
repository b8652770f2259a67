#include "reports/pages.h"

#include <glib/gi18n.h>

#include "reports/compose.h"

/* A smaller page gets the same layout, scaled down. */
#define MIN_WIDTH 460.0
#define MIN_HEIGHT 400.0

#define MARGIN_LINE_HEIGHT 14.0
#define MARGIN_SPACE 12.0
#define WARNING_HEIGHT 17.0
#define REMINDER_HEIGHT 17.0
#define MARGIN_RULE 0.5

struct WsPages {
  const WsReport *report;
  PangoContext *context;
  double scale, width, height;
  GPtrArray *strips; /* WsStrip */
  GArray *starts;    /* guint: the first strip of each page, then the number of strips */
};

static const WsStrip *
get_strip(const WsPages *self, guint index)
{
  return self->strips->pdata[index];
}

static double
get_body_top(const WsPages *self)
{
  return MARGIN_LINE_HEIGHT + (self->report->warning != NULL ? WARNING_HEIGHT : 0) + MARGIN_SPACE;
}

/* Returns the first strip of the next page. */
static guint
fill_page(const WsPages *self, guint start)
{
  const WsStrip *first = get_strip(self, start);
  double bottom = self->height - MARGIN_LINE_HEIGHT - MARGIN_SPACE;
  double y = get_body_top(self) + first->height + (first->header ? first->header->height : 0) +
             (first->section != NULL ? REMINDER_HEIGHT : 0);
  guint end = start + 1;
  for (; end < self->strips->len; end++) {
    y += get_strip(self, end)->space_above + get_strip(self, end)->height;
    if (y > bottom)
      break;
  }
  if (end == self->strips->len)
    return end;

  guint kept = end;
  while (kept > start && get_strip(self, kept - 1)->keep_with_next)
    kept--;
  return kept > start ? kept : end;
}

WsPages *
ws_pages_new(const WsReport *report, double width, double height)
{
  WsPages *self = g_new(WsPages, 1);
  width = MAX(width, 1);
  height = MAX(height, 1);
  self->report = report;
  self->context = ws_face_new_context();
  self->scale = MIN(1, MIN(width / MIN_WIDTH, height / MIN_HEIGHT));
  self->width = width / self->scale;
  self->height = height / self->scale;
  self->strips = ws_compose_report(report, self->context, self->width);
  self->starts = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint start = 0; start < self->strips->len; start = fill_page(self, start))
    g_array_append_val(self->starts, start);
  g_array_append_val(self->starts, self->strips->len);
  return self;
}

void
ws_pages_free(WsPages *self)
{
  g_array_unref(self->starts);
  g_ptr_array_unref(self->strips);
  g_object_unref(self->context);
  g_free(self);
}

guint
ws_pages_count(const WsPages *self)
{
  return self->starts->len - 1;
}

/* The text on the right is whole, and the one on the left gets what remains. */
static void
add_margin_line(const WsPages *self, WsStrip *strip, double y, const char *left, const char *right)
{
  double room = self->width - ws_face_measure(WS_FACE_MARGIN, self->context, right) - MARGIN_SPACE;
  ws_strip_add(strip, (WsInk){ WS_INK_TEXT, 0, y, room, .text = left, .face = WS_FACE_MARGIN });
  ws_strip_add(strip, (WsInk){ WS_INK_TEXT, 0, y, self->width, .text = right,
                               .face = WS_FACE_MARGIN, .right = TRUE });
}

static void
draw_header(const WsPages *self, cairo_t *cr)
{
  const WsReport *report = self->report;
  g_autoptr(WsStrip) strip = ws_strip_new(0, 0);
  add_margin_line(self, strip, 0, report->subject, report->time);
  ws_strip_add_rule(strip, 0, MARGIN_LINE_HEIGHT, self->width, MARGIN_RULE);
  if (report->warning != NULL) {
    double inset = (WARNING_HEIGHT - ws_face_get_pitch(WS_FACE_WARNING)) / 2;
    ws_strip_add(strip, (WsInk){ WS_INK_FILL, 0, MARGIN_LINE_HEIGHT, self->width, WARNING_HEIGHT });
    ws_strip_add(strip, (WsInk){ WS_INK_TEXT, 2 * inset, MARGIN_LINE_HEIGHT + inset,
                                 self->width - 4 * inset, .text = report->warning,
                                 .face = WS_FACE_WARNING });
  }
  ws_strip_draw(strip, self->context, cr, 0);
}

static void
draw_footer(const WsPages *self, cairo_t *cr, guint page)
{
  g_autofree char *number = g_strdup_printf(_("Page %u of %u"), page + 1, ws_pages_count(self));
  g_autofree char *source = g_strdup_printf("Watchstand · %s", self->report->title);
  g_autoptr(WsStrip) strip = ws_strip_new(0, 0);
  ws_strip_add_rule(strip, 0, 0, self->width, MARGIN_RULE);
  add_margin_line(self, strip, MARGIN_LINE_HEIGHT - ws_face_get_pitch(WS_FACE_MARGIN), source,
                  number);
  ws_strip_draw(strip, self->context, cr, self->height - MARGIN_LINE_HEIGHT);
}

/* A page that is taken out of the pile must still say what its rows are about. */
static void
draw_reminder(const WsPages *self, cairo_t *cr, const char *section, double y)
{
  /* Translators: the heading of a section that began on an earlier page. */
  g_autofree char *text = g_strdup_printf(_("%s, continued"), section);
  g_autoptr(WsStrip) strip = ws_strip_new(0, 0);
  ws_strip_add(strip,
               (WsInk){ WS_INK_TEXT, .width = self->width, .text = text, .face = WS_FACE_STRONG });
  ws_strip_draw(strip, self->context, cr, y);
}

static void
draw_body(const WsPages *self, cairo_t *cr, guint start, guint end)
{
  double y = get_body_top(self);
  const WsStrip *header = get_strip(self, start)->header;
  const char *section = get_strip(self, start)->section;
  if (section != NULL) {
    draw_reminder(self, cr, section, y);
    y += REMINDER_HEIGHT;
  }
  if (header != NULL) {
    ws_strip_draw(header, self->context, cr, y);
    y += header->height;
  }
  for (guint i = start; i < end; i++) {
    const WsStrip *strip = get_strip(self, i);
    y += i > start ? strip->space_above : 0;
    ws_strip_draw(strip, self->context, cr, y);
    y += strip->height;
  }
}

void
ws_pages_draw(const WsPages *self, cairo_t *cr, guint page)
{
  g_return_if_fail(page < ws_pages_count(self));
  cairo_save(cr);
  cairo_scale(cr, self->scale, self->scale);
  draw_header(self, cr);
  draw_body(self, cr, g_array_index(self->starts, guint, page),
            g_array_index(self->starts, guint, page + 1));
  draw_footer(self, cr, page);
  cairo_restore(cr);
}
