/* The engine against ten simulated controllers on a bad line, on a manual clock. The plant stands
 * still, so every good value must be the one that was pinned, or else the one that was read while
 * the line was still good. Nothing is kept that could grow. */
#include <malloc.h>
#include <math.h>
#include <stdlib.h>

#include "memory-line.h"
#include "note.h"
#include "rig.h"

enum {
  LAST_MEC20 = 5,
  LAST_TSC800 = 10,
};

static const char *const mec20_pins[] = {
  "battery.voltage",
  "engine.speed",
  "engine.hours",
  "engine.temperature",
  "engine.oil-pressure",
  "generator.frequency",
  "generator.voltage.ab",
  "generator.voltage.bc",
  "generator.voltage.ca",
  "generator.voltage.average",
  "generator.current.a",
  "generator.current.b",
  "generator.current.c",
  "generator.current.average",
  NULL,
};

static const char *const tsc800_pins[] = {
  "source1.voltage.ab",
  "source1.voltage.bc",
  "source1.voltage.ca",
  "source1.frequency",
  "source2.voltage.ab",
  "source2.voltage.bc",
  "source2.voltage.ca",
  "source2.frequency",
  "load.voltage.ab",
  "load.frequency",
  NULL,
};

typedef struct {
  WsSimWorld *world;
  WsLine *line;
  gboolean line_is_bad;
  WsReading *expected[LAST_TSC800 + 1];
  gint64 requests;
  gint64 mishaps;
  gint64 checked;
  gint64 wrong;
} Soak;

static const char *const *
pins_of(guint address)
{
  return address <= LAST_MEC20 ? mec20_pins : tsc800_pins;
}

/* No two are alike, so a reply that is taken for another's shows. */
static guint
pinned_value(guint address, guint pin)
{
  return 100 + 20 * address + pin;
}

static void
on_written(const guint8 *bytes, gsize length, gpointer data)
{
  Soak *self = data;
  self->requests++;
  ws_sim_world_receive(self->world, bytes, length);
}

static void
on_closed(gpointer data)
{
  Soak *self = data;
  self->line = NULL;
  ws_sim_world_hang_up(self->world);
}

static WsLine *
open_line(const WsConnection *connection, WsClock *clock, gpointer data, GError **error)
{
  static const MemoryLineEnd end = { .written = on_written, .closed = on_closed };
  return ((Soak *) data)->line = memory_line_new(&end, data);
}

static void
on_output(const guint8 *bytes, gsize length, gpointer data)
{
  const Soak *self = data;
  if (self->line != NULL)
    ws_line_emit_received(self->line, bytes, length);
}

static void
on_logged(const char *line, gpointer data)
{
  ((Soak *) data)->mishaps += strstr(line, "line-fault") != NULL ? 1 : 0;
}

static void
judge(Soak *self, guint address, const char *name, gboolean right)
{
  enum {
    MOST_SHOWN = 10
  };
  self->checked++;
  if (!right && ++self->wrong <= MOST_SHOWN)
    g_printerr("Request %" G_GINT64_FORMAT ": %s of %u is wrong\n", self->requests, name, address);
}

static void
check_points(Soak *self, const WsReading *reading)
{
  const WsReading *expected = self->expected[reading->address];
  for (guint i = 0; i < reading->points->len; i++) {
    const WsPoint *point = &g_array_index(reading->points, WsPoint, i);
    if (point->quality != WS_QUALITY_GOOD)
      continue;
    const WsPoint *known =
        i < expected->points->len ? &g_array_index(expected->points, WsPoint, i) : NULL;
    if (known == NULL || known->name != point->name)
      known = ws_reading_find(expected, point->name);
    judge(self, reading->address, point->name,
          known != NULL && known->number == point->number &&
              g_strcmp0(known->text, point->text) == 0);
  }
  if (ws_reading_is_live(reading))
    judge(self, reading->address, "state", reading->state == expected->state);
}

static void
on_event(const WsEvent *event, gpointer data)
{
  Soak *self = data;
  if (event->kind == WS_EVENT_READING && self->line_is_bad) {
    check_points(self, event->reading);
  } else if (event->kind == WS_EVENT_READING) {
    g_clear_pointer(&self->expected[event->reading->address], ws_reading_unref);
    self->expected[event->reading->address] = ws_reading_ref(event->reading);
  } else if (event->kind == WS_EVENT_SITE && event->state == WS_SITE_IDLE) {
    g_error("The connection ended: %s", event->message);
  }
}

static char *
write_scenario(void)
{
  GString *scenario = g_string_new(TEN_CONTROLLERS "speed 0\n");
  for (guint address = 1; address <= LAST_TSC800; address++) {
    for (guint pin = 0; pins_of(address)[pin] != NULL; pin++)
      g_string_append_printf(scenario, "set %u %s %u\n", address, pins_of(address)[pin],
                             pinned_value(address, pin));
  }
  return g_string_free(scenario, FALSE);
}

static void
check_pins(Soak *self)
{
  for (guint address = 1; address <= LAST_TSC800; address++) {
    for (guint pin = 0; pins_of(address)[pin] != NULL; pin++) {
      const char *name = pins_of(address)[pin];
      const WsPoint *point = ws_reading_find(self->expected[address], name);
      judge(self, address, name,
            point != NULL && fabs(point->number - pinned_value(address, pin)) < 1e-6);
    }
  }
}

/* Readings come and go, so the least that was in use over the stretch is what counts. */
static gint64
run_until(Soak *self, WsClock *clock, gint64 requests)
{
  gsize least = G_MAXSIZE;
  while (self->requests < requests) {
    gint64 before = self->requests;
    ws_clock_advance(clock, 120 * WS_SEC);
    g_assert_cmpint(self->requests, >, before);
    struct mallinfo2 heap = mallinfo2();
    least = MIN(least, heap.uordblks + heap.hblkhd);
  }
  return (gint64) least;
}

int
main(int argc, char **argv)
{
  guint64 requests = 0;
  if (argc != 3 || !g_ascii_string_to_unsigned(argv[1], 10, 20000, G_MAXINT, &requests, NULL)) {
    g_printerr("Usage: bench-soak REQUESTS STATEMENT, with at least 20000 requests\n");
    return EXIT_FAILURE;
  }

  g_autoptr(GError) error = NULL;
  g_autofree char *scenario = write_scenario();
  g_autoptr(WsClock) clock = ws_clock_new_manual(g_get_real_time());
  g_autoptr(WsSimWorld) world = ws_sim_world_new(clock, scenario, &error);
  g_assert_no_error(error);
  Soak self = { world };
  ws_sim_world_set_output(world, on_output, &self);
  ws_sim_world_set_log(world, on_logged, &self);

  g_autoptr(WsSite) site = ws_site_new("EastWing");
  g_autoptr(WsConnection) connection = ws_connection_new();
  g_autoptr(WsStation) station = ws_station_new(&(WsHost){ clock, open_line, on_event, &self });
  ws_station_connect(station, site, connection, WS_CONNECT_ADOPT);
  ws_clock_advance(clock, 30 * WS_SEC);
  check_pins(&self);

  ws_sim_world_run(world, argv[2], &error);
  g_assert_no_error(error);
  self.line_is_bad = TRUE;
  self.requests = 0;
  gint64 tenth = (gint64) requests / 10;
  run_until(&self, clock, tenth);
  note("heap-early", run_until(&self, clock, 2 * tenth));
  run_until(&self, clock, 9 * tenth);
  note("heap-late", run_until(&self, clock, (gint64) requests));
  note("requests", self.requests);
  note("mishaps", self.mishaps);
  note("checked", self.checked);
  note("wrong", self.wrong);

  for (guint address = 1; address <= LAST_TSC800; address++)
    g_clear_pointer(&self.expected[address], ws_reading_unref);
  return EXIT_SUCCESS;
}
