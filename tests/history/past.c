#include "past.h"

#include <math.h>

#include "watch/scribe.h"

#define INTERVAL (5 * G_TIME_SPAN_SECOND)
#define COMMANDS 150

typedef struct {
  WsScribe *scribe;
  gint64 start;
  GTimeSpan now;
} Day;

static gboolean
is_between(const Day *day, GTimeSpan from, GTimeSpan to)
{
  return from <= day->now && day->now < to;
}

static WsReading *
new_reading(const Day *day, guint address, const char *type)
{
  WsReading *reading = ws_reading_new(address, type, day->start + day->now);
  reading->read_at = G_TIME_SPAN_SECOND + day->now;
  return reading;
}

static void
add_number(WsReading *reading, const char *name, const char *label, const char *unit,
           guint decimals, double value)
{
  ws_reading_add_point(reading, &(WsPoint){ name, label, unit, .time = reading->time,
                                            .number = value, .decimals = decimals });
}

static void
follow(const Day *day, const char *site, const char *controller, WsReading *reading)
{
  ws_scribe_follow(day->scribe,
                   &(WsEvent){ WS_EVENT_READING, reading->time, (char *) site, .reading = reading,
                               .address = reading->address, .controller = (char *) controller });
}

static double
get_battery_voltage(const Day *day)
{
  if (day->now == AT(2, 0))
    return 19.2;
  if (is_between(day, AT(2, 0), AT(2, 20)))
    return 28.2;
  if (day->now <= AT(6, 0))
    return 27.0;
  return day->now == AT(6, 30) ? 25.5 : 26.0;
}

static void
read_generator(const Day *day)
{
  gboolean running = is_between(day, AT(2, 0) + INTERVAL, AT(2, 20));
  gboolean failed = is_between(day, AT(2, 20), AT(2, 30));
  double sway = sin((double) day->now / G_TIME_SPAN_MINUTE);
  g_autoptr(WsReading) reading = new_reading(day, 1, "mec20");
  reading->state = failed ? WS_STATE_SHUTDOWN : WS_STATE_NORMAL;
  add_number(reading, "battery.voltage", "Battery voltage", "V", 1, get_battery_voltage(day));
  add_number(reading, "engine.speed", "Engine speed", "rpm", 0, running ? 1800 : 0);
  add_number(reading, "engine.oil-pressure", "Oil pressure", "kPa", 0,
             running ? round(400 + 20 * sway) : 0);
  add_number(reading, "generator.voltage.ab", "Voltage A-B", "V", 0, running ? 480 : 0);
  ws_reading_add_point(reading, &(WsPoint){ "horn", "Horn", .kind = WS_POINT_FLAG,
                                            .time = reading->time, .number = failed });
  ws_reading_add_fault(reading, "oil-pressure.low.2", "Low Oil 2", WS_SEVERITY_SHUTDOWN, failed);
  follow(day, "EastWing", "Generator 1", reading);
  if (day->now == AT(6, 0) || day->now == AT(6, 30)) {
    g_autoptr(WsReading) stale = ws_reading_copy_stale(reading, reading->time + INTERVAL, "Silent");
    follow(day, "EastWing", "Generator 1", stale);
  }
}

static void
read_switch(const Day *day)
{
  g_autoptr(WsReading) reading = new_reading(day, 3, "tsc800");
  add_number(reading, "source1.voltage.ab", "Utility voltage A-B", "V", 0,
             is_between(day, AT(2, 0), AT(2, 40)) ? 0 : 478);
  follow(day, "EastWing", "Transfer switch", reading);
}

static void
read_harbour(const Day *day)
{
  gboolean failed = day->now >= AT(8, 0);
  g_autoptr(WsReading) reading = new_reading(day, 1, "mec20");
  reading->state = failed ? WS_STATE_ALARM : WS_STATE_NORMAL;
  add_number(reading, "battery.voltage", "Battery voltage", "V", 1, 13.4);
  ws_reading_add_fault(reading, "digital.1", "=1+1", WS_SEVERITY_ALARM, failed);
  follow(day, "Harbour", "<b>Pump</b>", reading);
}

static void
acknowledge(const Day *day)
{
  g_autoptr(GPtrArray) alarms = ws_alarm_book_list(ws_scribe_get_alarms(day->scribe));
  ws_scribe_set_operator(day->scribe, WS_ACCESS_READ_WRITE, "alice");
  gboolean done = ws_scribe_handle_alarms(
      day->scribe, &(WsAlarmOrder){ WS_ALARM_ACKNOWLEDGE, alarms, "Topped up the sump" },
      day->start + day->now, NULL);
  g_assert_true(done);
}

static void
command(const Day *day)
{
  g_autofree char *text =
      g_strdup_printf("Lamp test %d", (int) ((day->now - AT(9, 0)) / G_TIME_SPAN_MINUTE) + 1);
  ws_scribe_set_operator(day->scribe, WS_ACCESS_MASTER, "bob");
  ws_scribe_note(day->scribe, &(WsEntry){ .time = day->start + day->now,
                                          .kind = WS_ENTRY_COMMAND,
                                          .site = "EastWing",
                                          .address = 3,
                                          .name = "lamp.test",
                                          .value = "confirmed",
                                          .text = text });
}

static void
pass_moment(const Day *day)
{
  if (!is_between(day, AT(6, 0) + INTERVAL, AT(7, 0)) || day->now == AT(6, 30))
    read_generator(day);
  read_switch(day);
  read_harbour(day);
  if (day->now == AT(2, 25))
    acknowledge(day);
  if (is_between(day, AT(9, 0), AT(9, COMMANDS)) && day->now % G_TIME_SPAN_MINUTE == 0)
    command(day);
}

void
write_past(WsJournal *journal, gint64 start)
{
  g_autoptr(WsScribe) scribe = ws_scribe_new(NULL, NULL);
  for (GTimeSpan now = 0; now <= AT(12, 0); now += INTERVAL)
    pass_moment(&(Day){ scribe, start, now });
  g_autoptr(WsBatch) batch = ws_scribe_take(scribe, TRUE);
  g_autoptr(GError) error = NULL;
  ws_journal_write(journal, batch, &error);
  g_assert_no_error(error);
}
