/* Scenario text: its encoding, its lines and its words. All fail with WS_ERROR_INVALID. */
#pragma once

#include "sim/world.h"

#define WS_SIM_MAX_SCENARIO_BYTES ((gsize) 1024 * 1024)

/* UTF-8 from a file's bytes, which may be UTF-8 or UTF-16. */
char *ws_sim_scenario_decode(const char *bytes, gsize length, GError **error);

/* An error names the line. */
gboolean ws_sim_scenario_run(WsSimWorld *world, const char *text, GError **error);

gboolean ws_sim_scenario_run_line(WsSimWorld *world, const char *line, GError **error);
