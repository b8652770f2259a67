/* The TSC 800 transfer switch controller. */
#include <glib/gi18n.h>

#include "devices/thomson/controller.h"

enum {
  KEY = 0x400,
  VALID = 0x401,
  SUMMARY = 0x405,
  MODE_AND_STATUS = 0x406,
  FAULTS = 0x408,
  VISIBLE_FAULTS = 0x409,
  DAY_AND_HOUR = 0x40A,
  MINUTE_AND_SECOND = 0x40B,
  ANALOG_FLAGS = 0x40C,
  DISPLAY = 0x419,

  DUAL_PRIME_BIT = 1 << 14,
  TRANSFER_FAILED_BIT = 1 << 12,

  /* From here on, a status is 14 + 9 x source 1's state + source 2's state. */
  FIRST_STEADY_STATUS = 14,
  N_SOURCE_STATES = 9,
  STATUS_TRANSFER_FAILED = 8,
  FAULTS_A_SOURCE = 4,

  /* A dead source can show a few volts, with no fault raised. No live one is this low. */
  LEAST_VOLTS = 50,
};

/* clang-format off */
#define THREE_PHASE { ANALOG_FLAGS, 0x8000, 0x8000 }
#define ONE_PHASE   { ANALOG_FLAGS, 0x8000, 0 }
#define DUAL_PRIME  { SUMMARY, DUAL_PRIME_BIT, DUAL_PRIME_BIT }
#define STANDBY     { SUMMARY, DUAL_PRIME_BIT, 0 }

static const WsChoice modes[] = {
  { "auto",                N_("Auto") },
  { "switch-offload-test", N_("Off-load test, by switch") },
  { "switch-onload-test",  N_("On-load test, by switch") },
  { "off",                 N_("Off") },
  { "manual-offload-test", N_("Off-load test") },
  { "manual-onload-test",  N_("On-load test") },
  { "auto-offload-test",   N_("Off-load test, scheduled") },
  { "auto-onload-test",    N_("On-load test, scheduled") },
  { 0 },
};

static const WsChoice sequence_statuses[] = {
  { "source1-start-delay",  N_("Source 1 start delay") },
  { "source2-start-delay",  N_("Source 2 start delay") },
  { "source1-warmup",       N_("Source 1 warming up") },
  { "source2-warmup",       N_("Source 2 warming up") },
  { "pretransfer",          N_("Pre-transfer delay") },
  { "finding-neutral",      N_("Finding neutral") },
  { "neutral-delay",        N_("Neutral delay") },
  { "transferring",         N_("Transferring") },
  { "transfer-failed",      N_("Transfer failed") },
  { "posttransfer",         N_("Post-transfer delay") },
  { "source1-return-delay", N_("Source 1 return delay") },
  { "source2-return-delay", N_("Source 2 return delay") },
  { "source1-cooling",      N_("Source 1 cooling") },
  { "source2-cooling",      N_("Source 2 cooling") },
  { 0 },
};

/* The words for those of the above that name a source, when that is a utility or a generator. */
static const char *const standby_labels[FIRST_STEADY_STATUS] = {
  [1] = N_("Generator start delay"),   [3] = N_("Generator warming up"),
  [10] = N_("Utility return delay"),   [11] = N_("Generator return delay"),
  [13] = N_("Generator cooling"),
};

static const WsChoice source_states[] = {
  { "auto",         N_("Auto") },
  { "failed",       N_("Failed") },
  { "normal",       N_("Normal") },
  { "offload-test", N_("Off-load test") },
  { "onload-test",  N_("On-load test") },
  { "ready",        N_("Ready") },
  { "running",      N_("Running") },
  { "starting",     N_("Starting") },
  { "switch-off",   N_("Switched off") },
  { 0 },
};

static const char *const source_phrases[N_SOURCE_STATES] = {
  /* Translators: each of these nine completes "Utility …" or "generator …". */
  N_("in auto"), N_("failed"), N_("normal"), N_("in off-load test"), N_("in on-load test"),
  N_("ready"), N_("running"), N_("starting"), N_("switched off"),
};

static const WsChoice load_sources[] = {
  { "none", N_("Neither") }, { "source2", N_("Source 2") }, { "source1", N_("Source 1") },
  { "both", N_("Both") },
  { 0 },
};

static const WsChoice standby_load_sources[] = {
  { "none", N_("Neither") }, { "source2", N_("Generator") }, { "source1", N_("Utility") },
  { "both", N_("Both") },
  { 0 },
};

static const WsChoice prime_sources[] = {
  { "source1", N_("Source 1") }, { "source2", N_("Source 2") },
  { 0 },
};

static const WsChoice standby_prime_sources[] = {
  { "source1", N_("Utility") }, { "source2", N_("Generator") },
  { 0 },
};

static const WsChoice days[] = {
  { "sunday", N_("Sunday") },       { "monday", N_("Monday") },     { "tuesday", N_("Tuesday") },
  { "wednesday", N_("Wednesday") }, { "thursday", N_("Thursday") }, { "friday", N_("Friday") },
  { "saturday", N_("Saturday") },
  { 0 },
};

static const WsField fields[] = {
  { "mode",          0x406, WS_CHOICE, N_("Mode"), .mask = 0xFF00, .choices = modes },
  { "status.timer",  0x407, WS_U16,    N_("Status timer"), .unit = "s" },
  { "display.line1", 0x419, WS_TEXT,   N_("Display line 1"), .length = 8 },
  { "display.line2", 0x421, WS_TEXT,   N_("Display line 2"), .length = 8 },
  { "display.valid", 0x401, WS_FLAG,   N_("Display valid"), .mask = 1 << 1 },
  { "load.source",   0x405, WS_CHOICE, N_("Load on"), .mask = 3 << 4,
    .choices = load_sources, .when = DUAL_PRIME },
  { "load.source",   0x405, WS_CHOICE, N_("Load on"), .mask = 3 << 4,
    .choices = standby_load_sources, .when = STANDBY },
  { "prime-source",  0x405, WS_CHOICE, N_("Prime source"), .mask = 1 << 13,
    .choices = prime_sources, .when = DUAL_PRIME },
  { "prime-source",  0x405, WS_CHOICE, N_("Prime source"), .mask = 1 << 13,
    .choices = standby_prime_sources, .when = STANDBY },
  { "callout.required",    0x405, WS_FLAG, N_("Callout required"), .mask = 1 << 15 },
  { "dual-prime",          0x405, WS_FLAG, N_("Dual prime"),       .mask = DUAL_PRIME_BIT },
  { "transfer.failed",     0x405, WS_FLAG, N_("Transfer failed"),  .mask = TRANSFER_FAILED_BIT },
  { "source1.start",       0x405, WS_FLAG, N_("Source 1 start output"), .mask = 1 << 11,
    .when = DUAL_PRIME },
  { "source2.start",       0x405, WS_FLAG, N_("Source 2 start output"),        .mask = 1 << 10 },
  { "source1.pretransfer", 0x405, WS_FLAG, N_("Source 1 pre-transfer output"), .mask = 1 << 9 },
  { "source2.pretransfer", 0x405, WS_FLAG, N_("Source 2 pre-transfer output"), .mask = 1 << 8 },
  { "source1.transfer",    0x405, WS_FLAG, N_("Source 1 transfer output"),     .mask = 1 << 7 },
  { "source2.transfer",    0x405, WS_FLAG, N_("Source 2 transfer output"),     .mask = 1 << 6 },

  { "source1.voltage.ab", 0x40D, WS_U16, N_("Source 1 A-B"), .unit = "V" },
  { "source1.voltage.bc", 0x40E, WS_U16, N_("Source 1 B-C"), .unit = "V", .when = THREE_PHASE },
  { "source1.voltage.ca", 0x40F, WS_U16, N_("Source 1 C-A"), .unit = "V", .when = THREE_PHASE },
  { "source1.voltage.an", 0x40E, WS_U16, N_("Source 1 A-N"), .unit = "V", .when = ONE_PHASE },
  { "source1.voltage.bn", 0x40F, WS_U16, N_("Source 1 B-N"), .unit = "V", .when = ONE_PHASE },
  { "source1.frequency",  0x410, WS_U16, N_("Source 1 frequency"), .decimals = 1, .unit = "Hz" },
  { "source2.voltage.ab", 0x411, WS_U16, N_("Source 2 A-B"), .unit = "V" },
  { "source2.voltage.bc", 0x412, WS_U16, N_("Source 2 B-C"), .unit = "V", .when = THREE_PHASE },
  { "source2.voltage.ca", 0x413, WS_U16, N_("Source 2 C-A"), .unit = "V", .when = THREE_PHASE },
  { "source2.voltage.an", 0x412, WS_U16, N_("Source 2 A-N"), .unit = "V", .when = ONE_PHASE },
  { "source2.voltage.bn", 0x413, WS_U16, N_("Source 2 B-N"), .unit = "V", .when = ONE_PHASE },
  { "source2.frequency",  0x414, WS_U16, N_("Source 2 frequency"), .decimals = 1, .unit = "Hz" },
  { "load.voltage.ab",    0x415, WS_U16, N_("Load A-B"), .unit = "V" },
  { "load.frequency",     0x418, WS_U16, N_("Load frequency"), .decimals = 1, .unit = "Hz" },

  { "version.protocol", 0x403, WS_VERSION, N_("Message format version") },
  { "version.software", 0x404, WS_VERSION, N_("Software version") },
  { "clock.day",        0x40A, WS_CHOICE,  N_("Clock day"), .mask = 0xFF00, .choices = days },
  { 0 },
};

static const WsBlock blocks[] = {
  { VALID, 1 }, { 0x402, 3 }, { SUMMARY, 7 }, { 0x40C, 13 }, { 0x419, 8 }, { 0x421, 8 },
  { 0 },
};

/* In the order of their bits. */
static const struct {
  const char *name;
  const char *standby_label;
  const char *dual_prime_label;
} faults[] = {
  { "source1.voltage.low",    N_("Utility undervoltage"),     N_("Source 1 undervoltage") },
  { "source1.voltage.high",   N_("Utility overvoltage"),      N_("Source 1 overvoltage") },
  { "source1.frequency.low",  N_("Utility underfrequency"),   N_("Source 1 underfrequency") },
  { "source1.frequency.high", N_("Utility overfrequency"),    N_("Source 1 overfrequency") },
  { "source2.voltage.low",    N_("Generator undervoltage"),   N_("Source 2 undervoltage") },
  { "source2.voltage.high",   N_("Generator overvoltage"),    N_("Source 2 overvoltage") },
  { "source2.frequency.low",  N_("Generator underfrequency"), N_("Source 2 underfrequency") },
  { "source2.frequency.high", N_("Generator overfrequency"),  N_("Source 2 overfrequency") },
};

#define SWITCH_HINT N_("The test switch at the site may be overriding it.")

static const WsThomsonKey keys[] = {
  { { "test.none", NULL, N_("No Test"),
      N_("A manual test will end: the load will move back and the generator will stop.") },
    6, { "mode", "auto" }, SWITCH_HINT, .sets_state = TRUE },
  { { "test.offload", NULL, N_("Off-load Test"),
      N_("The generator will start and run without load. If a test has it carrying the load, the "
         "load will move back.") },
    7, { "mode", "manual-offload-test" }, SWITCH_HINT, .sets_state = TRUE },
  { { "test.onload", NULL, N_("On-load Test"),
      N_("The generator will start and the load will move to it, with a short break in the "
         "supply.") },
    8, { "mode", "manual-onload-test" }, SWITCH_HINT, .sets_state = TRUE },
  { { "lamp.test", NULL, N_("Lamp Test"),
      N_("This also resets a transfer failure, after which the load may move.") },
    1 },
  { { "key.escape",      "key.previous", N_("Previous") },           2 },
  { { "key.decrement",   NULL,           N_("Decrement") },          3 },
  { { "key.increment",   NULL,           N_("Increment") },          4 },
  { { "key.enter",       "key.next",     N_("Next") },               5 },
  { { "menu.exit",       NULL,           N_("Leave Program Menu") }, 9 },
  { { "display.refresh", NULL,           N_("Refresh Display") },    0 },
  { { 0 } },
};
/* clang-format on */

static void
add_status_point(WsReading *reading, guint code, const char *id, const char *label)
{
  WsPoint point = {
    "status",       _("Status"),         .kind = WS_POINT_CHOICE,     .time = reading->time,
    .number = code, .text = (char *) id, .text_label = (char *) label
  };
  ws_reading_add_point(reading, &point);
}

static void
add_steady_status(WsReading *reading, guint code, gboolean dual_prime)
{
  guint first = (code - FIRST_STEADY_STATUS) / N_SOURCE_STATES;
  guint second = (code - FIRST_STEADY_STATUS) % N_SOURCE_STATES;
  const char *one = _(source_phrases[first]);
  const char *two = _(source_phrases[second]);
  g_autofree char *id =
      g_strdup_printf("source1-%s-source2-%s", source_states[first].id, source_states[second].id);
  g_autofree char *label = dual_prime ? g_strdup_printf(_("Source 1 %s, source 2 %s"), one, two)
                                      : g_strdup_printf(_("Utility %s, generator %s"), one, two);
  add_status_point(reading, code, id, label);
  ws_add_choice(reading, "source1.status", N_("Source 1 status"), source_states, first);
  ws_add_choice(reading, "source2.status", N_("Source 2 status"), source_states, second);
}

static void
add_status(WsReading *reading, guint code, gboolean dual_prime)
{
  if (code < FIRST_STEADY_STATUS && !dual_prime && standby_labels[code] != NULL)
    add_status_point(reading, code, sequence_statuses[code].id, _(standby_labels[code]));
  else if (code >= FIRST_STEADY_STATUS &&
           code < FIRST_STEADY_STATUS + N_SOURCE_STATES * N_SOURCE_STATES)
    add_steady_status(reading, code, dual_prime);
  else
    ws_add_choice(reading, "status", N_("Status"), sequence_statuses, code);
}

/* A fault that is not visible still means that the source cannot take the load. */
static void
add_availability(WsReading *reading, const char *name, const char *label, const char *voltage_name,
                 guint source_faults)
{
  const WsPoint *voltage = ws_reading_find(reading, voltage_name);
  if (voltage->quality == WS_QUALITY_GOOD)
    ws_add_flag(reading, name, label, voltage->number >= LEAST_VOLTS && source_faults == 0);
}

static void
add_clock(WsReading *reading, const WsRegisters *live)
{
  guint hour = ws_registers_get(live, DAY_AND_HOUR) & 0xFF;
  guint minute = ws_registers_get(live, MINUTE_AND_SECOND) >> 8;
  guint second = ws_registers_get(live, MINUTE_AND_SECOND) & 0xFF;
  g_autofree char *text = g_strdup_printf("%02u:%02u:%02u", hour, minute, second);
  WsPoint point = { "clock.time", _("Clock time"), .kind = WS_POINT_TEXT, .time = reading->time,
                    .text = text };
  if (hour > 23 || minute > 59 || second > 59)
    point.quality = WS_QUALITY_INVALID;
  ws_reading_add_point(reading, &point);
}

static void
complete(WsReading *reading, const WsRegisters *live, const WsRegisters *settings)
{
  guint summary = ws_registers_get(live, SUMMARY);
  guint status = ws_registers_get(live, MODE_AND_STATUS) & 0xFF;
  guint actives = ws_registers_get(live, FAULTS) & 0xFF;
  guint visibles = ws_registers_get(live, VISIBLE_FAULTS);
  gboolean dual_prime = (summary & DUAL_PRIME_BIT) != 0;
  gboolean failed = (summary & TRANSFER_FAILED_BIT) != 0 || status == STATUS_TRANSFER_FAILED;

  add_clock(reading, live);
  add_status(reading, status, dual_prime);
  add_availability(reading, "source1.available", N_("Source 1 available"), "source1.voltage.ab",
                   actives & ((1 << FAULTS_A_SOURCE) - 1));
  add_availability(reading, "source2.available", N_("Source 2 available"), "source2.voltage.ab",
                   actives >> FAULTS_A_SOURCE);
  ws_thomson_add_phases(reading, live, &(const WsCondition) THREE_PHASE);

  ws_reading_add_fault(reading, "transfer.failed", _("Transfer failed"), WS_SEVERITY_SHUTDOWN,
                       failed);
  for (guint bit = 0; bit < G_N_ELEMENTS(faults); bit++) {
    const char *label = dual_prime ? faults[bit].dual_prime_label : faults[bit].standby_label;
    if ((visibles >> bit & 1) != 0)
      ws_reading_add_fault(reading, faults[bit].name, _(label), WS_SEVERITY_ALARM,
                           (actives >> bit & 1) != 0);
  }

  if (failed)
    reading->state = WS_STATE_SHUTDOWN;
  else if ((actives & visibles) != 0)
    reading->state = WS_STATE_ALARM;
}

const WsThomsonModel ws_tsc800 = {
  .driver = WS_THOMSON_DRIVER("tsc800", "TSC 800"),
  .key_register = KEY,
  .summary = { SUMMARY, 7 },
  .live = &(const WsRegisterMap){ blocks, fields, WS_MAX_READ_REGISTERS, TRUE, DISPLAY },
  .keys = keys,
  .complete = complete,
};
