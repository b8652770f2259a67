#include "sim/mec20.h"

#include <string.h>

#define FACTORY_SHUTDOWNS 0x1407F
#define CRANK_ATTEMPTS 3
#define FIRES_AFTER (2 * WS_SEC)
#define CRANK_RPM 220.0
#define RPM_PER_STEP 150.0
#define EXCITED_RPM 600.0
#define STANDBY_CELSIUS 38.0 /* kept by the block heater */
#define RUNNING_CELSIUS 82.0
#define HOURS_WHEN_NEW 412

typedef enum {
  KEY_NULL,
  KEY_LAMP_TEST,
  KEY_SILENCE,
  KEY_RESET,
  KEY_ESCAPE,
  KEY_DECREMENT,
  KEY_INCREMENT,
  KEY_ENTER,
  KEY_MANUAL,
  KEY_OFF,
  KEY_AUTO,
  KEY_TEST,
  KEY_EMERGENCY_STOP,
  KEY_LEAVE_PROGRAM,
  N_KEYS,
} Key;

typedef enum {
  DELAY_START,
  DELAY_CRANK,
  DELAY_REST,
  DELAY_BYPASS,
  DELAY_COOLDOWN,
} Delay;

static const WsSimDelay delays[] = {
  [DELAY_START] = { "start", "Start Delay", 1 },
  [DELAY_CRANK] = { "crank", "Crank Period", 10 },
  [DELAY_REST] = { "rest", "Rest Period", 10 },
  [DELAY_BYPASS] = { "bypass", "Bypass Delay", 10 },
  [DELAY_COOLDOWN] = { "cooldown", "Cooldown Time", 300 },
};

/* In the order of the fault bitmap. */
static const struct {
  const char *name;
  const char *label;
} faults[WS_SIM_MEC20_FAULTS] = {
  { "emergency-stop", "Emergency Stop" },
  { "overcrank", "Overcrank" },
  { "overspeed", "Overspeed" },
  { "speed-signal.lost", "Loss of Speed" },
  { "voltage.low", "Under Voltage" },
  { "voltage.high", "Over Voltage" },
  { "frequency.low", "Under Frequency" },
  { "frequency.high", "Over Frequency" },
  { "current.high", "Over Current" },
  { "battery.weak", "Weak Battery" },
  { "battery.low", "Low Battery" },
  { "battery.high", "High Battery" },
  { "temperature.low", "Low Temp" },
  { "temperature.high.1", "High Temp 1" },
  { "temperature.high.2", "High Temp 2" },
  { "oil-pressure.low.1", "Low Oil 1" },
  { "oil-pressure.low.2", "Low Oil 2" },
  { "digital.1", "Low Fuel Level" },
  { "digital.2", "Charger Failed" },
  { "digital.3", "Fuel Leak" },
  { "digital.4", "Low Coolant" },
  { "digital.5", "" },
  { "digital.6", "" },
  { "digital.7", "" },
  { "digital.8", "" },
  { "digital.9", "" },
  { "digital.10", "" },
  { "digital.11", "" },
  { "digital.12", "" },
};

static const WsSimBlock blocks[] = {
  { 0x200, 1, 2 },  /* key, valid */
  { 0x202, 3, 1 },  /* version */
  { 0x205, 6, 1 },  /* summary */
  { 0x20B, 7, 1 },  /* analog group 0 */
  { 0x212, 9, 1 },  /* analog group 1 */
  { 0x21B, 8, 2 },  /* display */
  { 0x22B, 2, 1 },  /* fault details */
  { 0x22D, 8, 12 }, /* labels of the digital faults */
  { 0x300, 8, 17 }, /* labels of the others */
};

WsSimMec20 *
ws_sim_as_mec20(WsSimController *controller)
{
  return controller->type == &ws_sim_mec20_type ? (WsSimMec20 *) controller : NULL;
}

static void
init(WsSimController *controller)
{
  WsSimMec20 *self = (WsSimMec20 *) controller;
  self->mode = WS_SIM_MEC20_MODE_AUTO;
  self->status = WS_SIM_MEC20_READY;
  self->shutdown_mask = FACTORY_SHUTDOWNS;
  self->celsius = STANDBY_CELSIUS;
  self->run_time = (HOURS_WHEN_NEW + 37 * (gint64) controller->address) * G_TIME_SPAN_HOUR;
  for (guint i = 0; i < WS_SIM_MEC20_FAULTS; i++)
    g_strlcpy(self->labels[i], faults[i].label, sizeof self->labels[i]);
}

static int
find_fault(const char *name)
{
  for (int i = 0; i < WS_SIM_MEC20_FAULTS; i++)
    if (g_ascii_strcasecmp(name, faults[i].name) == 0)
      return i;
  return -1;
}

static void
enter(WsSimMec20 *self, WsSimMec20Status status)
{
  self->status = status;
  self->timer = 0;
}

static void
enter_timed(WsSimMec20 *self, WsSimMec20Status status, Delay delay)
{
  self->status = status;
  self->timer = ws_sim_controller_get_delay(&self->base, delay);
}

static void
shut_down(WsSimMec20 *self, guint32 reasons)
{
  if ((reasons & ~self->latched) == 0)
    return;
  self->latched |= reasons;
  self->horn = TRUE;
  enter(self, WS_SIM_MEC20_SHUTDOWN);
  ws_sim_menu_press(&self->base, WS_SIM_MENU_HOME);
}

guint32
ws_sim_mec20_get_faults(const WsSimMec20 *self)
{
  return self->latched | self->base.causes;
}

static void
causes_changed(WsSimController *controller, guint32 raised)
{
  WsSimMec20 *self = (WsSimMec20 *) controller;
  shut_down(self, controller->causes & self->shutdown_mask);
  self->horn = raised != 0 || (self->horn && ws_sim_mec20_get_faults(self) != 0);
}

static gboolean
needs_callout(const WsSimController *controller)
{
  return ws_sim_mec20_get_faults((const WsSimMec20 *) controller) != 0;
}

static gboolean
is_firing(const WsSimMec20 *self)
{
  return self->status >= WS_SIM_MEC20_BYPASS_DELAY && self->status <= WS_SIM_MEC20_COOLDOWN;
}

static void
crank(WsSimMec20 *self)
{
  self->attempts++;
  self->cranked = 0;
  enter_timed(self, WS_SIM_MEC20_CRANK, DELAY_CRANK);
}

static void
call_for_start(WsSimMec20 *self)
{
  if (self->status == WS_SIM_MEC20_COOLDOWN) {
    enter(self, WS_SIM_MEC20_RUNNING);
  } else if (self->status <= WS_SIM_MEC20_READY) {
    self->attempts = 0;
    if (self->mode == WS_SIM_MEC20_MODE_MANUAL)
      crank(self);
    else
      enter_timed(self, WS_SIM_MEC20_START_DELAY, DELAY_START);
  }
}

static void
follow_mode(WsSimMec20 *self)
{
  if (self->latched != 0)
    return;
  if (self->mode == WS_SIM_MEC20_MODE_OFF)
    enter(self, WS_SIM_MEC20_OFF);
  else if (self->mode != WS_SIM_MEC20_MODE_AUTO || self->remote_start)
    call_for_start(self);
  else if (!is_firing(self))
    enter(self, WS_SIM_MEC20_READY);
  else if (self->status != WS_SIM_MEC20_COOLDOWN)
    enter_timed(self, WS_SIM_MEC20_COOLDOWN, DELAY_COOLDOWN);
}

static void
time_out(WsSimMec20 *self)
{
  switch (self->status) {
  case WS_SIM_MEC20_START_DELAY:
  case WS_SIM_MEC20_REST:
    crank(self);
    break;
  case WS_SIM_MEC20_CRANK:
    if (self->attempts < CRANK_ATTEMPTS)
      enter_timed(self, WS_SIM_MEC20_REST, DELAY_REST);
    else
      shut_down(self, 1U << WS_SIM_MEC20_OVERCRANK);
    break;
  case WS_SIM_MEC20_BYPASS_DELAY:
    enter(self, WS_SIM_MEC20_RUNNING);
    break;
  case WS_SIM_MEC20_COOLDOWN:
    enter(self, WS_SIM_MEC20_READY);
    break;
  default:
    break;
  }
}

static void
turn_engine(WsSimMec20 *self)
{
  double rpm = 0;
  if (is_firing(self)) {
    rpm = WS_SIM_MEC20_RATED_RPM;
    self->run_time += WS_SIM_STEP;
    self->celsius += (RUNNING_CELSIUS - self->celsius) / 400;
  } else {
    self->celsius += (STANDBY_CELSIUS - self->celsius) / 6000;
  }
  if (self->status == WS_SIM_MEC20_CRANK) {
    rpm = CRANK_RPM;
    self->cranked += WS_SIM_STEP;
    if (self->cranked >= FIRES_AFTER && !self->no_start)
      enter_timed(self, WS_SIM_MEC20_BYPASS_DELAY, DELAY_BYPASS);
  }
  self->rpm += CLAMP(rpm - self->rpm, -RPM_PER_STEP, RPM_PER_STEP);
}

static void
step(WsSimController *controller)
{
  WsSimMec20 *self = (WsSimMec20 *) controller;
  self->timer = MAX(self->timer - WS_SIM_STEP, 0);
  turn_engine(self);
  if (self->timer == 0)
    time_out(self);
  follow_mode(self);
}

double
ws_sim_mec20_get_output(const WsSimMec20 *self)
{
  return self->rpm >= EXCITED_RPM ? self->rpm / WS_SIM_MEC20_RATED_RPM : 0;
}

void
ws_sim_mec20_set_mode(WsSimMec20 *self, WsSimMec20Mode mode)
{
  self->mode = mode;
  follow_mode(self);
  ws_sim_menu_press(&self->base, WS_SIM_MENU_HOME);
}

void
ws_sim_mec20_set_label(WsSimMec20 *self, guint fault, const char *label)
{
  g_strlcpy(self->labels[fault], label, sizeof self->labels[fault]);
  self->base.eeprom_writes++;
}

void
ws_sim_mec20_set_class(WsSimMec20 *self, guint fault, gboolean shutdown)
{
  self->shutdown_mask &= ~(1U << fault);
  self->shutdown_mask |= shutdown ? 1U << fault : 0;
  self->base.eeprom_writes++;
  causes_changed(&self->base, 0);
}

/* A shutdown whose cause is still there comes straight back. */
static void
reset(WsSimMec20 *self)
{
  if (self->mode != WS_SIM_MEC20_MODE_OFF || self->rpm > 0)
    return;
  self->latched = 0;
  self->horn = FALSE;
  causes_changed(&self->base, 0);
  follow_mode(self);
}

static void
press(WsSimController *controller, guint key)
{
  WsSimMec20 *self = (WsSimMec20 *) controller;
  switch ((Key) key) {
  case KEY_LAMP_TEST:
    ws_sim_controller_start_lamp_test(controller);
    break;
  case KEY_SILENCE:
    self->horn = FALSE;
    break;
  case KEY_RESET:
    reset(self);
    break;
  case KEY_ESCAPE:
    ws_sim_menu_press(controller,
                      controller->menu.programming ? WS_SIM_MENU_BACK : WS_SIM_MENU_HOME);
    break;
  case KEY_DECREMENT:
    ws_sim_menu_press(controller, WS_SIM_MENU_DECREMENT);
    break;
  case KEY_INCREMENT:
    ws_sim_menu_press(controller, WS_SIM_MENU_INCREMENT);
    break;
  case KEY_ENTER:
    ws_sim_menu_press(controller, WS_SIM_MENU_FORWARD);
    break;
  case KEY_MANUAL:
  case KEY_OFF:
  case KEY_AUTO:
  case KEY_TEST:
    ws_sim_mec20_set_mode(self, (WsSimMec20Mode) (key - KEY_MANUAL));
    break;
  case KEY_EMERGENCY_STOP:
    shut_down(self, 1U << WS_SIM_MEC20_EMERGENCY_STOP);
    break;
  case KEY_LEAVE_PROGRAM:
    ws_sim_menu_press(controller, WS_SIM_MENU_HOME);
    break;
  default:
    break;
  }
}

const WsSimControllerType ws_sim_mec20_type = {
  .name = "mec20",
  .title = "MEC 20",
  .size = sizeof(WsSimMec20),
  .list_code = 1,
  .version_code = 0,
  .key_register = 0x200,
  .display_register = 0x21B,
  .blocks = blocks,
  .n_blocks = G_N_ELEMENTS(blocks),
  .delays = delays,
  .n_delays = G_N_ELEMENTS(delays),
  .readings = ws_sim_mec20_readings,
  .n_readings = WS_SIM_MEC20_READINGS,
  .n_keys = N_KEYS,
  .n_pages = WS_SIM_MEC20_PAGES,
  .init = init,
  .step = step,
  .press = press,
  .find_fault = find_fault,
  .causes_changed = causes_changed,
  .needs_callout = needs_callout,
  .encode = ws_sim_mec20_encode,
  .draw_page = ws_sim_mec20_draw_page,
};
