/* What a TSC 800 reports: its meters, its registers and its LCD. */
#include "sim/tsc800.h"

/* Offsets from 0x400. */
enum {
  SUMMARY = 0x05,
  ANALOG_GROUP = 0x0C,
};

/* Source 2's readings follow source 1's in the same order. */
typedef enum {
  VOLTS_AB,
  VOLTS_BC,
  VOLTS_CA,
  VOLTS_AN,
  VOLTS_BN,
  FREQUENCY,
  READINGS_PER_SOURCE,
  LOAD_VOLTS = 2 * READINGS_PER_SOURCE,
  LOAD_FREQUENCY,
} Reading;

const WsSimReading ws_sim_tsc800_readings[WS_SIM_TSC800_READINGS] = {
  { "source1.voltage.ab", 0, G_MAXUINT16 }, { "source1.voltage.bc", 0, G_MAXUINT16 },
  { "source1.voltage.ca", 0, G_MAXUINT16 }, { "source1.voltage.an", 0, G_MAXUINT16 },
  { "source1.voltage.bn", 0, G_MAXUINT16 }, { "source1.frequency", 0, 6553.5 },
  { "source2.voltage.ab", 0, G_MAXUINT16 }, { "source2.voltage.bc", 0, G_MAXUINT16 },
  { "source2.voltage.ca", 0, G_MAXUINT16 }, { "source2.voltage.an", 0, G_MAXUINT16 },
  { "source2.voltage.bn", 0, G_MAXUINT16 }, { "source2.frequency", 0, 6553.5 },
  { "load.voltage.ab", 0, G_MAXUINT16 },    { "load.frequency", 0, 6553.5 },
};

/* In the order of the status codes from 14 on. */
typedef enum {
  STATE_AUTO,
  STATE_FAILED,
  STATE_NORMAL,
  STATE_OFFLOAD_TEST,
  STATE_ONLOAD_TEST,
  STATE_READY,
  STATE_RUNNING,
  STATE_STARTING,
  STATE_SWITCH_OFF,
  N_STATES,
} SourceState;

typedef enum {
  PAGE_STATUS,
  PAGE_SOURCE_1,
  PAGE_SOURCE_2,
  PAGE_LOAD,
  PAGE_CLOCK,
} Page;

/* The three voltages are those of the present mode: AB, BC and CA, or AB, AN and BN. */
typedef struct {
  double volts[3];
  double hertz;
} Meter;

static Meter
measure_source(const WsSimTsc800 *self, WsSimSourceId source)
{
  const WsSimController *base = &self->base;
  guint first = source * READINGS_PER_SOURCE;
  double volts = self->sources[source].volts * ws_sim_controller_rated_volts(base);
  double hertz = self->sources[source].hertz * WS_SIM_RATED_HERTZ;
  double leg = base->one_phase ? volts / 2 : volts;
  guint legs = first + (base->one_phase ? VOLTS_AN : VOLTS_BC);
  return (Meter){
    .volts = { ws_sim_controller_measure(base, first + VOLTS_AB, volts, 0.004),
               ws_sim_controller_measure(base, legs, leg, 0.004),
               ws_sim_controller_measure(base, legs + 1, leg, 0.004) },
    .hertz = ws_sim_controller_measure(base, first + FREQUENCY, hertz, 0.001),
  };
}

static Meter
measure_load(const WsSimTsc800 *self)
{
  Meter feed = { 0 };
  if (self->position != WS_SIM_SOURCE_NONE)
    feed = measure_source(self, self->position);
  return (Meter){
    .volts = { ws_sim_controller_measure(&self->base, LOAD_VOLTS, feed.volts[0], 0) },
    .hertz = ws_sim_controller_measure(&self->base, LOAD_FREQUENCY, feed.hertz, 0),
  };
}

static SourceState
get_state(const WsSimTsc800 *self, WsSimSourceId source)
{
  WsSimTest test = ws_sim_tsc800_get_test(self);
  gboolean good = self->sources[source].faults == 0;
  if (source != self->prime && test == WS_SIM_TEST_SWITCH_OFF)
    return STATE_SWITCH_OFF;
  if (source != self->prime && !self->sources[source].start)
    return good ? STATE_READY : STATE_AUTO;
  if (!good)
    return ws_sim_tsc800_expects(self, source) ? STATE_FAILED : STATE_STARTING;
  if (source == self->prime)
    return STATE_NORMAL;
  if (ws_sim_test_is_onload(test))
    return STATE_ONLOAD_TEST;
  return ws_sim_test_is_offload(test) && self->position != source ? STATE_OFFLOAD_TEST
                                                                  : STATE_RUNNING;
}

static gboolean
names_a_source(WsSimTsc800Phase phase)
{
  return phase == WS_SIM_TSC800_START_DELAY || phase == WS_SIM_TSC800_WARMUP ||
         phase == WS_SIM_TSC800_RETURN_DELAY || phase == WS_SIM_TSC800_COOLING;
}

static guint
get_status(const WsSimTsc800 *self)
{
  if (self->phase == WS_SIM_TSC800_STEADY)
    return WS_SIM_TSC800_STEADY + N_STATES * get_state(self, WS_SIM_SOURCE_1) +
           get_state(self, WS_SIM_SOURCE_2);
  return self->phase + (names_a_source(self->phase) ? self->subject : 0);
}

/* Source 1's bits; source 2's are each one lower. */
static guint16
encode_outputs(const WsSimTsc800 *self, WsSimSourceId source)
{
  gboolean start = ws_sim_tsc800_is_generator(self, source) && self->sources[source].start;
  gboolean moving = self->phase >= WS_SIM_TSC800_PRETRANSFER &&
                    self->phase <= WS_SIM_TSC800_POSTTRANSFER &&
                    self->phase != WS_SIM_TSC800_FAILED;
  gboolean closing = self->phase == WS_SIM_TSC800_TRANSFERRING && self->subject == source;
  gboolean holding = self->position == source && self->phase != WS_SIM_TSC800_FINDING_NEUTRAL;
  return ws_sim_encode_bit(11 - source, start) |
         ws_sim_encode_bit(9 - source, moving && self->subject == source) |
         ws_sim_encode_bit(7 - source, closing || holding) |
         ws_sim_encode_bit(5 - source, self->position == source);
}

static guint
get_second_of_week(const WsSimTsc800 *self)
{
  return (guint) ((self->clock_offset + self->base.age) % (7 * G_TIME_SPAN_DAY) / WS_SEC);
}

static void
encode_summary(const WsSimTsc800 *self, guint16 *summary)
{
  gboolean failed = self->phase == WS_SIM_TSC800_FAILED;
  guint second = get_second_of_week(self);
  summary[0] = ws_sim_encode_bit(15, failed) | ws_sim_encode_bit(14, self->dual_prime) |
               ws_sim_encode_bit(13, self->prime == WS_SIM_SOURCE_2) |
               ws_sim_encode_bit(12, failed) | encode_outputs(self, WS_SIM_SOURCE_1) |
               encode_outputs(self, WS_SIM_SOURCE_2);
  summary[1] = ws_sim_pack(ws_sim_tsc800_get_test(self), get_status(self));
  summary[2] = ws_sim_encode_timer(self->timer);
  summary[3] = (guint16) (self->sources[WS_SIM_SOURCE_1].faults |
                          self->sources[WS_SIM_SOURCE_2].faults << 4);
  summary[4] = (ws_sim_tsc800_expects(self, WS_SIM_SOURCE_1) ? 0x0F : 0) |
               (ws_sim_tsc800_expects(self, WS_SIM_SOURCE_2) ? 0xF0 : 0);
  summary[5] = ws_sim_pack(second / 86400, second / 3600 % 24);
  summary[6] = ws_sim_pack(second / 60 % 60, second % 60);
}

static void
encode_meter(Meter meter, guint16 *registers)
{
  for (gsize i = 0; i < G_N_ELEMENTS(meter.volts); i++)
    registers[i] = ws_sim_encode_number(meter.volts[i]);
  registers[3] = ws_sim_encode_number(meter.hertz * 10);
}

void
ws_sim_tsc800_encode(const WsSimController *controller, guint16 *image)
{
  const WsSimTsc800 *self = (const WsSimTsc800 *) controller;
  encode_summary(self, &image[SUMMARY]);
  image[ANALOG_GROUP] = ws_sim_encode_bit(15, !controller->one_phase);
  encode_meter(measure_source(self, WS_SIM_SOURCE_1), &image[ANALOG_GROUP + 1]);
  encode_meter(measure_source(self, WS_SIM_SOURCE_2), &image[ANALOG_GROUP + 5]);
  encode_meter(measure_load(self), &image[ANALOG_GROUP + 9]);
}

static const char *
get_caption(const WsSimTsc800 *self, WsSimSourceId source)
{
  static const char *const captions[2][3] = { { "Util", "Gen", "None" },
                                              { "Src1", "Src2", "None" } };
  return captions[self->dual_prime ? 1 : 0][source];
}

static void
draw_sources(const WsSimTsc800 *self, WsSimLcd *lcd)
{
  static const char *const states[N_STATES] = {
    "Auto",  "Failed",  "Normal",   "Offload Test", "Onload Test",
    "Ready", "Running", "Starting", "Switch Off",
  };
  for (WsSimSourceId source = WS_SIM_SOURCE_1; source <= WS_SIM_SOURCE_2; source++)
    ws_sim_lcd_print(lcd, source, "%s %s", get_caption(self, source),
                     states[get_state(self, source)]);
}

static void
draw_sequence(const WsSimTsc800 *self, WsSimLcd *lcd)
{
  static const char *const phases[] = {
    [WS_SIM_TSC800_START_DELAY] = "Start Delay",
    [WS_SIM_TSC800_WARMUP] = "Warmup",
    [WS_SIM_TSC800_PRETRANSFER] = "Pretransfer",
    [WS_SIM_TSC800_FINDING_NEUTRAL] = "Finding Neutral",
    [WS_SIM_TSC800_NEUTRAL] = "Neutral Delay",
    [WS_SIM_TSC800_TRANSFERRING] = "Transferring",
    [WS_SIM_TSC800_FAILED] = "Transfer Failed",
    [WS_SIM_TSC800_POSTTRANSFER] = "Posttransfer",
    [WS_SIM_TSC800_RETURN_DELAY] = "Return",
    [WS_SIM_TSC800_COOLING] = "Cooling",
  };
  if (names_a_source(self->phase))
    ws_sim_lcd_print(lcd, 0, "%s %s", get_caption(self, self->subject), phases[self->phase]);
  else
    ws_sim_lcd_print(lcd, 0, "%s", phases[self->phase]);
  if (self->phase == WS_SIM_TSC800_FAILED)
    ws_sim_lcd_print(lcd, 1, "Press Lamp Test");
  else
    ws_sim_lcd_print(lcd, 1, "%u sec", ws_sim_encode_timer(self->timer));
}

static void
draw_source(const WsSimTsc800 *self, WsSimSourceId source, WsSimLcd *lcd)
{
  Meter meter = measure_source(self, source);
  ws_sim_lcd_print(lcd, 0, "%-4s %8.1f Hz", get_caption(self, source), meter.hertz);
  ws_sim_lcd_print(lcd, 1, "%-4.0f %-4.0f %-4.0f V", meter.volts[0], meter.volts[1],
                   meter.volts[2]);
}

static void
draw_load(const WsSimTsc800 *self, WsSimLcd *lcd)
{
  Meter meter = measure_load(self);
  ws_sim_lcd_print(lcd, 0, "Load on %s", get_caption(self, self->position));
  ws_sim_lcd_print(lcd, 1, "%.0f V  %.1f Hz", meter.volts[0], meter.hertz);
}

static void
draw_clock(const WsSimTsc800 *self, WsSimLcd *lcd)
{
  static const char *const days[] = { "Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat" };
  guint second = get_second_of_week(self);
  ws_sim_lcd_print(lcd, 0, "System Time");
  ws_sim_lcd_print(lcd, 1, "%s %02u:%02u:%02u", days[second / 86400], second / 3600 % 24,
                   second / 60 % 60, second % 60);
}

void
ws_sim_tsc800_draw_page(const WsSimController *controller, guint page, WsSimLcd *lcd)
{
  const WsSimTsc800 *self = (const WsSimTsc800 *) controller;
  if (page == PAGE_STATUS && self->phase == WS_SIM_TSC800_STEADY)
    draw_sources(self, lcd);
  else if (page == PAGE_STATUS)
    draw_sequence(self, lcd);
  else if (page == PAGE_LOAD)
    draw_load(self, lcd);
  else if (page == PAGE_CLOCK)
    draw_clock(self, lcd);
  else
    draw_source(self, page == PAGE_SOURCE_1 ? WS_SIM_SOURCE_1 : WS_SIM_SOURCE_2, lcd);
}
