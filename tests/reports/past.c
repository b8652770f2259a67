/* Makes a journal by running the engine against a scenario on the manual clock.
 *
 *   report-past JOURNAL UNIX-TIME SITE SCENARIO-TEXT STEP...
 *
 * A step is one of those in `steps` below, or else a statement for the simulator. */
#include "../engine/rig.h"

#include <math.h>

#include "watch/scribe.h"

typedef struct {
  Rig *rig;
  WsScribe *scribe;
  WsJournal *journal;
  const char *site;
  GTimeSpan shift;  /* from the rig's calendar to the one wanted */
  double kilowatts; /* for each amp, if the generator is to have a meter */
} Past;

static gint64
get_time(const Past *self)
{
  return ws_clock_utc(self->rig->clock) + self->shift;
}

static void
add_power(const Past *self, WsReading *reading)
{
  const WsPoint *amps = ws_reading_find(reading, "generator.current.a");
  if (self->kilowatts > 0 && amps != NULL)
    ws_reading_add_point(reading,
                         &(WsPoint){ "generator.power", "Power", "kW", .quality = amps->quality,
                                     .number = round(amps->number * self->kilowatts) });
}

static void
record(Past *self)
{
  for (guint i = 0; i < self->rig->events->len; i++) {
    WsEvent *event = self->rig->events->pdata[i];
    event->time += self->shift;
    if (event->kind == WS_EVENT_READING) {
      event->reading->time = event->time;
      add_power(self, event->reading);
    }
    ws_scribe_follow(self->scribe, event);
  }
  g_ptr_array_set_size(self->rig->events, 0);
  g_ptr_array_set_size(self->rig->frames, 0);

  g_autoptr(GError) error = NULL;
  g_autoptr(WsBatch) batch = ws_scribe_take(self->scribe, TRUE);
  ws_journal_write(self->journal, batch, &error);
  g_assert_no_error(error);
}

static GTimeSpan
parse_seconds(const char *text)
{
  return (GTimeSpan) (g_ascii_strtod(text, NULL) * WS_SEC);
}

static void
pass_time(Past *self, const char *seconds)
{
  for (GTimeSpan left = parse_seconds(seconds); left > 0; left -= G_TIME_SPAN_MINUTE) {
    rig_advance(self->rig, MIN(left, G_TIME_SPAN_MINUTE));
    record(self);
  }
}

/* The calendar moves on and the plant does not, as when the computer's clock is set. */
static void
skip_time(Past *self, const char *seconds)
{
  self->shift += parse_seconds(seconds);
}

static void
connect_site(Past *self, const char *unused)
{
  rig_connect(self->rig, self->site);
}

/* The site of this CIM ID on the same line, with which this one then takes turns. */
static void
add_neighbour(Past *self, const char *cim_id)
{
  g_autofree char *name = g_strconcat("Neighbour", cim_id, NULL);
  g_autoptr(WsSite) site = ws_site_new(name);
  site->cim_id = (guint) g_ascii_strtoull(cim_id, NULL, 10);
  ws_station_connect(self->rig->station, site, self->rig->connection, WS_CONNECT_ADOPT);
}

static void
disconnect_site(Past *self, const char *unused)
{
  ws_station_disconnect(self->rig->station, self->site);
}

static void
fit_meter(Past *self, const char *kilowatts)
{
  self->kilowatts = g_ascii_strtod(kilowatts, NULL);
}

static void
acknowledge(Past *self, const char *note)
{
  g_autoptr(GPtrArray) alarms = ws_alarm_book_list(ws_scribe_get_alarms(self->scribe));
  const WsAlarmOrder order = { WS_ALARM_ACKNOWLEDGE, alarms, note };
  g_assert_true(ws_scribe_handle_alarms(self->scribe, &order, get_time(self), NULL));
}

/* Drops the single readings and, for "minutes", the minutes too. */
static void
expire(Past *self, const char *what)
{
  const WsRetention retention = { 1, g_str_equal(what, "minutes") ? 1 : 0, 0, 1 };
  for (gboolean more = TRUE; more;)
    g_assert_true(ws_journal_tidy(self->journal, &retention, get_time(self) + 9 * G_TIME_SPAN_DAY,
                                  &more, NULL));
}

static void
take_step(Past *self, const char *step)
{
  static const struct {
    const char *prefix;
    void (*take)(Past *self, const char *rest);
  } steps[] = {
    { "wait ", pass_time },      { "skip ", skip_time },
    { "connect", connect_site }, { "disconnect", disconnect_site },
    { "meter ", fit_meter },     { "acknowledge ", acknowledge },
    { "expire ", expire },       { "neighbour ", add_neighbour },
  };
  for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
    if (g_str_has_prefix(step, steps[i].prefix)) {
      steps[i].take(self, step + strlen(steps[i].prefix));
      return;
    }
  }
  rig_run(self->rig, step);
}

int
main(int argc, char **argv)
{
  g_assert_cmpint(argc, >=, 5);
  g_autoptr(GError) error = NULL;
  g_autoptr(WsJournal) journal = ws_journal_open(argv[1], &error);
  g_assert_no_error(error);
  g_autoptr(WsScribe) scribe = ws_scribe_new(NULL, NULL);
  g_autoptr(Rig) rig = rig_new(argv[4]);
  Past self = { rig, scribe, journal, argv[3], parse_seconds(argv[2]) - ws_clock_utc(rig->clock) };
  ws_scribe_set_operator(scribe, WS_ACCESS_MASTER, "operator");
  for (int i = 5; i < argc; i++) {
    take_step(&self, argv[i]);
    record(&self);
  }
  return 0;
}
