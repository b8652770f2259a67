#include "app/history/samples.h"

const WsSample *
ws_samples_get(const GArray *samples, guint index)
{
  return &g_array_index(samples, WsSample, index);
}

gint64
ws_sample_get_middle(const WsSample *sample)
{
  return sample->time + sample->span / 2;
}

/* The last instant that it stands for. */
static gint64
get_last_time(const WsSample *sample)
{
  return sample->time + MAX(sample->span - 1, 0);
}

/* The index of the first that is not over by `time`, or the length. */
static guint
search(const GArray *samples, gint64 time)
{
  guint low = 0;
  for (guint high = samples->len; low < high;) {
    guint middle = low + (high - low) / 2;
    if (get_last_time(ws_samples_get(samples, middle)) < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static gboolean
joins_previous(const GArray *samples, guint index)
{
  return index > 0 && index < samples->len && !ws_samples_get(samples, index)->after_gap;
}

GArray *
ws_samples_list_segments(const GArray *samples, WsPeriod view)
{
  GArray *segments = g_array_new(FALSE, FALSE, sizeof(WsSegment));
  guint first = search(samples, view.from);
  guint end = first;
  while (end < samples->len && ws_samples_get(samples, end)->time <= view.to)
    end++;
  first -= joins_previous(samples, first) ? 1 : 0;
  end += joins_previous(samples, end) ? 1 : 0;

  for (guint next = first + 1; next <= end; next++) {
    if (next < end && joins_previous(samples, next))
      continue;
    const WsSample *last = ws_samples_get(samples, next - 1);
    WsPeriod period = { ws_samples_get(samples, first)->time, last->time + last->span };
    WsSegment segment = { first, next - first, period };
    g_array_append_val(segments, segment);
    first = next;
  }
  return segments;
}

static int
compare_starts(gconstpointer a, gconstpointer b)
{
  gint64 first = ((const WsSegment *) a)->period.from;
  gint64 second = ((const WsSegment *) b)->period.from;
  return (first > second) - (first < second);
}

static void
add_gap(GArray *gaps, WsPeriod gap)
{
  if (gap.from < gap.to)
    g_array_append_val(gaps, gap);
}

GArray *
ws_segments_list_gaps(GArray *segments, WsPeriod view)
{
  GArray *gaps = g_array_new(FALSE, FALSE, sizeof(WsPeriod));
  g_array_sort(segments, compare_starts);
  gint64 covered = view.from;
  for (guint i = 0; i < segments->len; i++) {
    WsPeriod period = g_array_index(segments, WsSegment, i).period;
    add_gap(gaps, (WsPeriod){ covered, MIN(period.from, view.to) });
    covered = MAX(covered, period.to);
  }
  add_gap(gaps, (WsPeriod){ covered, view.to });
  return gaps;
}

const WsSample *
ws_samples_find(const GArray *samples, gint64 time)
{
  guint index = search(samples, time);
  if (index == samples->len)
    return NULL;
  const WsSample *next = ws_samples_get(samples, index);
  if (next->time <= time)
    return next;
  if (!joins_previous(samples, index))
    return NULL;
  const WsSample *previous = ws_samples_get(samples, index - 1);
  return time - get_last_time(previous) <= next->time - time ? previous : next;
}

gboolean
ws_samples_find_nearest(const GArray *samples, WsPeriod within, gint64 time, gint64 *nearest)
{
  gboolean found = FALSE;
  guint next = search(samples, time);
  for (guint i = next > 0 ? next - 1 : 0; i <= next && i < samples->len; i++) {
    const WsSample *sample = ws_samples_get(samples, i);
    gint64 own = CLAMP(time, sample->time, get_last_time(sample));
    if (own < within.from || own > within.to || (found && ABS(own - time) >= ABS(*nearest - time)))
      continue;
    *nearest = own;
    found = TRUE;
  }
  return found;
}

gboolean
ws_samples_get_range(const GArray *samples, WsPeriod view, double *low, double *high)
{
  guint first = search(samples, view.from);
  guint i = first;
  for (; i < samples->len && ws_samples_get(samples, i)->time <= view.to; i++) {
    const WsSample *sample = ws_samples_get(samples, i);
    *low = i == first ? sample->low : MIN(*low, sample->low);
    *high = i == first ? sample->high : MAX(*high, sample->high);
  }
  return i > first;
}

static gboolean
follows_closely(const GArray *parts, const WsSample *sample)
{
  return parts->len > 0 &&
         sample->time - get_last_time(ws_samples_get(parts, parts->len - 1)) <= sample->span;
}

/* Adds the parts of `sample` that the periods from `first` on cover. */
static void
add_parts(GArray *parts, const WsSample *sample, const GArray *watched, guint first)
{
  gint64 end = sample->time + sample->span;
  guint after = first;
  while (after < watched->len && g_array_index(watched, WsPeriod, after).from < end)
    after++;
  /* A gap inside a sample is told as one before it. */
  gboolean explained = after - first > 1 && follows_closely(parts, sample);
  for (guint i = first; i < after; i++) {
    WsPeriod period = g_array_index(watched, WsPeriod, i);
    WsSample part = *sample;
    part.time = MAX(sample->time, period.from);
    part.span = MAX(MIN(end, period.to) - part.time, 1);
    part.after_gap = period.from >= sample->time || (sample->after_gap && !explained);
    g_array_append_val(parts, part);
  }
}

GArray *
ws_samples_cut_to(const GArray *samples, const GArray *watched)
{
  GArray *parts = g_array_sized_new(FALSE, FALSE, sizeof(WsSample), samples->len);
  guint first = 0;
  for (guint i = 0; i < samples->len; i++) {
    const WsSample *sample = ws_samples_get(samples, i);
    while (first < watched->len && g_array_index(watched, WsPeriod, first).to < sample->time)
      first++;
    if (sample->span == 0)
      g_array_append_val(parts, *sample);
    else
      add_parts(parts, sample, watched, first);
  }
  return parts;
}
