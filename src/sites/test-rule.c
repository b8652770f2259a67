#include "sites/test-rule.h"

#include <glib/gi18n.h>

const WsTestPreset ws_test_presets[WS_N_TEST_PRESETS] = {
  { "NFPA 110", { .minutes = 30, .percent = 30, .transfer_seconds = 10, .extra = "" } },
  { "CSA C282", { .minutes = 60, .percent = 30, .extra = "" } },
};

WsTestRule *
ws_test_rule_copy(const WsTestRule *self)
{
  if (self == NULL)
    return NULL;
  WsTestRule *copy = g_memdup2(self, sizeof *self);
  copy->extra = g_strdup(self->extra != NULL ? self->extra : "");
  return copy;
}

void
ws_test_rule_free(WsTestRule *self)
{
  g_free(self->extra);
  g_free(self);
}

const WsTestPreset *
ws_test_rule_find_preset(const WsTestRule *self)
{
  for (guint i = 0; i < WS_N_TEST_PRESETS; i++) {
    const WsTestRule *rule = &ws_test_presets[i].rule;
    if (rule->minutes == self->minutes && rule->percent == self->percent &&
        rule->transfer_seconds == self->transfer_seconds)
      return &ws_test_presets[i];
  }
  return NULL;
}

static char *
describe_load(const WsTestRule *self)
{
  if (self->percent == 0)
    return g_strdup_printf(
        ngettext("%u minute under any load", "%u minutes under any load", self->minutes),
        self->minutes);
  return g_strdup_printf(ngettext("%u minute at %u%% of the rating or more",
                                  "%u minutes at %u%% of the rating or more", self->minutes),
                         self->minutes, self->percent);
}

char *
ws_test_rule_describe(const WsTestRule *self)
{
  g_autofree char *load = describe_load(self);
  if (self->transfer_seconds == 0)
    return g_steal_pointer(&load);
  /* Translators: %s is such as “30 minutes under any load”. */
  return g_strdup_printf(_("%s, transfer within %u s"), load, self->transfer_seconds);
}
