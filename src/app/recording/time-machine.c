#include "app/recording/time-machine.h"

#include "sim/world.h"
#include "watch/scribe.h"
#include "watch/station.h"

/* About what it takes to read one controller. */
#define READING_TIME (180 * WS_MSEC)

/* More than any generator runs in the past, so that its hour meter does not fall at the present. */
#define HOURS_BEHIND 4

struct WsTimeMachine {
  WsLine line;
  gboolean open;
  guint controllers;
  WsClock *clock;
  WsSimWorld *world;
  WsStation *station;
  WsScribe *scribe;

  /* The date was `time` when the clock read `mark`, and has run `pace` times as fast since. */
  gint64 time;
  gint64 mark;
  double pace;
};

gint64
ws_time_machine_get_time(const WsTimeMachine *self)
{
  return self->time + (gint64) ((double) (ws_clock_now(self->clock) - self->mark) * self->pace);
}

static void
write_to_world(WsLine *line, const guint8 *bytes, gsize length)
{
  ws_sim_world_receive(((WsTimeMachine *) line)->world, bytes, length);
}

static void
close_line(WsLine *line)
{
  ((WsTimeMachine *) line)->open = FALSE;
}

static WsLine *
open_line(const WsConnection *connection, WsClock *clock, gpointer data, GError **error)
{
  static const WsLineClass klass = { write_to_world, NULL, close_line };
  WsTimeMachine *self = data;
  self->line = (WsLine){ &klass };
  self->open = TRUE;
  return &self->line;
}

static void
on_output(const guint8 *bytes, gsize length, gpointer data)
{
  WsTimeMachine *self = data;
  if (self->open)
    ws_line_emit_received(&self->line, bytes, length);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  const WsTimeMachine *self = data;
  WsEvent dated = *event;
  dated.time = ws_time_machine_get_time(self);
  WsReading reading;
  if (event->kind == WS_EVENT_READING) {
    reading = *event->reading;
    reading.time = reading.read_at = dated.time;
    dated.reading = &reading;
    WsPoint *hours = (WsPoint *) ws_reading_find(&reading, "engine.hours");
    if (hours != NULL)
      hours->number -= HOURS_BEHIND;
  }
  ws_scribe_follow(self->scribe, &dated);
}

void
ws_time_machine_say(WsTimeMachine *self, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *statement = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autoptr(GError) error = NULL;
  if (!ws_sim_world_run(self->world, statement, &error))
    g_critical("%s: %s", statement, error->message);
}

static void
pass(WsTimeMachine *self, GTimeSpan span, double pace)
{
  self->time = ws_time_machine_get_time(self);
  self->mark = ws_clock_now(self->clock);
  self->pace = pace;
  if (span > 0)
    ws_clock_advance(self->clock, (GTimeSpan) ((double) span / pace));
}

void
ws_time_machine_run(WsTimeMachine *self, GTimeSpan span, guint speed)
{
  ws_time_machine_say(self, "speed %u", speed);
  pass(self, span, speed);
  ws_time_machine_say(self, "speed 1");
}

void
ws_time_machine_skip(WsTimeMachine *self, GTimeSpan span, GTimeSpan interval)
{
  pass(self, span, (double) interval / (double) (READING_TIME * self->controllers));
}

void
ws_time_machine_acknowledge(WsTimeMachine *self, const char *note)
{
  g_autoptr(GPtrArray) alarms = ws_alarm_book_list(ws_scribe_get_alarms(self->scribe));
  ws_scribe_handle_alarms(self->scribe, &(WsAlarmOrder){ WS_ALARM_ACKNOWLEDGE, alarms, note },
                          ws_time_machine_get_time(self), NULL);
}

gboolean
ws_time_machine_write(WsTimeMachine *self, WsJournal *journal, GError **error)
{
  g_autoptr(WsBatch) batch = ws_scribe_take(self->scribe, TRUE);
  if (batch != NULL)
    g_array_set_size(batch->alarms, 0);
  return ws_journal_write(journal, batch, error);
}

WsTimeMachine *
ws_time_machine_new(const WsSite *site, gint64 start)
{
  g_autoptr(GString) scenario = g_string_new(NULL);
  g_string_printf(scenario, "site \"%s\"\n", site->name);
  for (guint i = 0; i < site->controllers->len; i++) {
    const WsController *controller = site->controllers->pdata[i];
    g_string_append_printf(scenario, "%s %u\n", controller->type, controller->address);
  }

  WsTimeMachine *self = g_new0(WsTimeMachine, 1);
  self->controllers = site->controllers->len;
  self->clock = ws_clock_new_manual(start);
  self->time = start;
  self->world = ws_sim_world_new(self->clock, scenario->str, NULL);
  ws_sim_world_set_output(self->world, on_output, self);
  self->scribe = ws_scribe_new(NULL, NULL);
  ws_scribe_set_operator(self->scribe, WS_ACCESS_READ_WRITE, "demo");
  self->station = ws_station_new(&(WsHost){ self->clock, open_line, on_event, self });
  g_autoptr(WsConnection) connection = ws_connection_new();
  ws_station_connect(self->station, site, connection, WS_CONNECT_KEEP_TRYING);
  return self;
}

void
ws_time_machine_free(WsTimeMachine *self)
{
  ws_station_free(self->station);
  ws_scribe_free(self->scribe);
  ws_sim_world_free(self->world);
  ws_clock_free(self->clock);
  g_free(self);
}
