#include "app/history/chart.h"

#include <math.h>

#include "app/history/entry-text.h"
#include "app/history/lane.h"
#include "app/history/local-time.h"
#include "app/history/samples.h"
#include "app/history/time-axis.h"

/* In lines of text, so that the chart grows with the font. */
#define LEFT_MARGIN 3.6
#define RIGHT_MARGIN 1.9
#define MARK_STRIP 1.7
#define LANE_TITLE 1.7
#define LOWEST_TITLED_LANE 3.0
#define TIME_AXIS 2.8
#define VALUE_TICK_SPACING 1.4
#define TIME_TICK_SPACING 5.5
#define SHORTEST_MARK_LABEL 2.5

#define PADDING 6

/* Cairo's coordinates overflow at 2^23. */
#define FAR_OUTSIDE 1e5

/* Layout */

static WsLane *
find_lane(WsChart *self, const WsTrace *trace)
{
  for (guint i = 0; i < self->lane_count; i++) {
    if (ws_traces_share_lane(self->lanes[i].traces[0], trace))
      return &self->lanes[i];
  }
  self->lanes[self->lane_count] = (WsLane){ 0 };
  return &self->lanes[self->lane_count++];
}

static void
fit_scale(WsLane *lane, WsPeriod view, guint most_steps)
{
  double lowest = INFINITY;
  double highest = -INFINITY;
  guint decimals = 0;
  for (guint i = 0; i < lane->count; i++) {
    double low = 0;
    double high = 0;
    if (!ws_samples_get_range(lane->traces[i]->samples, view, &low, &high))
      continue;
    lowest = MIN(lowest, low);
    highest = MAX(highest, high);
    decimals = MAX(decimals, lane->traces[i]->series->decimals);
  }
  lane->has_scale = lowest <= highest;
  lane->scale = ws_scale_fit(lowest, highest, decimals, most_steps);
}

char *
ws_lane_format_tick(const WsLane *self, guint index)
{
  g_autofree char *number = ws_scale_format_tick(&self->scale, index);
  if (!self->compact || index < self->scale.steps)
    return g_steal_pointer(&number);
  return g_strchomp(g_strconcat(number, " ", self->traces[0]->series->unit, NULL));
}

static double
measure_ticks(const WsLane *lane, const WsPen *pen)
{
  if (!lane->has_scale)
    return 0;
  g_autofree char *lowest = ws_lane_format_tick(lane, 0);
  g_autofree char *highest = ws_lane_format_tick(lane, lane->scale.steps);
  double width = ws_pen_set_text(pen, lowest, FALSE, 0);
  return fmax(width, ws_pen_set_text(pen, highest, FALSE, 0));
}

void
ws_chart_lay_out(WsChart *self, const WsPen *pen, double width, double height)
{
  self->width = width;
  self->lane_count = 0;
  for (guint i = 0; i < self->trend->traces->len; i++) {
    WsLane *lane = find_lane(self, self->trend->traces->pdata[i]);
    lane->traces[lane->count++] = self->trend->traces->pdata[i];
  }

  double line = pen->line_height;
  double top = round(MARK_STRIP * line);
  double pitch = floor((height - top - TIME_AXIS * line) / MAX(self->lane_count, 1));
  gboolean compact = pitch < (LANE_TITLE + LOWEST_TITLED_LANE) * line;
  double title = compact ? PADDING : round(LANE_TITLE * line);
  double lane_height = MAX(pitch - title, 1);
  double left = LEFT_MARGIN * line;
  for (guint i = 0; i < self->lane_count; i++) {
    self->lanes[i].compact = compact;
    fit_scale(&self->lanes[i], self->view, (guint) (lane_height / (VALUE_TICK_SPACING * line)));
    left = fmax(left, measure_ticks(&self->lanes[i], pen) + 2 * PADDING);
  }
  self->plot = (WsBox){ round(left), top + title, MAX(round(width - left - RIGHT_MARGIN * line), 1),
                        pitch * self->lane_count - title };
  for (guint i = 0; i < self->lane_count; i++)
    self->lanes[i].box =
        (WsBox){ self->plot.x, self->plot.y + i * pitch, self->plot.width, lane_height };
}

double
ws_chart_get_x(const WsChart *self, gint64 time)
{
  double x = self->plot.x + ws_view_locate(self->view, time) * self->plot.width;
  return CLAMP(x, -FAR_OUTSIDE, FAR_OUTSIDE);
}

gint64
ws_chart_get_time(const WsChart *self, double x)
{
  return ws_view_get_time(self->view, (x - self->plot.x) / self->plot.width);
}

/* The scale stops short of the frame, which would hide a line at either end of it. */
double
ws_lane_get_y(const WsLane *self, double value)
{
  double inset = MIN(PADDING, self->box.height / 8);
  double height = self->box.height - 2 * inset;
  double y = self->box.y + inset + (1 - ws_scale_locate(&self->scale, value)) * height;
  return CLAMP(y, -FAR_OUTSIDE, FAR_OUTSIDE);
}

static void
rule_lanes(const WsChart *self, const WsPen *pen, gint64 time)
{
  double x = ws_chart_get_x(self, time);
  for (guint i = 0; i < self->lane_count; i++) {
    WsBox box = self->lanes[i].box;
    ws_pen_rule(pen, x, box.y, x, box.y + box.height);
  }
}

/* The time axis */

static double
get_axis_y(const WsChart *self, const WsPen *pen, guint row)
{
  return self->plot.y + self->plot.height + PADDING + (row + 0.5) * pen->line_height;
}

static double
centre_within(const WsChart *self, double x, double width)
{
  return fmax(fmin(x - width / 2, self->width - width - PADDING), PADDING);
}

/* From the right, so that where two dates collide it is the first that goes, and not the change. */
static void
draw_time_labels(const WsChart *self, const WsPen *pen, const GArray *ticks, guint row)
{
  double taken = INFINITY;
  for (guint i = ticks->len; i > 0; i--) {
    const WsTimeTick *tick = &g_array_index(ticks, WsTimeTick, i - 1);
    const char *text = row == 0 ? tick->label : tick->context;
    if (text == NULL)
      continue;
    double width = ws_pen_set_text(pen, text, row > 0, 0);
    double x = centre_within(self, ws_chart_get_x(self, tick->time), width);
    if (row > 0)
      x = fmin(x, taken - width - 2 * PADDING);
    if (x < 0 || x + width + PADDING > taken)
      continue;
    ws_pen_write(pen, x, get_axis_y(self, pen, row));
    taken = x;
  }
}

static void
draw_time_axis(const WsChart *self, const WsPen *pen)
{
  guint most = (guint) (self->plot.width / (TIME_TICK_SPACING * pen->line_height));
  g_autoptr(GArray) ticks = ws_view_list_ticks(self->view, self->zone, MAX(most, 2));
  double bottom = self->plot.y + self->plot.height;
  for (guint i = 0; i < ticks->len; i++) {
    const WsTimeTick *tick = &g_array_index(ticks, WsTimeTick, i);
    double x = ws_chart_get_x(self, tick->time);
    ws_pen_use_ink(pen, i > 0 && tick->context != NULL ? 0.25 : 0.08);
    rule_lanes(self, pen, tick->time);
    ws_pen_use_ink(pen, 0.45);
    ws_pen_rule(pen, x, bottom, x, bottom + 4);
  }
  ws_pen_use_ink(pen, 0.75);
  draw_time_labels(self, pen, ticks, 0);
  draw_time_labels(self, pen, ticks, 1);
}

/* Alarm marks */

/* Marks so close together that one sign stands for them. */
typedef struct {
  double x;
  const WsEntry *gravest;
  guint count;
} Cluster;

static GArray *
list_clusters(const WsChart *self, double width)
{
  GArray *clusters = g_array_new(FALSE, FALSE, sizeof(Cluster));
  for (guint i = 0; i < self->trend->marks->len; i++) {
    const WsEntry *mark = self->trend->marks->pdata[i];
    if (!ws_view_holds(self->view, mark->time))
      continue;
    Cluster own = { ws_chart_get_x(self, mark->time), mark, 1 };
    Cluster *last = clusters->len > 0 ? &g_array_index(clusters, Cluster, clusters->len - 1) : NULL;
    if (last == NULL || own.x - last->x > width) {
      g_array_append_val(clusters, own);
      continue;
    }
    last->count++;
    if (ws_entry_get_urgency(mark) > ws_entry_get_urgency(last->gravest))
      *last = (Cluster){ own.x, mark, last->count };
  }
  return clusters;
}

/* After the sign if it fits there, else on the side with more room. Returns where it ends. */
static double
label_cluster(const WsPen *pen, const Cluster *cluster, double left, double right, double y)
{
  const char *label = ws_entry_get_label(cluster->gravest);
  g_autofree char *text =
      cluster->count > 1 ? g_strdup_printf("%s +%u", label, cluster->count - 1) : g_strdup(label);
  double reach = pen->line_height / 2 + 3;
  double before = cluster->x - reach - left;
  double after = right - cluster->x - reach;
  gboolean follows = after >= before || after >= ws_pen_set_text(pen, text, FALSE, 0);
  double room = follows ? after : before;
  if (room < SHORTEST_MARK_LABEL * pen->line_height)
    return cluster->x + reach;
  double width = ws_pen_set_text(pen, text, FALSE, room);
  ws_pen_use_ink(pen, 0.9);
  ws_pen_write(pen, follows ? cluster->x + reach : cluster->x - reach - width, y);
  return cluster->x + reach + (follows ? width : 0);
}

static void
draw_marks(const WsChart *self, const WsPen *pen)
{
  g_autoptr(GArray) clusters = list_clusters(self, pen->line_height);
  double y = MARK_STRIP * pen->line_height / 2 + 2;
  double taken = 0;
  for (guint i = 0; i < clusters->len; i++) {
    const Cluster *cluster = &g_array_index(clusters, Cluster, i);
    WsState urgency = ws_entry_get_urgency(cluster->gravest);
    double next = i + 1 < clusters->len ? cluster[1].x - pen->line_height : self->width;
    ws_pen_use_urgency(pen, urgency, 0.6);
    rule_lanes(self, pen, cluster->gravest->time);
    ws_pen_draw_sign(pen, urgency, cluster->x, y);
    /* With less room between them, two labels would read as one. */
    taken = label_cluster(pen, cluster, taken + 2 * pen->line_height, next, y);
  }
}

void
ws_chart_draw(const WsChart *self, const WsPen *pen)
{
  for (guint i = 0; i < self->lane_count; i++)
    ws_lane_draw_paper(&self->lanes[i], self, pen);
  draw_time_axis(self, pen);
  draw_marks(self, pen);
  for (guint i = 0; i < self->lane_count; i++)
    ws_lane_draw_traces(&self->lanes[i], self, pen);
}

/* On top */

void
ws_chart_draw_pin(const WsChart *self, const WsPen *pen, gint64 time)
{
  double x = floor(ws_chart_get_x(self, time)) + 0.5;
  ws_pen_use_ink(pen, 0.35);
  rule_lanes(self, pen, time);
  ws_pen_use_ink(pen, 0.8);
  cairo_move_to(pen->cr, x, self->plot.y + 7);
  cairo_line_to(pen->cr, x - 5, self->plot.y);
  cairo_line_to(pen->cr, x + 5, self->plot.y);
  cairo_fill(pen->cr);
}

static void
draw_time_flag(const WsChart *self, const WsPen *pen, gint64 time)
{
  g_autofree char *text = ws_time_format_as(self->zone, time, "%a %F %T %Z");
  double width = ws_pen_set_text(pen, text, FALSE, 0) + 2 * PADDING;
  double x = round(centre_within(self, ws_chart_get_x(self, time), width));
  double y = get_axis_y(self, pen, 0);
  ws_pen_use_ink(pen, 1);
  ws_paint_rounded(pen->cr, ws_box_around(x + width / 2, y - 1, width, pen->line_height + 2), 3);
  cairo_fill(pen->cr);
  ws_paint_color(pen->cr, pen->palette->paper, 1);
  ws_pen_write(pen, x + PADDING, y - 1);
}

void
ws_chart_draw_cursor(const WsChart *self, const WsPen *pen, gint64 time)
{
  ws_pen_use_ink(pen, 0.8);
  rule_lanes(self, pen, time);
  for (guint i = 0; i < self->lane_count; i++)
    ws_lane_draw_cursor(&self->lanes[i], self, pen, time);
  draw_time_flag(self, pen, time);
}
