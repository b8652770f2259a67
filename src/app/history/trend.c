#include "app/history/trend.h"

#include "app/history/samples.h"
#include "sites/site.h"

#define USUAL_COUNT 2
#define MOST_ALARM_ENTRIES 3000

/* With columns this wide, no sample can be seen to claim a time that nobody watched. */
#define COARSE_COLUMN (30 * G_TIME_SPAN_MINUTE)

static const char *const usual_points[] = {
  "battery.voltage",
  "engine.speed",
  "source1.voltage.ab",
  "source2.voltage.ab",
};

static const struct {
  const char *alarm_prefix;
  const char *point;
} alarm_points[] = {
  { "temperature.", "engine.temperature" },      { "oil-pressure.", "engine.oil-pressure" },
  { "voltage.", "generator.voltage.ab" },        { "frequency.", "generator.frequency" },
  { "current.", "generator.current.average" },   { "source1.frequency.", "source1.frequency" },
  { "source2.frequency.", "source2.frequency" },
};

static void
free_trace(gpointer data)
{
  WsTrace *trace = data;
  g_free(trace->site);
  g_free(trace->controller);
  ws_series_free(trace->series);
  g_array_unref(trace->samples);
  g_free(trace);
}

WsTrend *
ws_trend_new(void)
{
  WsTrend *self = g_new0(WsTrend, 1);
  self->traces = g_ptr_array_new_with_free_func(free_trace);
  self->marks = g_ptr_array_new_with_free_func((GDestroyNotify) ws_entry_free);
  return self;
}

void
ws_trend_free(WsTrend *self)
{
  g_ptr_array_unref(self->traces);
  g_ptr_array_unref(self->marks);
  g_free(self);
}

/* Choosing */

static void
add_trace(WsTrend *self, const WsTrace *choice)
{
  WsTrace *trace = g_new0(WsTrace, 1);
  trace->site = g_strdup(choice->site);
  trace->address = choice->address;
  trace->controller = g_strdup(choice->controller);
  trace->series = ws_series_copy(choice->series);
  trace->pen = choice->pen;
  trace->samples = g_array_new(FALSE, FALSE, sizeof(WsSample));
  g_ptr_array_add(self->traces, trace);
}

WsTrend *
ws_trend_copy_choice(const WsTrend *self)
{
  WsTrend *copy = ws_trend_new();
  for (guint i = 0; i < self->traces->len; i++)
    add_trace(copy, self->traces->pdata[i]);
  return copy;
}

gboolean
ws_trend_add(WsTrend *self, const WsKnownController *controller, const WsSeries *series)
{
  if (self->traces->len == WS_MOST_TRACES)
    return FALSE;
  gulong taken = 0;
  for (guint i = 0; i < self->traces->len; i++)
    taken |= 1UL << ((const WsTrace *) self->traces->pdata[i])->pen;
  add_trace(self, &(WsTrace){ controller->site, controller->address, controller->title,
                              (WsSeries *) series, g_bit_nth_lsf(~taken, -1) });
  return TRUE;
}

/* Not by id: a journal that replaces a damaged one gives the same ids to other points. */
gboolean
ws_series_equal(gconstpointer a, gconstpointer b)
{
  const WsSeries *first = a;
  const WsSeries *second = b;
  return g_str_equal(first->name, second->name) && g_str_equal(first->unit, second->unit) &&
         first->decimals == second->decimals;
}

WsTrace *
ws_trend_find(const WsTrend *self, const char *site, guint address, const WsSeries *series)
{
  for (guint i = 0; i < self->traces->len; i++) {
    WsTrace *trace = self->traces->pdata[i];
    if (trace->address == address && ws_site_names_equal(trace->site, site) &&
        (series == NULL || ws_series_equal(trace->series, series)))
      return trace;
  }
  return NULL;
}

/* In each unit that it has had. */
static void
add_named(WsTrend *self, const WsKnownController *controller, const GPtrArray *series,
          const char *name)
{
  for (guint i = 0; i < series->len; i++) {
    const WsSeries *each = series->pdata[i];
    if (g_str_equal(each->name, name))
      ws_trend_add(self, controller, each);
  }
}

void
ws_trend_add_usual(WsTrend *self, const WsKnownController *controller, const GPtrArray *series,
                   const char *alarm)
{
  for (gsize i = 0; alarm != NULL && i < G_N_ELEMENTS(alarm_points); i++) {
    if (g_str_has_prefix(alarm, alarm_points[i].alarm_prefix))
      add_named(self, controller, series, alarm_points[i].point);
  }
  for (gsize i = 0; i < G_N_ELEMENTS(usual_points); i++)
    add_named(self, controller, series, usual_points[i]);
  if (self->traces->len > 0)
    return;
  for (guint i = 0; i < MIN(series->len, USUAL_COUNT); i++)
    ws_trend_add(self, controller, series->pdata[i]);
}

/* Reading */

static GArray *
read_samples(const WsTrace *trace, WsJournal *journal, const WsSeries *series, GTimeSpan column,
             GError **error)
{
  WsPeriod read = trace->read;
  guint most = (guint) ((read.to - read.from) / column);
  g_autoptr(GArray) samples =
      ws_journal_read_trend(journal, series, read.from, read.to, most, error);
  if (samples == NULL || samples->len == 0 || column >= COARSE_COLUMN)
    return g_steal_pointer(&samples);
  const WsSample *last = ws_samples_get(samples, samples->len - 1);
  g_autoptr(GArray) watched =
      ws_journal_read_watched(journal, trace->site, trace->address,
                              ws_samples_get(samples, 0)->time, last->time + last->span, error);
  return watched != NULL ? ws_samples_cut_to(samples, watched) : NULL;
}

static gboolean
read_trace(WsTrace *trace, WsJournal *journal, GTimeSpan column, GError **error)
{
  g_autoptr(GPtrArray) known = ws_journal_read_series(journal, trace->site, trace->address, error);
  if (known == NULL)
    return FALSE;
  guint index = 0;
  trace->missing = !g_ptr_array_find_with_equal_func(known, trace->series, ws_series_equal, &index);
  if (trace->missing)
    return TRUE;
  GArray *samples = read_samples(trace, journal, known->pdata[index], column, error);
  if (samples == NULL)
    return FALSE;
  g_array_unref(trace->samples);
  trace->samples = samples;
  return TRUE;
}

static gboolean
is_first_of_site(const WsTrend *self, guint index)
{
  const WsTrace *trace = self->traces->pdata[index];
  for (guint i = 0; i < index; i++) {
    if (ws_site_names_equal(((const WsTrace *) self->traces->pdata[i])->site, trace->site))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_marks(WsTrend *self, WsJournal *journal, const char *site, WsPeriod period, GError **error)
{
  WsEntryFilter filter = { .site = site,
                           .kinds = WS_ENTRY_BIT(WS_ENTRY_ALARM),
                           .from = period.from,
                           .to = period.to,
                           .most = MOST_ALARM_ENTRIES };
  g_autoptr(GPtrArray) entries = ws_journal_read_entries(journal, &filter, error);
  if (entries == NULL)
    return FALSE;
  for (guint i = 0; i < entries->len; i++) {
    const WsEntry *entry = entries->pdata[i];
    if (g_strcmp0(entry->value, WS_ALARM_RAISED) == 0 &&
        (entry->address == 0 || ws_trend_find(self, site, entry->address, NULL) != NULL))
      g_ptr_array_add(self->marks, ws_entry_copy(entry));
    if (i + 1 == MOST_ALARM_ENTRIES)
      self->marked_since = MAX(self->marked_since, entry->time);
  }
  return TRUE;
}

static int
compare_times(gconstpointer a, gconstpointer b)
{
  gint64 first = (*(const WsEntry *const *) a)->time;
  gint64 second = (*(const WsEntry *const *) b)->time;
  return (first > second) - (first < second);
}

gboolean
ws_trend_read(WsTrend *self, WsJournal *journal, WsPeriod view, guint columns, GError **error)
{
  /* The margin holds the samples that lines come from, even on a slow line. */
  GTimeSpan span = view.to - view.from;
  GTimeSpan margin = MAX(span / 16, G_TIME_SPAN_MINUTE);
  WsPeriod period = { view.from - margin, view.to + margin };
  for (guint i = 0; i < self->traces->len; i++) {
    WsTrace *trace = self->traces->pdata[i];
    trace->read = period;
    if (!read_trace(trace, journal, span / MAX(columns, 1), error) ||
        (is_first_of_site(self, i) && !read_marks(self, journal, trace->site, period, error)))
      return FALSE;
  }
  g_ptr_array_sort(self->marks, compare_times);
  return TRUE;
}

/* Looking */

/* A battery's volts would be a flat line on a generator's scale. */
static gboolean
is_battery(const WsTrace *trace)
{
  return g_str_has_prefix(trace->series->name, "battery.");
}

gboolean
ws_traces_share_lane(const WsTrace *a, const WsTrace *b)
{
  return g_str_equal(a->series->unit, b->series->unit) && is_battery(a) == is_battery(b);
}

guint
ws_trend_get_rank(const WsTrend *self, const WsTrace *trace)
{
  guint rank = 0;
  for (guint i = 0; self->traces->pdata[i] != trace; i++)
    rank += ws_traces_share_lane(self->traces->pdata[i], trace) ? 1 : 0;
  return rank;
}

gint64
ws_trend_snap(const WsTrend *self, WsPeriod within, gint64 time)
{
  gint64 best = time;
  GTimeSpan least = G_MAXINT64;
  for (guint i = 0; i < self->traces->len; i++) {
    const WsTrace *trace = self->traces->pdata[i];
    gint64 nearest = 0;
    if (ws_samples_find_nearest(trace->samples, within, time, &nearest) &&
        ABS(nearest - time) < least) {
      best = nearest;
      least = ABS(nearest - time);
    }
  }
  return best;
}

const WsEntry *
ws_trend_find_mark(const WsTrend *self, gint64 time, int direction)
{
  for (guint i = 0; i < self->marks->len; i++) {
    const WsEntry *mark = self->marks->pdata[direction > 0 ? i : self->marks->len - 1 - i];
    if ((mark->time - time) * direction > 0)
      return mark;
  }
  return NULL;
}
