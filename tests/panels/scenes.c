#include "scenes.h"

typedef struct {
  const char *name, *label;
  gboolean shuts_down;
} Fault;

static const Fault mec20_faults[] = {
  { "emergency-stop", "Emergency Stop", TRUE },
  { "overcrank", "Overcrank", TRUE },
  { "overspeed", "Overspeed", TRUE },
  { "speed-signal.lost", "Loss of Speed", TRUE },
  { "voltage.low", "Under Voltage", TRUE },
  { "voltage.high", "Over Voltage", TRUE },
  { "frequency.low", "Under Frequency", TRUE },
  { "frequency.high", "Over Frequency" },
  { "current.high", "Over Current" },
  { "battery.weak", "Weak Battery" },
  { "battery.low", "Low Battery Volt" },
  { "battery.high", "Hi Battery Volt" },
  { "temperature.low", "Low Engine Temp" },
  { "temperature.high.1", "Hi Engine Temp 1" },
  { "temperature.high.2", "Hi Engine Temp 2", TRUE },
  { "oil-pressure.low.1", "Low Oil Press 1" },
  { "oil-pressure.low.2", "Low Oil Press 2", TRUE },
  { "digital.1", "Low Coolant Lvl", TRUE },
  { "digital.2", "Low Fuel Level" },
  { "digital.3", "High Fuel Level" },
  { "digital.4", "Fuel Tank Leak" },
  { "digital.5", "Bat Charger Fail" },
  { "digital.6", "Breaker Tripped" },
  { "digital.7", "Air Damper Shut", TRUE },
  { "digital.8", "High Vibration", TRUE },
  { "digital.9", "Hi Bearing Temp" },
  { "digital.10", "Ground Fault" },
  { "digital.11", "Reverse Power", TRUE },
  { "digital.12", "Room Damper Fail" },
};

static const Fault tsc800_faults[] = {
  { "source1.voltage.low", "Utility undervoltage" },
  { "source1.voltage.high", "Utility overvoltage" },
  { "source1.frequency.low", "Utility underfrequency" },
  { "source1.frequency.high", "Utility overfrequency" },
  { "source2.voltage.low", "Generator undervoltage" },
  { "source2.voltage.high", "Generator overvoltage" },
  { "source2.frequency.low", "Generator underfrequency" },
  { "source2.frequency.high", "Generator overfrequency" },
  { "transfer.failed", "Transfer failed", TRUE },
};

WsPoint *
ws_scene_point(WsReading *reading, const char *name)
{
  const WsPoint *point = ws_reading_find(reading, name);
  g_assert_nonnull(point);
  return (WsPoint *) point;
}

void
ws_scene_set_text(WsReading *reading, const char *name, const char *text)
{
  WsPoint *point = ws_scene_point(reading, name);
  g_free(point->text);
  point->text = g_strdup(text);
}

WsFault *
ws_scene_fault(WsReading *reading, const char *name)
{
  for (guint i = 0; i < reading->faults->len; i++) {
    if (g_str_equal(g_array_index(reading->faults, WsFault, i).name, name))
      return &g_array_index(reading->faults, WsFault, i);
  }
  g_assert_not_reached();
}

/* Adds the point, or replaces the one of its name. A point's label is its name. */
static void
put(WsReading *reading, WsPoint point)
{
  const WsPoint *old = ws_reading_find(reading, point.name);
  if (old != NULL)
    g_array_remove_index(reading->points, old - (const WsPoint *) (gpointer) reading->points->data);
  point.label = point.name;
  ws_reading_add_point(reading, &point);
}

static void
number(WsReading *reading, const char *name, double value, guint decimals, const char *unit)
{
  put(reading, (WsPoint){ name, .unit = unit, .number = value, .decimals = decimals });
}

static void
flag(WsReading *reading, const char *name, gboolean value)
{
  put(reading, (WsPoint){ name, .kind = WS_POINT_FLAG, .number = value });
}

static void
choice(WsReading *reading, const char *name, const char *id, const char *label)
{
  put(reading, (WsPoint){ name, .kind = WS_POINT_CHOICE, .text = (char *) id,
                          .text_label = (char *) label });
}

static void
text(WsReading *reading, const char *name, const char *value)
{
  put(reading, (WsPoint){ name, .kind = WS_POINT_TEXT, .text = (char *) value });
}

static void
display(WsReading *reading, const char *top, const char *bottom)
{
  text(reading, "display.line1", top);
  text(reading, "display.line2", bottom);
}

/* One point for each of the space-separated suffixes, a little apart unless they are zero. */
static void
phases(WsReading *reading, const char *prefix, const char *suffixes, int value, const char *unit)
{
  static const int spread[] = { 0, 2, -2, 0 };
  g_auto(GStrv) parts = g_strsplit(suffixes, " ", G_N_ELEMENTS(spread));
  for (guint i = 0; i < G_N_ELEMENTS(spread) && parts[i] != NULL; i++) {
    g_autofree char *name = g_strconcat(prefix, ".", parts[i], NULL);
    number(reading, g_intern_string(name), value == 0 ? 0 : value + spread[i], 0, unit);
  }
}

static WsReading *
new_controller(const char *type, const Fault *faults, gsize count)
{
  WsReading *reading = ws_reading_new(1, type, g_get_real_time());
  reading->read_at = g_get_monotonic_time();
  for (gsize i = 0; i < count; i++)
    ws_reading_add_fault(reading, faults[i].name, faults[i].label,
                         faults[i].shuts_down ? WS_SEVERITY_SHUTDOWN : WS_SEVERITY_ALARM, FALSE);
  choice(reading, "mode", "auto", "Auto");
  number(reading, "status.timer", 0, 0, "s");
  number(reading, "phases", 3, 0, NULL);
  flag(reading, "callout.required", FALSE);
  text(reading, "version.software", "1.4");
  return reading;
}

static WsReading *
gone_stale(WsReading *taken)
{
  g_autoptr(WsReading) live = taken;
  live->read_at -= 42 * G_TIME_SPAN_SECOND;
  return ws_reading_copy_stale(
      live, g_get_real_time(),
      "EastWing does not answer. Check the cable, and that the CIM has power.");
}

static WsReading *
nothing(void)
{
  return NULL;
}

static WsReading *
never_read(void)
{
  g_autoptr(WsReading) empty = ws_reading_new(1, "mec20", g_get_real_time());
  return ws_reading_copy_stale(empty, empty->time, "The CIM has no valid data from address 1.");
}

static WsReading *
mec_ready(void)
{
  WsReading *reading = new_controller("mec20", mec20_faults, G_N_ELEMENTS(mec20_faults));
  choice(reading, "status", "ready", "Ready");
  display(reading, "Unit Ready", "Battery  27.4 V");
  flag(reading, "lamp.ready", TRUE);
  const char *const off[] = { "lamp.speed-signal",   "lamp.alarm", "lamp.shutdown",
                              "lamp.emergency-stop", "horn",       "remote-start" };
  for (guint i = 0; i < G_N_ELEMENTS(off); i++)
    flag(reading, off[i], FALSE);
  number(reading, "battery.voltage", 27.4, 1, "V");
  number(reading, "engine.speed", 0, 0, "rpm");
  number(reading, "engine.hours", 1284, 0, "h");
  number(reading, "engine.temperature", 38, 0, "°C");
  number(reading, "engine.oil-pressure", 0, 0, "kPa");
  number(reading, "generator.frequency", 0, 1, "Hz");
  phases(reading, "generator.voltage", "ab bc ca average", 0, "V");
  phases(reading, "generator.current", "a b c average", 0, "A");
  return reading;
}

static WsReading *
mec_running(void)
{
  WsReading *reading = mec_ready();
  choice(reading, "status", "running", "Running");
  display(reading, "Engine Running", "480V 60.0Hz 82°C");
  flag(reading, "lamp.speed-signal", TRUE);
  flag(reading, "remote-start", TRUE);
  number(reading, "engine.speed", 1800, 0, "rpm");
  number(reading, "engine.temperature", 82, 0, "°C");
  number(reading, "engine.oil-pressure", 415, 0, "kPa");
  number(reading, "generator.frequency", 60, 1, "Hz");
  phases(reading, "generator.voltage", "ab bc ca average", 480, "V");
  phases(reading, "generator.current", "a b c average", 312, "A");
  return reading;
}

static WsReading *
mec_shutdown(void)
{
  WsReading *reading = mec_ready();
  reading->state = WS_STATE_SHUTDOWN;
  choice(reading, "status", "shutdown", "Shutdown");
  display(reading, "*** SHUTDOWN ***", "Low Oil Press 2");
  flag(reading, "lamp.ready", FALSE);
  flag(reading, "lamp.alarm", TRUE);
  flag(reading, "lamp.shutdown", TRUE);
  flag(reading, "horn", TRUE);
  ws_scene_fault(reading, "oil-pressure.low.1")->active = TRUE;
  ws_scene_fault(reading, "oil-pressure.low.2")->active = TRUE;
  ws_scene_fault(reading, "digital.2")->active = TRUE;
  return reading;
}

static WsReading *
mec_one_phase(void)
{
  WsReading *reading = mec_running();
  reading->state = WS_STATE_ALARM;
  choice(reading, "status", "cooldown", "Cooldown");
  display(reading, "Cooldown   272 s", "Low Fuel Level");
  number(reading, "status.timer", 272, 0, "s");
  number(reading, "phases", 1, 0, NULL);
  phases(reading, "generator.voltage", "an bn", 120, "V");
  phases(reading, "generator.voltage", "ab", 242, "V");
  flag(reading, "lamp.alarm", TRUE);
  ws_scene_point(reading, "engine.temperature")->quality = WS_QUALITY_INVALID;
  ws_scene_fault(reading, "digital.2")->active = TRUE;
  return reading;
}

/* The most that a MEC 20 can have to show. */
static WsReading *
mec_crowded(void)
{
  WsReading *reading = mec_shutdown();
  display(reading, "gjpqy@#$%&{}[]<>", "0123456789°\xEF\xBF\xBD?~\\/");
  phases(reading, "generator.voltage", "ab bc ca average", 13800, "V");
  number(reading, "engine.hours", 999999, 0, "h");
  for (guint i = 0; i < reading->faults->len; i++) {
    WsFault *fault = &g_array_index(reading->faults, WsFault, i);
    g_free(fault->label);
    fault->label = g_strdup_printf("ROOM DAMPER %04u", i);
    fault->active = TRUE;
  }
  return reading;
}

static WsReading *
mec_stale(void)
{
  WsReading *reading = mec_running();
  flag(reading, "lamp.alarm", TRUE);
  ws_scene_fault(reading, "digital.2")->active = TRUE;
  return gone_stale(reading);
}

static WsReading *
mec_key_under_way(void)
{
  WsReading *reading = mec_running();
  ws_scene_point(reading, "display.line1")->quality = WS_QUALITY_STALE;
  ws_scene_point(reading, "display.line2")->quality = WS_QUALITY_STALE;
  return reading;
}

static void
supply(WsReading *reading, const char *source, gboolean available)
{
  g_autofree char *voltage = g_strconcat(source, ".voltage", NULL);
  g_autofree char *frequency = g_strconcat(source, ".frequency", NULL);
  g_autofree char *availability = g_strconcat(source, ".available", NULL);
  phases(reading, voltage, "ab bc ca", available ? 480 : 0, "V");
  number(reading, g_intern_string(frequency), available ? 60 : 0, 1, "Hz");
  flag(reading, g_intern_string(availability), available);
}

static WsReading *
tsc_normal(void)
{
  WsReading *reading = new_controller("tsc800", tsc800_faults, G_N_ELEMENTS(tsc800_faults));
  choice(reading, "status", "source1-normal-source2-auto", "Utility normal, generator auto");
  choice(reading, "source1.status", "normal", "Normal");
  choice(reading, "source2.status", "auto", "Auto");
  choice(reading, "load.source", "source1", "Utility");
  choice(reading, "prime-source", "source1", "Utility");
  choice(reading, "clock.day", "wednesday", "Wednesday");
  text(reading, "clock.time", "14:03:22");
  display(reading, "Util Normal", "Gen Auto");
  supply(reading, "source1", TRUE);
  supply(reading, "source2", FALSE);
  number(reading, "load.voltage.ab", 480, 0, "V");
  number(reading, "load.frequency", 60, 1, "Hz");
  const char *const off[] = { "dual-prime",          "transfer.failed",     "source2.start",
                              "source1.pretransfer", "source2.pretransfer", "source1.transfer",
                              "source2.transfer" };
  for (guint i = 0; i < G_N_ELEMENTS(off); i++)
    flag(reading, off[i], FALSE);
  return reading;
}

static WsReading *
tsc_on_generator(void)
{
  WsReading *reading = tsc_normal();
  reading->state = WS_STATE_ALARM;
  choice(reading, "status", "source1-failed-source2-running", "Utility failed, generator running");
  choice(reading, "source1.status", "failed", "Failed");
  choice(reading, "source2.status", "running", "Running");
  choice(reading, "load.source", "source2", "Generator");
  display(reading, "Util Failed", "Gen Running");
  supply(reading, "source1", FALSE);
  supply(reading, "source2", TRUE);
  flag(reading, "source2.start", TRUE);
  ws_scene_fault(reading, "source1.voltage.low")->active = TRUE;
  return reading;
}

static WsReading *
tsc_failed(void)
{
  WsReading *reading = tsc_on_generator();
  reading->state = WS_STATE_SHUTDOWN;
  choice(reading, "status", "transfer-failed", "Transfer failed");
  choice(reading, "load.source", "none", "None");
  display(reading, "Transfer Failed", "Press Lamp Test");
  number(reading, "load.voltage.ab", 0, 0, "V");
  number(reading, "load.frequency", 0, 1, "Hz");
  flag(reading, "transfer.failed", TRUE);
  ws_scene_fault(reading, "transfer.failed")->active = TRUE;
  return reading;
}

static WsReading *
tsc_dual_prime(void)
{
  WsReading *reading = tsc_normal();
  flag(reading, "dual-prime", TRUE);
  choice(reading, "mode", "manual-onload-test", "Manual on-load test");
  choice(reading, "status", "source1-normal-source2-onload-test",
         "Source 1 normal, source 2 on-load test");
  choice(reading, "source2.status", "onload-test", "On-load test");
  choice(reading, "load.source", "both", "Both");
  choice(reading, "prime-source", "source1", "Source 1");
  display(reading, "Src1 Normal", "Src2 Onload Test");
  supply(reading, "source2", TRUE);
  return reading;
}

static WsReading *
tsc_stale(void)
{
  return gone_stale(tsc_on_generator());
}

const WsScene ws_scenes[] = {
  { "mec-ready", "mec20", mec_ready },
  { "mec-running", "mec20", mec_running },
  { "mec-shutdown", "mec20", mec_shutdown },
  { "mec-one-phase", "mec20", mec_one_phase },
  { "mec-crowded", "mec20", mec_crowded },
  { "mec-key-under-way", "mec20", mec_key_under_way },
  { "mec-stale", "mec20", mec_stale },
  { "mec-never-read", "mec20", never_read },
  { "mec-no-reading", "mec20", nothing },
  { "tsc-normal", "tsc800", tsc_normal },
  { "tsc-on-generator", "tsc800", tsc_on_generator },
  { "tsc-failed", "tsc800", tsc_failed },
  { "tsc-dual-prime", "tsc800", tsc_dual_prime },
  { "tsc-stale", "tsc800", tsc_stale },
  { "no-panel", "igs-nt", mec_one_phase },
  { NULL },
};

const WsScene *
ws_scene_find(const char *name)
{
  for (const WsScene *scene = ws_scenes; scene->name != NULL; scene++) {
    if (g_str_equal(scene->name, name))
      return scene;
  }
  return NULL;
}
