#include "app/history/lane.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/history/samples.h"
#include "app/history/time-axis.h"

#define PADDING 6
#define HATCH_PITCH 8
#define DOT_RADIUS 2.2
#define RING_RADIUS 3.5

/* A segment narrower than this would be hard to see as a line. */
#define SHORTEST_LINE 3

static void
add_box(cairo_t *cr, WsBox box)
{
  cairo_rectangle(cr, box.x, box.y, box.width, box.height);
}

/* Paper */

static void
draw_title(const WsLane *self, const WsPen *pen)
{
  double y = self->box.y - pen->line_height / 2 - 2;
  double unit = ws_pen_set_text(pen, self->traces[0]->series->unit, TRUE, self->box.x - PADDING);
  ws_pen_use_ink(pen, 1);
  ws_pen_write(pen, self->box.x - PADDING - unit, y);

  double x = self->box.x;
  for (guint i = 0; i < self->count; i++) {
    double share = (self->box.x + self->box.width - x) / (self->count - i);
    ws_pen_draw_tag(pen, self->traces[i], x, y);
    x += pen->line_height + 4;
    double room = share - pen->line_height - 4 - 2 * PADDING;
    double width = ws_pen_set_text(pen, self->traces[i]->series->label, FALSE, MAX(room, 1));
    ws_pen_use_ink(pen, 0.9);
    ws_pen_write(pen, x, y);
    x += width + 2 * PADDING;
  }
}

static void
draw_scale(const WsLane *self, const WsPen *pen)
{
  /* A low lane has room for its ends only. */
  gboolean crowded =
      self->box.height / self->scale.steps < (self->compact ? 1.6 : 1.1) * pen->line_height;
  for (guint i = 0; i <= self->scale.steps; i++) {
    double y = ws_lane_get_y(self, ws_scale_get_tick(&self->scale, i));
    ws_pen_use_ink(pen, 0.08);
    ws_pen_rule(pen, self->box.x, y, self->box.x + self->box.width, y);
    if (crowded && i > 0 && i < self->scale.steps)
      continue;
    g_autofree char *text = ws_lane_format_tick(self, i);
    double half = self->compact ? pen->line_height / 2 : 0;
    y = fmin(fmax(y, self->box.y + half), self->box.y + self->box.height - half);
    ws_pen_use_ink(pen, 0.75);
    ws_pen_write(pen, self->box.x - PADDING - ws_pen_set_text(pen, text, FALSE, 0), y);
  }
}

/* Times that have not been read yet are no gap. */
static GArray *
list_gaps(const WsLane *self, WsPeriod view)
{
  g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(WsSegment));
  for (guint i = 0; i < self->count; i++) {
    const WsTrace *trace = self->traces[i];
    g_autoptr(GArray) segments = ws_samples_list_segments(trace->samples, view);
    g_array_append_vals(all, segments->data, segments->len);
    view = (WsPeriod){ MAX(view.from, trace->read.from), MIN(view.to, trace->read.to) };
  }
  return ws_segments_list_gaps(all, view);
}

static void
use_hatching(const WsPen *pen)
{
  cairo_surface_t *tile = cairo_surface_create_similar(
      cairo_get_target(pen->cr), CAIRO_CONTENT_COLOR_ALPHA, HATCH_PITCH, HATCH_PITCH);
  cairo_t *cr = cairo_create(tile);
  ws_paint_color(cr, pen->palette->ink, 0.03);
  cairo_paint(cr);
  ws_paint_color(cr, pen->palette->ink, 0.09);
  for (int i = 0; i < HATCH_PITCH; i++)
    cairo_rectangle(cr, i, HATCH_PITCH - 1 - i, 1, 1);
  cairo_fill(cr);
  cairo_destroy(cr);
  cairo_set_source_surface(pen->cr, tile, 0, 0);
  cairo_pattern_set_extend(cairo_get_source(pen->cr), CAIRO_EXTEND_REPEAT);
  cairo_surface_destroy(tile);
}

static WsBox
get_gap_box(const WsLane *self, const WsChart *chart, const GArray *gaps, guint index)
{
  WsPeriod gap = g_array_index(gaps, WsPeriod, index);
  double left = round(ws_chart_get_x(chart, gap.from));
  return (WsBox){ left, self->box.y, round(ws_chart_get_x(chart, gap.to)) - left,
                  self->box.height };
}

static void
draw_gaps(const WsLane *self, const WsChart *chart, const WsPen *pen)
{
  g_autoptr(GArray) gaps = list_gaps(self, chart->view);
  for (guint i = 0; i < gaps->len; i++)
    add_box(pen->cr, get_gap_box(self, chart, gaps, i));
  use_hatching(pen);
  cairo_fill(pen->cr);

  double width = ws_pen_set_text(pen, _("No data"), FALSE, 0);
  ws_pen_use_ink(pen, 0.7);
  for (guint i = 0; i < gaps->len; i++) {
    WsBox box = get_gap_box(self, chart, gaps, i);
    if (box.width > width + 2 * PADDING)
      ws_pen_write(pen, box.x + (box.width - width) / 2, box.y + box.height / 2);
  }
}

void
ws_lane_draw_paper(const WsLane *self, const WsChart *chart, const WsPen *pen)
{
  ws_pen_use_ink(pen, 0.28);
  add_box(pen->cr, ws_box_inset(self->box, -1));
  cairo_fill(pen->cr);
  ws_paint_color(pen->cr, pen->palette->paper, 1);
  add_box(pen->cr, self->box);
  cairo_fill(pen->cr);
  if (!self->compact)
    draw_title(self, pen);
  if (self->has_scale)
    draw_scale(self, pen);
  draw_gaps(self, chart, pen);
}

/* Traces */

typedef struct {
  const WsLane *lane;
  const WsChart *chart;
  const WsPen *pen;
  const WsTrace *trace;
} Drawing;

static void
line_to(const Drawing *drawing, gint64 time, double value)
{
  cairo_line_to(drawing->pen->cr, ws_chart_get_x(drawing->chart, time),
                ws_lane_get_y(drawing->lane, value));
}

/* Along the highs, and back along the lows. */
static void
add_band(const Drawing *drawing, const WsSample *samples, guint count)
{
  cairo_new_sub_path(drawing->pen->cr);
  for (guint i = 0; i < count; i++) {
    line_to(drawing, samples[i].time, samples[i].high);
    line_to(drawing, samples[i].time + samples[i].span, samples[i].high);
  }
  for (guint i = count; i > 0; i--) {
    line_to(drawing, samples[i - 1].time + samples[i - 1].span, samples[i - 1].low);
    line_to(drawing, samples[i - 1].time, samples[i - 1].low);
  }
  cairo_close_path(drawing->pen->cr);
}

/* Only where there is a spread, so that the band's edge does not fill in a dashed line. */
static void
draw_bands(const Drawing *drawing, const WsSample *samples, guint count)
{
  cairo_t *cr = drawing->pen->cr;
  for (guint first = 0, end = 0; first < count; first = end + 1) {
    for (end = first; end < count && samples[end].low < samples[end].high;)
      end++;
    if (end > first)
      add_band(drawing, &samples[first], end - first);
  }
  guint32 color = drawing->pen->palette->traces[drawing->trace->pen];
  ws_paint_color(cr, color, 0.22);
  cairo_fill_preserve(cr);
  /* The edge keeps a peak in sight, however brief it was. */
  ws_paint_color(cr, color, 0.6);
  cairo_set_line_width(cr, 1);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
  cairo_stroke(cr);
}

/* The last value holds through a pause in thinned readings: a slope would show an engine gathering
 * speed for hours before it started. */
static gboolean
comes_after_pause(const WsSample *previous, const WsSample *sample)
{
  return sample->span > 0 && sample->time - (previous->time + previous->span) >= sample->span;
}

static void
draw_segment(const Drawing *drawing, const WsSegment *segment)
{
  cairo_t *cr = drawing->pen->cr;
  const WsSample *samples = ws_samples_get(drawing->trace->samples, segment->first);
  draw_bands(drawing, samples, segment->count);

  double left = ws_chart_get_x(drawing->chart, segment->period.from);
  double right = ws_chart_get_x(drawing->chart, segment->period.to);
  if (right - left < SHORTEST_LINE) {
    ws_paint_color(cr, drawing->pen->palette->traces[drawing->trace->pen], 1);
    ws_paint_circle(cr, (left + right) / 2, ws_lane_get_y(drawing->lane, samples[0].mean),
                    DOT_RADIUS);
    cairo_fill(cr);
  }
  line_to(drawing, segment->period.from, samples[0].mean);
  for (guint i = 0; i < segment->count; i++) {
    if (i > 0 && comes_after_pause(&samples[i - 1], &samples[i]))
      line_to(drawing, samples[i].time, samples[i - 1].mean);
    line_to(drawing, ws_sample_get_middle(&samples[i]), samples[i].mean);
  }
  line_to(drawing, segment->period.to, samples[segment->count - 1].mean);
  ws_pen_stroke_trace(drawing->pen, drawing->chart->trend, drawing->trace);
}

typedef struct {
  const WsTrace *trace;
  double y;
} Tag;

static int
compare_heights(gconstpointer a, gconstpointer b)
{
  double first = ((const Tag *) a)->y;
  double second = ((const Tag *) b)->y;
  return (first > second) - (first < second);
}

/* Beside the lane, in the order in which the lines end, and pushed apart. */
static void
draw_tags(const WsLane *self, const WsPen *pen, GArray *tags)
{
  double size = pen->line_height + 1;
  g_array_sort(tags, compare_heights);
  double highest = self->box.y + size / 2;
  for (guint i = 0; i < tags->len; i++) {
    const Tag *tag = &g_array_index(tags, Tag, i);
    double lowest = self->box.y + self->box.height - (tags->len - i - 0.5) * size;
    double y = fmax(fmin(tag->y, lowest), highest);
    ws_pen_draw_tag(pen, tag->trace, self->box.x + self->box.width + 4, y);
    highest = y + size;
  }
}

void
ws_lane_draw_traces(const WsLane *self, const WsChart *chart, const WsPen *pen)
{
  if (!self->has_scale)
    return;
  g_autoptr(GArray) tags = g_array_new(FALSE, FALSE, sizeof(Tag));
  cairo_save(pen->cr);
  add_box(pen->cr, self->box);
  cairo_clip(pen->cr);
  for (guint i = 0; i < self->count; i++) {
    const WsTrace *trace = self->traces[i];
    g_autoptr(GArray) segments = ws_samples_list_segments(trace->samples, chart->view);
    for (guint j = 0; j < segments->len; j++)
      draw_segment(&(Drawing){ self, chart, pen, trace }, &g_array_index(segments, WsSegment, j));
    if (segments->len == 0 || (self->count == 1 && !self->compact))
      continue;
    const WsSegment *last = &g_array_index(segments, WsSegment, segments->len - 1);
    double value = ws_samples_get(trace->samples, last->first + last->count - 1)->mean;
    Tag tag = { trace, ws_lane_get_y(self, value) };
    g_array_append_val(tags, tag);
  }
  cairo_restore(pen->cr);
  draw_tags(self, pen, tags);
}

void
ws_lane_draw_cursor(const WsLane *self, const WsChart *chart, const WsPen *pen, gint64 time)
{
  for (guint i = 0; self->has_scale && i < self->count; i++) {
    const WsSample *sample = ws_samples_find(self->traces[i]->samples, time);
    gint64 own = sample != NULL ? CLAMP(time, sample->time, sample->time + sample->span) : 0;
    if (sample == NULL || !ws_view_holds(chart->view, own))
      continue;
    ws_paint_circle(pen->cr, ws_chart_get_x(chart, own), ws_lane_get_y(self, sample->mean),
                    RING_RADIUS);
    ws_paint_color(pen->cr, pen->palette->paper, 1);
    cairo_fill_preserve(pen->cr);
    ws_paint_color(pen->cr, pen->palette->traces[self->traces[i]->pen], 1);
    cairo_set_line_width(pen->cr, 2);
    cairo_stroke(pen->cr);
  }
}
