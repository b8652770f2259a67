#include "app/panels/design.h"

#include <glib/gi18n.h>

/* clang-format off */
static const WsKeyDesign mec20_keys[] = {
  { NC_("panel", "Exit"), "key.escape", N_("Go back on the controller’s display"),
    { 50, 268, 126, 62 }, .symbol = WS_SYMBOL_LEFT },
  { NC_("panel", "Decrement"), "key.decrement", N_("Lower the value on the display"),
    { 188, 268, 126, 62 }, .symbol = WS_SYMBOL_DOWN },
  { NC_("panel", "Increment"), "key.increment", N_("Raise the value on the display"),
    { 326, 268, 126, 62 }, .symbol = WS_SYMBOL_UP },
  { NC_("panel", "Enter"), "key.enter", N_("Accept, or go on to the next display"),
    { 464, 268, 126, 62 }, .symbol = WS_SYMBOL_RIGHT },
  { NC_("panel", "Silence"), "horn.silence", N_("Silence the horn"),
    { 131, 336, 102, 38 }, WS_KEY_CHORD },
  { NC_("panel", "Lamp Test"), "lamp.test", N_("Test the lamps on the controller itself"),
    { 269, 336, 102, 38 }, WS_KEY_CHORD },
  { NC_("panel", "Reset"), "fault.reset",
    N_("Reset the faults. This works only in Off, with the engine stopped"),
    { 407, 336, 102, 38 }, WS_KEY_CHORD },
  { NC_("panel", "Run"), "mode.manual", N_("Start the engine and keep it running"),
    { 60, 444, 90, 64 } },
  { NC_("panel", "Off"), "mode.off", N_("Stop the engine and keep it from starting"),
    { 152, 444, 90, 64 } },
  { NC_("panel", "Auto"), "mode.auto", N_("Let the remote start signal run the engine"),
    { 244, 444, 90, 64 } },
  { NC_("panel", "Load Test"), "mode.test", N_("Test the generator on load"),
    { 336, 444, 90, 64 } },
  { NC_("panel", "Emergency Stop"), "stop.emergency", N_("Shut the engine down at once"),
    { 476, 410, 104, 104 }, WS_KEY_MUSHROOM },
  { NULL },
};

static const WsLampDesign mec20_lamps[] = {
  { NC_("panel", "Ready"),          "lamp.ready",          NULL, WS_LAMP_GREEN, 113, 223, 126, 18 },
  { NC_("panel", "Speed Signal"),   "lamp.speed-signal",   NULL, WS_LAMP_GREEN, 251, 223, 126, 18 },
  { NC_("panel", "Alarm"),          "lamp.alarm",          NULL, WS_LAMP_AMBER, 389, 223, 126, 18 },
  { NC_("panel", "Shutdown"),       "lamp.shutdown",       NULL, WS_LAMP_RED,   527, 223, 126, 18 },
  { NC_("panel", "Run"),            "mode",            "manual", WS_LAMP_AMBER, 105, 425 },
  { NC_("panel", "Off"),            "mode",               "off", WS_LAMP_RED,   197, 425 },
  { NC_("panel", "Auto"),           "mode",              "auto", WS_LAMP_GREEN, 289, 425 },
  { NC_("panel", "Load Test"),      "mode",              "test", WS_LAMP_AMBER, 381, 425 },
  { NC_("panel", "Emergency Stop"), "lamp.emergency-stop", NULL, WS_LAMP_RED,   465, 425 },
  { NULL },
};

static const WsGroupDesign mec20_groups[] = {
  { NC_("panel", "Operating Mode"), { 52, 398, 382, 122 } },
  { NC_("panel", "Emergency Stop"), { 444, 398, 144, 122 } },
  { NULL },
};

static const WsKeyDesign tsc800_keys[] = {
  { NC_("panel", "Previous"), "key.escape", N_("Go back on the controller’s display"),
    { 50, 208, 126, 62 }, .symbol = WS_SYMBOL_LEFT },
  { NC_("panel", "Decrement"), "key.decrement", N_("Lower the value on the display"),
    { 188, 208, 126, 62 }, .symbol = WS_SYMBOL_DOWN },
  { NC_("panel", "Increment"), "key.increment", N_("Raise the value on the display"),
    { 326, 208, 126, 62 }, .symbol = WS_SYMBOL_UP },
  { NC_("panel", "Next"), "key.enter", N_("Accept, or go on to the next display"),
    { 464, 208, 126, 62 }, .symbol = WS_SYMBOL_RIGHT },
  { NC_("panel", "Lamp Test"), "lamp.test",
    N_("Test the lamps and reset a transfer failure. This can move the load"),
    { 269, 276, 102, 38 }, WS_KEY_CHORD },
  { NC_("panel", "No Test"), "test.none", N_("End a manual test"),
    { 478, 348, 102, 54 } },
  { NC_("panel", "Off-load Test"), "test.offload",
    N_("Start the generator without moving the load"),
    { 478, 404, 102, 54 } },
  { NC_("panel", "On-load Test"), "test.onload", N_("Start the generator and move the load to it"),
    { 478, 460, 102, 54 } },
  { NULL },
};

static const WsLampDesign tsc800_lamps[] = {
  { NC_("panel", "No Test"),         "mode",           "auto", WS_LAMP_GREEN, 463, 374 },
  { NC_("panel", "Off-load Test"),   "mode", "*-offload-test", WS_LAMP_AMBER, 463, 430 },
  { NC_("panel", "On-load Test"),    "mode",  "*-onload-test", WS_LAMP_AMBER, 463, 486 },
  { NC_("panel", "Transfer Failed"), "transfer.failed",  NULL, WS_LAMP_RED,   118, 468, 100, 29 },
  { NULL },
};

static const WsGroupDesign tsc800_groups[] = {
  { NC_("panel", "Transfer Switch"), { 52, 336, 378, 184 } },
  { NC_("panel", "Test Mode"),       { 440, 336, 148, 184 } },
  { NULL },
};

static const WsDesign designs[] = {
  { "mec20", "MEC 20", NC_("panel", "Engine Controller"),
    .lcd = { 64, 76, 512, 112 },
    .keys = mec20_keys, .lamps = mec20_lamps, .groups = mec20_groups },
  { "tsc800", "TSC 800", NC_("panel", "Transfer Switch Controller"),
    .lcd = { 64, 76, 512, 112 }, .mimic = { 56, 346, 370, 170 },
    .keys = tsc800_keys, .lamps = tsc800_lamps, .groups = tsc800_groups },
};
/* clang-format on */

const WsDesign *
ws_design_find(const char *type)
{
  for (guint i = 0; i < G_N_ELEMENTS(designs); i++) {
    if (g_strcmp0(designs[i].type, type) == 0)
      return &designs[i];
  }
  return NULL;
}

const char *
ws_design_translate(const char *legend)
{
  return g_dpgettext2(NULL, "panel", legend);
}
