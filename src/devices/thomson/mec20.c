/* The MEC 20 engine controller. */
#include <glib/gi18n.h>

#include "devices/thomson/controller.h"

enum {
  KEY = 0x200,
  VALID = 0x201,
  SUMMARY = 0x205,
  FAULTS_HIGH = 0x208,
  FAULTS_LOW = 0x209,
  SETTINGS_COUNT = 0x20A,
  ANALOG_FLAGS = 0x20B,
  DISPLAY = 0x21B,

  /* The classes come low word first, unlike the faults themselves. */
  CLASSES_LOW = 0x22B,
  CLASSES_HIGH = 0x22C,
  DIGITAL_LABELS = 0x22D,
  BUILT_IN_LABELS = 0x300,
  LABEL_LENGTH = 8,
  N_BUILT_IN_FAULTS = 17,
  FACTORY_SHUTDOWNS = 0x1407F,

  SHUTDOWN_LAMP = 1 << 14,
  ALARM_LAMP = 1 << 13,
  FAILED_SENDER = 9999,
};

/* clang-format off */
#define CELSIUS     { ANALOG_FLAGS, 0x8000, 0x8000 }
#define FAHRENHEIT  { ANALOG_FLAGS, 0x8000, 0 }
#define KPA         { ANALOG_FLAGS, 0x4000, 0x4000 }
#define PSI         { ANALOG_FLAGS, 0x4000, 0 }
#define THREE_PHASE { ANALOG_FLAGS, 0x2000, 0x2000 }
#define ONE_PHASE   { ANALOG_FLAGS, 0x2000, 0 }

static const WsChoice modes[] = {
  { "manual", N_("Manual") },
  { "off",    N_("Off") },
  { "auto",   N_("Auto") },
  { "test",   N_("Load test") },
  { 0 },
};

static const WsChoice statuses[] = {
  { "off",          N_("Switch in off") },
  { "not-in-auto",  N_("Switch not in auto") },
  { "ready",        N_("Ready") },
  { "start-delay",  N_("Start delay") },
  { "crank",        N_("Cranking") },
  { "rest",         N_("Resting between cranks") },
  { "bypass-delay", N_("Bypass delay") },
  { "running",      N_("Running") },
  { "cooldown",     N_("Cooldown") },
  { "shutdown",     N_("Shut down") },
  { 0 },
};

static const WsField fields[] = {
  { "mode",                0x206, WS_CHOICE, N_("Mode"),   .mask = 0xFF00, .choices = modes },
  { "status",              0x206, WS_CHOICE, N_("Status"), .mask = 0x00FF, .choices = statuses },
  { "status.timer",        0x207, WS_U16,  N_("Status timer"), .unit = "s" },
  { "display.line1",       0x21B, WS_TEXT, N_("Display line 1"), .length = 8 },
  { "display.line2",       0x223, WS_TEXT, N_("Display line 2"), .length = 8 },
  { "display.valid",       0x201, WS_FLAG, N_("Display valid"),       .mask = 1 << 1 },
  { "callout.required",    0x205, WS_FLAG, N_("Callout required"),    .mask = 1 << 15 },
  { "lamp.shutdown",       0x205, WS_FLAG, N_("Shutdown lamp"),       .mask = SHUTDOWN_LAMP },
  { "lamp.alarm",          0x205, WS_FLAG, N_("Alarm lamp"),          .mask = ALARM_LAMP },
  { "lamp.speed-signal",   0x205, WS_FLAG, N_("Speed signal lamp"),   .mask = 1 << 12 },
  { "lamp.ready",          0x205, WS_FLAG, N_("Ready lamp"),          .mask = 1 << 11 },
  { "lamp.emergency-stop", 0x205, WS_FLAG, N_("Emergency stop lamp"), .mask = 1 << 10 },
  { "horn",                0x205, WS_FLAG, N_("Horn"),                .mask = 1 << 9 },
  { "remote-start",        0x205, WS_FLAG, N_("Remote start"),        .mask = 1 << 8 },

  { "battery.voltage",     0x20C, WS_U16, N_("Battery voltage"), .decimals = 1, .unit = "V" },
  { "engine.speed",        0x20D, WS_U16, N_("Engine speed"), .unit = "rpm" },
  { "engine.hours",        0x20E, WS_U32, N_("Engine hours"), .unit = "h" },
  { "engine.temperature",  0x210, WS_S16, N_("Engine temperature"), .unit = "°C",
    .failed = FAILED_SENDER, .when = CELSIUS },
  { "engine.temperature",  0x210, WS_S16, N_("Engine temperature"), .unit = "°F",
    .failed = FAILED_SENDER, .when = FAHRENHEIT },
  { "engine.oil-pressure", 0x211, WS_U16, N_("Oil pressure"), .unit = "kPa",
    .failed = FAILED_SENDER, .when = KPA },
  { "engine.oil-pressure", 0x211, WS_U16, N_("Oil pressure"), .unit = "psi",
    .failed = FAILED_SENDER, .when = PSI },

  { "generator.voltage.ab", 0x212, WS_U16, N_("Voltage A-B"), .unit = "V" },
  { "generator.voltage.bc", 0x213, WS_U16, N_("Voltage B-C"), .unit = "V", .when = THREE_PHASE },
  { "generator.voltage.ca", 0x214, WS_U16, N_("Voltage C-A"), .unit = "V", .when = THREE_PHASE },
  { "generator.voltage.an", 0x213, WS_U16, N_("Voltage A-N"), .unit = "V", .when = ONE_PHASE },
  { "generator.voltage.bn", 0x214, WS_U16, N_("Voltage B-N"), .unit = "V", .when = ONE_PHASE },
  { "generator.voltage.average", 0x215, WS_U16, N_("Average voltage"), .unit = "V",
    .when = THREE_PHASE },
  { "generator.current.a",  0x216, WS_U16, N_("Current A"), .unit = "A", .when = THREE_PHASE },
  { "generator.current.b",  0x217, WS_U16, N_("Current B"), .unit = "A", .when = THREE_PHASE },
  { "generator.current.c",  0x218, WS_U16, N_("Current C"), .unit = "A", .when = THREE_PHASE },
  { "generator.current.a",  0x217, WS_U16, N_("Current A"), .unit = "A", .when = ONE_PHASE },
  { "generator.current.b",  0x218, WS_U16, N_("Current B"), .unit = "A", .when = ONE_PHASE },
  { "generator.current.average", 0x219, WS_U16, N_("Average current"), .unit = "A" },
  { "generator.frequency",  0x21A, WS_U16, N_("Frequency"), .decimals = 1, .unit = "Hz" },

  { "version.protocol",     0x203, WS_VERSION, N_("Message format version") },
  { "version.software",     0x204, WS_VERSION, N_("Software version") },
  { "configuration.writes", 0x20A, WS_U16, N_("Configuration writes"), .mask = 0x00FF },
  { 0 },
};

static const WsBlock live_blocks[] = {
  { VALID, 1 }, { 0x202, 3 }, { SUMMARY, 6 }, { 0x20B, 7 }, { 0x212, 9 }, { 0x21B, 8 }, { 0x223, 8 },
  { 0 },
};

static const WsBlock settings_blocks[] = {
  { CLASSES_LOW, 2 },
  { 0x22D, 8 }, { 0x235, 8 }, { 0x23D, 8 }, { 0x245, 8 }, { 0x24D, 8 }, { 0x255, 8 },
  { 0x25D, 8 }, { 0x265, 8 }, { 0x26D, 8 }, { 0x275, 8 }, { 0x27D, 8 }, { 0x285, 8 },
  { 0x300, 8 }, { 0x308, 8 }, { 0x310, 8 }, { 0x318, 8 }, { 0x320, 8 }, { 0x328, 8 },
  { 0x330, 8 }, { 0x338, 8 }, { 0x340, 8 }, { 0x348, 8 }, { 0x350, 8 }, { 0x358, 8 },
  { 0x360, 8 }, { 0x368, 8 }, { 0x370, 8 }, { 0x378, 8 }, { 0x380, 8 },
  { 0 },
};

/* In the order of their bits. The label stands in when the controller gives none. */
static const WsChoice faults[] = {
  { "emergency-stop",     N_("Emergency stop") },
  { "overcrank",          N_("Overcrank") },
  { "overspeed",          N_("Overspeed") },
  { "speed-signal.lost",  N_("Speed signal lost") },
  { "voltage.low",        N_("Undervoltage") },
  { "voltage.high",       N_("Overvoltage") },
  { "frequency.low",      N_("Underfrequency") },
  { "frequency.high",     N_("Overfrequency") },
  { "current.high",       N_("Overcurrent") },
  { "battery.weak",       N_("Weak battery") },
  { "battery.low",        N_("Low battery") },
  { "battery.high",       N_("High battery") },
  { "temperature.low",    N_("Low temperature") },
  { "temperature.high.1", N_("High temperature 1") },
  { "temperature.high.2", N_("High temperature 2") },
  { "oil-pressure.low.1", N_("Low oil pressure 1") },
  { "oil-pressure.low.2", N_("Low oil pressure 2") },
  { "digital.1",          N_("Digital fault 1") },
  { "digital.2",          N_("Digital fault 2") },
  { "digital.3",          N_("Digital fault 3") },
  { "digital.4",          N_("Digital fault 4") },
  { "digital.5",          N_("Digital fault 5") },
  { "digital.6",          N_("Digital fault 6") },
  { "digital.7",          N_("Digital fault 7") },
  { "digital.8",          N_("Digital fault 8") },
  { "digital.9",          N_("Digital fault 9") },
  { "digital.10",         N_("Digital fault 10") },
  { "digital.11",         N_("Digital fault 11") },
  { "digital.12",         N_("Digital fault 12") },
};

static const WsThomsonKey keys[] = {
  { { "mode.manual", NULL, N_("Run"),
      N_("The engine will start, and keep running until it is told to stop.") },
    8, { "mode", "manual" }, .sets_state = TRUE },
  { { "mode.off", NULL, N_("Off"),
      N_("The engine will stop without cooling down, and will not start if the power fails.") },
    9, { "mode", "off" }, .sets_state = TRUE },
  { { "mode.auto", NULL, N_("Auto"),
      N_("The engine will start whenever it is called for, which may be at once. If it is running "
         "and is not needed, it will stop.") },
    10, { "mode", "auto" }, .sets_state = TRUE },
  { { "mode.test", NULL, N_("Load Test"),
      N_("The engine will start, and the load may be moved to the generator.") },
    11, { "mode", "test" }, .sets_state = TRUE },
  { { "stop.emergency", NULL, N_("Emergency Stop"),
      N_("The engine will stop at once, dropping any load it carries, and will not start again "
         "until it is reset."), .emergency = TRUE },
    12, { "lamp.emergency-stop", .flag = TRUE }, .sets_state = TRUE },
  { { "fault.reset", NULL, N_("Reset") },
    3, { "lamp.shutdown", .flag = FALSE },
    N_("Reset works only in Off, with the engine stopped and the cause of the fault removed.") },
  { { "horn.silence", NULL, N_("Silence Horn") }, 2, { "horn", .flag = FALSE }, .sets_state = TRUE },
  { { "lamp.test",       NULL, N_("Lamp Test") },          1 },
  { { "key.escape",      NULL, N_("Exit") },               4 },
  { { "key.decrement",   NULL, N_("Decrement") },          5 },
  { { "key.increment",   NULL, N_("Increment") },          6 },
  { { "key.enter",       NULL, N_("Enter") },              7 },
  { { "menu.exit",       NULL, N_("Leave Program Menu") }, 13 },
  { { "display.refresh", NULL, N_("Refresh Display") },    0 },
  { { 0 } },
};
/* clang-format on */

static guint32
get_bitmap(const WsRegisters *registers, guint high, guint low)
{
  return (guint32) ws_registers_get(registers, high) << 16 | ws_registers_get(registers, low);
}

static guint
label_address(guint bit)
{
  if (bit < N_BUILT_IN_FAULTS)
    return BUILT_IN_LABELS + bit * LABEL_LENGTH;
  return DIGITAL_LABELS + (bit - N_BUILT_IN_FAULTS) * LABEL_LENGTH;
}

static void
add_faults(WsReading *reading, const WsRegisters *live, const WsRegisters *settings)
{
  guint32 actives = get_bitmap(live, FAULTS_HIGH, FAULTS_LOW);
  guint32 shutdowns = ws_registers_are_known(settings, CLASSES_LOW, 2)
                          ? get_bitmap(settings, CLASSES_HIGH, CLASSES_LOW)
                          : FACTORY_SHUTDOWNS;

  for (guint bit = 0; bit < G_N_ELEMENTS(faults); bit++) {
    gboolean active = (actives >> bit & 1) != 0;
    g_autofree char *label = ws_registers_get_text(settings, label_address(bit), LABEL_LENGTH);
    gboolean disabled = label != NULL && *g_strchug(label) == '\0';
    if (disabled && !active)
      continue;
    ws_reading_add_fault(
        reading, faults[bit].id, label != NULL && !disabled ? label : _(faults[bit].label),
        (shutdowns >> bit & 1) != 0 ? WS_SEVERITY_SHUTDOWN : WS_SEVERITY_ALARM, active);
  }
}

static void
complete(WsReading *reading, const WsRegisters *live, const WsRegisters *settings)
{
  guint16 lamps = ws_registers_get(live, SUMMARY);
  if ((lamps & SHUTDOWN_LAMP) != 0)
    reading->state = WS_STATE_SHUTDOWN;
  else if ((lamps & ALARM_LAMP) != 0)
    reading->state = WS_STATE_ALARM;
  ws_thomson_add_phases(reading, live, &(const WsCondition) THREE_PHASE);
  add_faults(reading, live, settings);
}

const WsThomsonModel ws_mec20 = {
  .driver = WS_THOMSON_DRIVER("mec20", "MEC 20"),
  .key_register = KEY,
  .summary = { SUMMARY, 6 },
  .live = &(const WsRegisterMap){ live_blocks, fields, WS_MAX_READ_REGISTERS, TRUE, DISPLAY },
  .keys = keys,
  .settings = &(const WsRegisterMap){ settings_blocks, NULL, WS_MAX_READ_REGISTERS, FALSE },
  .settings_count = SETTINGS_COUNT,
  .complete = complete,
};
