#include "reports/figures.h"

#include <math.h>

#include "reports/load-timer.h"

#define POWER "generator.power"

/* A load of exactly the percentage must not miss it by the rounding of a double. */
#define HAIR 1e-9

/* A sample's time is that of its reading, cut to this. */
#define SAMPLE_STEP (G_TIME_SPAN_SECOND / 10)

typedef enum {
  KILOWATTS,
  AMPS_A,
  AMPS_B,
  AMPS_C,
  VOLTS_AB,
  VOLTS_BC,
  VOLTS_CA,
  VOLTS_AN,
  N_INPUTS,
} Input;

static const char *const input_names[N_INPUTS] = {
  POWER,
  "generator.current.a",
  "generator.current.b",
  "generator.current.c",
  "generator.voltage.ab",
  "generator.voltage.bc",
  "generator.voltage.ca",
  "generator.voltage.an",
};

static const struct {
  const char *point;
  WsFigureKind figure;
  gboolean steady;
} sources[] = {
  { "generator.voltage.ab", WS_FIGURE_VOLTS, TRUE },
  { "generator.voltage.bc", WS_FIGURE_VOLTS, TRUE },
  { "generator.voltage.ca", WS_FIGURE_VOLTS, TRUE },
  { "generator.frequency", WS_FIGURE_FREQUENCY, TRUE },
  { "engine.oil-pressure", WS_FIGURE_OIL, TRUE },
  { "engine.temperature", WS_FIGURE_TEMPERATURE },
  { "battery.voltage", WS_FIGURE_BATTERY },
  { "engine.hours", WS_FIGURE_HOURS },
};

/* A run may last for weeks, so it is read an hour of the clock at a time. */
typedef struct {
  WsArchive *archive;
  const WsMeters *meters;
  const WsRunPhases *phases;
  WsPeriod hour;
  gboolean hour_thinned;

  WsFigures figures;
  WsLoadTimer any_load;
  WsLoadTimer enough_load;
  double load_sum;
  double load_weight;
} Survey;

/* The samples of one point, and how far they have been gone through. */
typedef struct {
  GArray *samples;
  guint next;
} Cursor;

static const WsSeries *
find_series(const GPtrArray *all, const char *name)
{
  for (guint i = 0; i < all->len; i++) {
    const WsSeries *series = all->pdata[i];
    if (g_str_equal(series->name, name))
      return series;
  }
  return NULL;
}

WsMeters *
ws_meters_read(WsArchive *archive, const WsUnit *generator)
{
  double kva = ws_rating_get_kva(&generator->controller->rating);
  double kw = ws_rating_get_kw(&generator->controller->rating);
  WsMeters *self = g_new(WsMeters, 1);
  self->series = ws_archive_read_series(archive, generator->controller->address);
  const WsSeries *power = find_series(self->series, POWER);
  self->real_power = power != NULL && g_str_equal(power->unit, "kW") && (kw > 0 || kva <= 0);
  self->rating = self->real_power ? kw : kva;
  return self;
}

void
ws_meters_free(WsMeters *self)
{
  g_ptr_array_unref(self->series);
  g_free(self);
}

const char *
ws_meters_get_load_unit(const WsMeters *self)
{
  return self->real_power ? "kW" : "kVA";
}

static WsPeriod
get_period(const WsSample *sample)
{
  return (WsPeriod){ sample->time, sample->time + sample->span };
}

static GArray *
read_hour(const Survey *self, const WsSeries *series)
{
  if (series == NULL)
    return g_array_new(FALSE, FALSE, sizeof(WsSample));
  return ws_archive_read_samples(self->archive, series, self->hour, self->hour_thinned);
}

static gboolean
is_of_run(const Survey *self, const WsSample *sample)
{
  WsPeriod run = { self->phases->run.from - SAMPLE_STEP, self->phases->run.to };
  return sample->time < self->hour.to && sample->time + MAX(sample->span, 1) > self->hour.from &&
         ws_period_touches(run, get_period(sample));
}

static void
widen(WsFigure *figure, const WsSample *sample, const char *unit, guint decimals)
{
  if (figure->unit == NULL)
    *figure = (WsFigure){ TRUE, sample->low, sample->high, g_intern_string(unit), decimals };
  figure->known = figure->known && g_str_equal(figure->unit, unit);
  figure->low = MIN(figure->low, sample->low);
  figure->high = MAX(figure->high, sample->high);
}

/* The minute in which a run starts or stops may stand for it. The hour may not. */
static gboolean
counts(const Survey *self, const WsSample *sample, gboolean steady)
{
  if (!is_of_run(self, sample))
    return FALSE;
  if (steady)
    return ws_periods_hold(self->phases->steady, get_period(sample));
  return sample->span <= G_TIME_SPAN_MINUTE ||
         ws_period_holds(self->phases->run, get_period(sample));
}

static void
survey_series(Survey *self, const WsSeries *series, WsFigureKind kind, gboolean steady)
{
  g_autoptr(GArray) samples = read_hour(self, series);
  for (guint i = 0; i < samples->len; i++) {
    const WsSample *sample = &g_array_index(samples, WsSample, i);
    if (counts(self, sample, steady))
      widen(&self->figures.of[kind], sample, series->unit, series->decimals);
  }
}

static void
survey_points(Survey *self)
{
  for (guint i = 0; i < self->meters->series->len; i++) {
    const WsSeries *series = self->meters->series->pdata[i];
    for (gsize j = 0; j < G_N_ELEMENTS(sources); j++) {
      if (g_str_equal(series->name, sources[j].point))
        survey_series(self, series, sources[j].figure, sources[j].steady);
    }
  }
}

/* The sample of the same reading as `lead`, or NULL. */
static const WsSample *
seek(Cursor *cursor, const WsSample *lead)
{
  for (; cursor->next < cursor->samples->len; cursor->next++) {
    const WsSample *sample = &g_array_index(cursor->samples, WsSample, cursor->next);
    if (sample->time >= lead->time)
      return sample->time == lead->time && sample->span == lead->span ? sample : NULL;
  }
  return NULL;
}

/* Of `count` inputs from `first`. FALSE if one is missing. */
static gboolean
average(const WsSample *const *inputs, Input first, guint count, WsSample *mean)
{
  for (guint i = first; i < first + count; i++) {
    if (inputs[i] == NULL)
      return FALSE;
    mean->low += inputs[i]->low / count;
    mean->mean += inputs[i]->mean / count;
    mean->high += inputs[i]->high / count;
    mean->after_gap = mean->after_gap || inputs[i]->after_gap;
  }
  return TRUE;
}

/* One phase is two legs, each at half of the voltage between them. */
static gboolean
work_out_kva(const WsSample *const *inputs, WsSample *load)
{
  gboolean one_phase = inputs[AMPS_C] == NULL && inputs[VOLTS_AN] != NULL;
  WsSample volts = { 0 };
  WsSample amps = { 0 };
  if (!average(inputs, VOLTS_AB, one_phase ? 1 : 3, &volts) ||
      !average(inputs, AMPS_A, one_phase ? 2 : 3, &amps))
    return FALSE;
  double factor = (one_phase ? 1 : sqrt(3)) / 1000;
  load->low = factor * volts.low * amps.low;
  load->mean = factor * volts.mean * amps.mean;
  load->high = factor * volts.high * amps.high;
  load->after_gap = volts.after_gap || amps.after_gap;
  return TRUE;
}

static WsLoadState
compare_load(const Survey *self, const WsSample *load, double least)
{
  const WsRunPhases *phases = self->phases;
  WsPeriod period = get_period(load);
  if (!ws_periods_touch(phases->connected, period) || ws_periods_hold(phases->cooling, period))
    return WS_LOAD_ABSENT;
  if (load->span > 0 && load->after_gap)
    return WS_LOAD_PARTLY;
  if (load->high < least)
    return WS_LOAD_ABSENT;
  gboolean throughout =
      ws_periods_hold(phases->connected, period) && !ws_periods_touch(phases->cooling, period);
  return throughout && load->low >= least ? WS_LOAD_PRESENT : WS_LOAD_PARTLY;
}

static void
time_load(Survey *self, WsPeriod period, gboolean after_gap, WsLoadState any, WsLoadState enough)
{
  gboolean silent = period.from - self->any_load.time > WS_LONGEST_SILENCE;
  gboolean missed = after_gap && period.from > self->phases->run.from;
  self->figures.holes = self->figures.holes || silent || missed;
  ws_load_timer_add(&self->any_load, period, any, !silent && !missed);
  ws_load_timer_add(&self->enough_load, period, enough, !silent && !missed);
}

static void
add_load(Survey *self, const WsSample *load)
{
  double enough = self->meters->rating * self->phases->percent / 100 - HAIR;
  WsLoadState state = compare_load(self, load, HAIR);
  WsPeriod period = get_period(load);
  period.to = MIN(period.to, self->phases->run.to);
  if (state == WS_LOAD_PRESENT) {
    GTimeSpan since = CLAMP(period.from - self->any_load.time, 1, WS_LONGEST_SILENCE);
    double weight = (double) (load->span > 0 ? load->span : since);
    widen(&self->figures.of[WS_FIGURE_LOAD], load, ws_meters_get_load_unit(self->meters), 1);
    self->load_sum += load->mean * weight;
    self->load_weight += weight;
  }
  self->figures.thinned = self->figures.thinned || load->span > 0;
  time_load(self, period, load->after_gap, state, compare_load(self, load, MAX(enough, HAIR)));
}

static void
survey_load(Survey *self)
{
  gboolean real_power = self->meters->real_power;
  Cursor cursors[N_INPUTS];
  for (guint i = 0; i < N_INPUTS; i++) {
    gboolean needed = (i == KILOWATTS) == real_power;
    cursors[i] = (Cursor){ read_hour(
        self, needed ? find_series(self->meters->series, input_names[i]) : NULL) };
  }

  const GArray *leads = cursors[real_power ? KILOWATTS : AMPS_A].samples;
  for (guint i = 0; i < leads->len; i++) {
    WsSample load = g_array_index(leads, WsSample, i);
    const WsSample *inputs[N_INPUTS];
    for (guint input = 0; input < N_INPUTS; input++)
      inputs[input] = seek(&cursors[input], &load);
    if (is_of_run(self, &load) && (real_power || work_out_kva(inputs, &load)))
      add_load(self, &load);
  }
  for (guint i = 0; i < N_INPUTS; i++)
    g_array_unref(cursors[i].samples);
}

/* The oldest readings expire first, so it is enough to look at the first that there should be. */
static gboolean
have_expired(const Survey *self)
{
  const char *lead = input_names[self->meters->real_power ? KILOWATTS : AMPS_A];
  const WsSeries *series = find_series(self->meters->series, lead);
  if (series == NULL)
    return FALSE;
  g_autoptr(GArray) samples = ws_archive_read_samples(self->archive, series, self->hour, FALSE);
  WsPeriod before = { MAX(self->hour.from, self->phases->run.from),
                      samples->len > 0 ? g_array_index(samples, WsSample, 0).time : self->hour.to };
  return ws_periods_measure(self->phases->watched, before) > WS_LONGEST_SILENCE / 2;
}

static gint64
round_down(gint64 time, GTimeSpan step)
{
  return time - time % step;
}

WsFigures
ws_figures_measure(WsArchive *archive, const WsMeters *meters, const WsRunPhases *phases)
{
  WsPeriod run = phases->run;
  Survey self = { archive, meters, phases, .any_load = ws_load_timer_start(run.from),
                  .enough_load = ws_load_timer_start(run.from) };
  gint64 end = round_down(run.to, G_TIME_SPAN_MINUTE) + G_TIME_SPAN_MINUTE;
  for (gint64 from = round_down(run.from, G_TIME_SPAN_MINUTE); from < end; from = self.hour.to) {
    self.hour = (WsPeriod){ from, MIN(round_down(from, G_TIME_SPAN_HOUR) + G_TIME_SPAN_HOUR, end) };
    if (!ws_periods_touch(phases->watched, self.hour))
      continue;
    self.hour_thinned = have_expired(&self);
    survey_points(&self);
    survey_load(&self);
  }
  time_load(&self, (WsPeriod){ run.to, run.to }, FALSE, WS_LOAD_ABSENT, WS_LOAD_ABSENT);

  self.figures.under_load = self.any_load.total;
  self.figures.at_percent = self.enough_load.longest;
  self.figures.mean_load = self.load_weight > 0 ? self.load_sum / self.load_weight : 0;
  return self.figures;
}
