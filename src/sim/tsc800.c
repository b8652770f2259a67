#include "sim/tsc800.h"

#define DROPOUT 0.80
#define PICKUP 0.90
#define OVER_VOLTAGE 1.10
#define UNDER_FREQUENCY 0.95
#define OVER_FREQUENCY 1.05
#define TRAVEL_TIME (500 * WS_MSEC)
#define TIME_TO_START (15 * WS_SEC)
#define LOAD_AMPS 240

/* Source 2's faults are these, shifted by FAULTS_PER_SOURCE. */
enum {
  LOW_VOLTS = 1 << 0,
  HIGH_VOLTS = 1 << 1,
  LOW_HERTZ = 1 << 2,
  HIGH_HERTZ = 1 << 3,
};

#define FAULTS_PER_SOURCE 4
#define JAMMED (1U << 2 * FAULTS_PER_SOURCE)

static const char *const fault_names[] = {
  "source1.voltage.low",    "source1.voltage.high",   "source1.frequency.low",
  "source1.frequency.high", "source2.voltage.low",    "source2.voltage.high",
  "source2.frequency.low",  "source2.frequency.high", "transfer.failed",
};

typedef enum {
  KEY_NULL,
  KEY_LAMP_TEST,
  KEY_PREVIOUS,
  KEY_DECREMENT,
  KEY_INCREMENT,
  KEY_NEXT,
  KEY_NO_TEST,
  KEY_OFFLOAD_TEST,
  KEY_ONLOAD_TEST,
  KEY_LEAVE_PROGRAM,
  N_KEYS,
} Key;

typedef enum {
  DELAY_START,
  DELAY_WARMUP,
  DELAY_PRETRANSFER,
  DELAY_NEUTRAL,
  DELAY_POSTTRANSFER,
  DELAY_RETURN,
  DELAY_COOLING,
} Delay;

static const WsSimDelay delays[] = {
  [DELAY_START] = { "start", "Start Delay", 3 },
  [DELAY_WARMUP] = { "warmup", "Warmup Delay", 2 },
  [DELAY_PRETRANSFER] = { "pretransfer", "Pretransfer", 1 },
  [DELAY_NEUTRAL] = { "neutral", "Neutral Delay", 3 },
  [DELAY_POSTTRANSFER] = { "posttransfer", "Posttransfer", 1 },
  [DELAY_RETURN] = { "return", "Return Delay", 120 },
  [DELAY_COOLING] = { "cooling", "Cooling Time", 120 },
};

static const WsSimBlock blocks[] = {
  { 0x400, 1, 2 },  /* key, valid */
  { 0x402, 3, 1 },  /* version */
  { 0x405, 7, 1 },  /* summary */
  { 0x40C, 13, 1 }, /* analog group */
  { 0x419, 8, 2 },  /* display */
};

WsSimTsc800 *
ws_sim_as_tsc800(WsSimController *controller)
{
  return controller->type == &ws_sim_tsc800_type ? (WsSimTsc800 *) controller : NULL;
}

static int
find_fault(const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS(fault_names); i++)
    if (g_ascii_strcasecmp(name, fault_names[i]) == 0)
      return (int) i;
  return -1;
}

static WsSimSourceId
other(WsSimSourceId source)
{
  return source == WS_SIM_SOURCE_1 ? WS_SIM_SOURCE_2 : WS_SIM_SOURCE_1;
}

static gboolean
is_available(const WsSimTsc800 *self, WsSimSourceId source)
{
  return source != WS_SIM_SOURCE_NONE && self->sources[source].faults == 0;
}

WsSimTest
ws_sim_tsc800_get_test(const WsSimTsc800 *self)
{
  if (self->selector != WS_SIM_TEST_NONE)
    return self->selector;
  return self->remote_test ? WS_SIM_TEST_SWITCH_ONLOAD : self->manual_test;
}

gboolean
ws_sim_test_is_onload(WsSimTest test)
{
  return test == WS_SIM_TEST_SWITCH_ONLOAD || test == WS_SIM_TEST_MANUAL_ONLOAD;
}

gboolean
ws_sim_test_is_offload(WsSimTest test)
{
  return test == WS_SIM_TEST_SWITCH_OFFLOAD || test == WS_SIM_TEST_MANUAL_OFFLOAD;
}

gboolean
ws_sim_tsc800_is_generator(const WsSimTsc800 *self, WsSimSourceId source)
{
  return self->dual_prime || source == WS_SIM_SOURCE_2;
}

gboolean
ws_sim_tsc800_expects(const WsSimTsc800 *self, WsSimSourceId source)
{
  const WsSimSource *it = &self->sources[source];
  return !ws_sim_tsc800_is_generator(self, source) ||
         (it->start && (it->came_up || it->started_for >= TIME_TO_START));
}

static gboolean
standby_should_carry(const WsSimTsc800 *self)
{
  return !is_available(self, self->prime) || ws_sim_test_is_onload(ws_sim_tsc800_get_test(self));
}

static gboolean
standby_should_run(const WsSimTsc800 *self)
{
  WsSimTest test = ws_sim_tsc800_get_test(self);
  return test != WS_SIM_TEST_SWITCH_OFF &&
         (standby_should_carry(self) || ws_sim_test_is_offload(test));
}

static double
distort(double value, gboolean low, gboolean high, double lowered, double raised)
{
  if (low)
    return MIN(value, lowered);
  return high && value > 0 ? raised : value;
}

static void
sense(WsSimSource *source, guint causes)
{
  source->volts = distort(source->supply_volts, (causes & LOW_VOLTS) != 0,
                          (causes & HIGH_VOLTS) != 0, 0.7, 1.15);
  source->hertz = distort(source->supply_hertz, (causes & LOW_HERTZ) != 0,
                          (causes & HIGH_HERTZ) != 0, 0.9, 1.1);
  gboolean low =
      (source->faults & LOW_VOLTS) != 0 ? source->volts < PICKUP : source->volts <= DROPOUT;
  source->faults = (low ? LOW_VOLTS : 0) | (source->volts > OVER_VOLTAGE ? HIGH_VOLTS : 0) |
                   (source->hertz < UNDER_FREQUENCY ? LOW_HERTZ : 0) |
                   (source->hertz > OVER_FREQUENCY ? HIGH_HERTZ : 0);
}

static void
sense_sources(WsSimTsc800 *self)
{
  sense(&self->sources[WS_SIM_SOURCE_1], self->base.causes);
  sense(&self->sources[WS_SIM_SOURCE_2], self->base.causes >> FAULTS_PER_SOURCE);
}

static void
init(WsSimController *controller)
{
  WsSimTsc800 *self = (WsSimTsc800 *) controller;
  self->phase = WS_SIM_TSC800_STEADY;
  self->load_amps = LOAD_AMPS;
  self->sources[WS_SIM_SOURCE_1] = (WsSimSource){ .supply_volts = 1, .supply_hertz = 1 };
  sense_sources(self);
}

static void
enter(WsSimTsc800 *self, WsSimTsc800Phase phase, WsSimSourceId subject, GTimeSpan time)
{
  self->phase = phase;
  self->subject = subject;
  self->timer = time;
}

static void
enter_delay(WsSimTsc800 *self, WsSimTsc800Phase phase, WsSimSourceId subject, Delay delay)
{
  enter(self, phase, subject, ws_sim_controller_get_delay(&self->base, delay));
}

static void
settle(WsSimTsc800 *self)
{
  enter(self, WS_SIM_TSC800_STEADY, self->subject, 0);
}

/* A load that is dead already needs no warning. */
static void
begin_transfer(WsSimTsc800 *self, WsSimSourceId target)
{
  if (is_available(self, self->position))
    enter_delay(self, WS_SIM_TSC800_PRETRANSFER, target, DELAY_PRETRANSFER);
  else
    enter(self, WS_SIM_TSC800_FINDING_NEUTRAL, target, TRAVEL_TIME);
}

static void
decide_on_prime(WsSimTsc800 *self)
{
  WsSimSourceId standby = other(self->prime);
  gboolean *start = &self->sources[standby].start;
  gboolean needed = standby_should_run(self);

  self->after_outage = FALSE;
  if (needed && !*start && !is_available(self, self->prime))
    enter_delay(self, WS_SIM_TSC800_START_DELAY, standby, DELAY_START);
  else if (needed && *start && standby_should_carry(self) && is_available(self, standby))
    enter_delay(self, WS_SIM_TSC800_WARMUP, standby, DELAY_WARMUP);
  else if (!needed && *start && is_available(self, standby))
    enter_delay(self, WS_SIM_TSC800_COOLING, standby, DELAY_COOLING);
  else
    *start = needed;
}

static void
decide_on_standby(WsSimTsc800 *self)
{
  self->sources[self->position].start = TRUE;
  if (!is_available(self, self->prime))
    return;
  if (!is_available(self, self->position) || (!standby_should_carry(self) && !self->after_outage))
    begin_transfer(self, self->prime);
  else if (!standby_should_carry(self))
    enter_delay(self, WS_SIM_TSC800_RETURN_DELAY, self->prime, DELAY_RETURN);
}

static void
decide(WsSimTsc800 *self)
{
  if (self->position == WS_SIM_SOURCE_NONE)
    enter_delay(self, WS_SIM_TSC800_NEUTRAL, self->prime, DELAY_NEUTRAL);
  else if (self->position == self->prime)
    decide_on_prime(self);
  else
    decide_on_standby(self);
}

/* Whether the reason for a delay has gone before its end. */
static gboolean
is_overtaken(const WsSimTsc800 *self)
{
  switch (self->phase) {
  case WS_SIM_TSC800_START_DELAY:
    return is_available(self, self->prime);
  case WS_SIM_TSC800_WARMUP:
    return !standby_should_carry(self) || !is_available(self, self->subject);
  case WS_SIM_TSC800_PRETRANSFER:
    return !is_available(self, self->subject);
  case WS_SIM_TSC800_RETURN_DELAY:
    return standby_should_carry(self) || !is_available(self, self->position);
  case WS_SIM_TSC800_COOLING:
    return standby_should_run(self) || !is_available(self, self->subject);
  default:
    return FALSE;
  }
}

static void
move_switch(WsSimTsc800 *self)
{
  if ((self->base.causes & JAMMED) != 0) {
    enter(self, WS_SIM_TSC800_FAILED, self->subject, 0);
  } else if (self->phase == WS_SIM_TSC800_FINDING_NEUTRAL) {
    self->position = WS_SIM_SOURCE_NONE;
    enter_delay(self, WS_SIM_TSC800_NEUTRAL, self->subject, DELAY_NEUTRAL);
  } else {
    self->position = self->subject;
    enter_delay(self, WS_SIM_TSC800_POSTTRANSFER, self->subject, DELAY_POSTTRANSFER);
  }
}

static void
leave_neutral(WsSimTsc800 *self)
{
  WsSimSourceId target = self->subject;
  if (!is_available(self, target))
    target = is_available(self, other(target)) ? other(target) : self->prime;
  enter(self, WS_SIM_TSC800_TRANSFERRING, target, TRAVEL_TIME);
}

static void
time_out(WsSimTsc800 *self)
{
  switch (self->phase) {
  case WS_SIM_TSC800_START_DELAY:
  case WS_SIM_TSC800_COOLING:
    self->sources[self->subject].start = self->phase == WS_SIM_TSC800_START_DELAY;
    settle(self);
    break;
  case WS_SIM_TSC800_WARMUP:
  case WS_SIM_TSC800_RETURN_DELAY:
    begin_transfer(self, self->subject);
    break;
  case WS_SIM_TSC800_PRETRANSFER:
    enter(self, WS_SIM_TSC800_FINDING_NEUTRAL, self->subject, TRAVEL_TIME);
    break;
  case WS_SIM_TSC800_FINDING_NEUTRAL:
  case WS_SIM_TSC800_TRANSFERRING:
    move_switch(self);
    break;
  case WS_SIM_TSC800_NEUTRAL:
    leave_neutral(self);
    break;
  case WS_SIM_TSC800_POSTTRANSFER:
    settle(self);
    break;
  case WS_SIM_TSC800_FAILED:
    self->sources[other(self->prime)].start |= standby_should_run(self);
    break;
  case WS_SIM_TSC800_STEADY:
    break;
  }
}

static void
watch_start(WsSimSource *source)
{
  source->started_for = source->start ? source->started_for + WS_SIM_STEP : 0;
  source->came_up = source->start && (source->came_up || source->faults == 0);
}

static void
step(WsSimController *controller)
{
  WsSimTsc800 *self = (WsSimTsc800 *) controller;
  sense_sources(self);
  self->after_outage |= !is_available(self, self->prime);
  self->timer = MAX(self->timer - WS_SIM_STEP, 0);

  if (is_overtaken(self))
    settle(self);
  else if (self->timer == 0)
    time_out(self);
  if (self->phase == WS_SIM_TSC800_STEADY)
    decide(self);
  if (self->selector == WS_SIM_TEST_SWITCH_OFF)
    self->sources[other(self->prime)].start = FALSE;

  watch_start(&self->sources[WS_SIM_SOURCE_1]);
  watch_start(&self->sources[WS_SIM_SOURCE_2]);
}

static void
causes_changed(WsSimController *controller, guint32 raised)
{
  WsSimTsc800 *self = (WsSimTsc800 *) controller;
  sense_sources(self);
  if ((raised & JAMMED) == 0)
    return;
  enter(self, WS_SIM_TSC800_FAILED, self->subject, 0);
  ws_sim_menu_press(controller, WS_SIM_MENU_HOME);
}

static gboolean
needs_callout(const WsSimController *controller)
{
  return ((const WsSimTsc800 *) controller)->phase == WS_SIM_TSC800_FAILED;
}

void
ws_sim_tsc800_set_prime(WsSimTsc800 *self, WsSimSourceId prime)
{
  self->dual_prime = prime != WS_SIM_SOURCE_NONE;
  self->prime = self->dual_prime ? prime : WS_SIM_SOURCE_1;
  self->sources[self->prime].start = TRUE;
  if (self->position != WS_SIM_SOURCE_NONE)
    self->sources[self->position].start = TRUE;
  if (self->phase != WS_SIM_TSC800_FAILED)
    settle(self);
}

void
ws_sim_tsc800_set_clock(WsSimTsc800 *self, guint day, GTimeSpan time_of_day)
{
  self->clock_offset = day * G_TIME_SPAN_DAY + time_of_day - self->base.age;
}

static void
press(WsSimController *controller, guint key)
{
  static const WsSimMenuKey menu_keys[N_KEYS] = {
    [KEY_PREVIOUS] = WS_SIM_MENU_BACK,       [KEY_DECREMENT] = WS_SIM_MENU_DECREMENT,
    [KEY_INCREMENT] = WS_SIM_MENU_INCREMENT, [KEY_NEXT] = WS_SIM_MENU_FORWARD,
    [KEY_LEAVE_PROGRAM] = WS_SIM_MENU_HOME,
  };
  static const WsSimTest tests[N_KEYS] = {
    [KEY_NO_TEST] = WS_SIM_TEST_NONE,
    [KEY_OFFLOAD_TEST] = WS_SIM_TEST_MANUAL_OFFLOAD,
    [KEY_ONLOAD_TEST] = WS_SIM_TEST_MANUAL_ONLOAD,
  };
  WsSimTsc800 *self = (WsSimTsc800 *) controller;

  if (key == KEY_LAMP_TEST) {
    ws_sim_controller_start_lamp_test(controller);
    if (self->phase == WS_SIM_TSC800_FAILED)
      settle(self);
  } else if (key >= KEY_NO_TEST && key <= KEY_ONLOAD_TEST) {
    self->manual_test = tests[key];
    ws_sim_menu_press(controller, WS_SIM_MENU_HOME);
  } else if (key != KEY_NULL) {
    ws_sim_menu_press(controller, menu_keys[key]);
  }
}

const WsSimControllerType ws_sim_tsc800_type = {
  .name = "tsc800",
  .title = "TSC 800",
  .size = sizeof(WsSimTsc800),
  .list_code = 2,
  .version_code = 1,
  .key_register = 0x400,
  .display_register = 0x419,
  .blocks = blocks,
  .n_blocks = G_N_ELEMENTS(blocks),
  .delays = delays,
  .n_delays = G_N_ELEMENTS(delays),
  .readings = ws_sim_tsc800_readings,
  .n_readings = WS_SIM_TSC800_READINGS,
  .n_keys = N_KEYS,
  .n_pages = WS_SIM_TSC800_PAGES,
  .init = init,
  .step = step,
  .press = press,
  .find_fault = find_fault,
  .causes_changed = causes_changed,
  .needs_callout = needs_callout,
  .encode = ws_sim_tsc800_encode,
  .draw_page = ws_sim_tsc800_draw_page,
};
