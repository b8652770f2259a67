#include "reports/switching.h"

WsSwitching *
ws_switching_read(WsArchive *archive, const WsUnit *unit, WsPeriod period)
{
  guint address = unit->controller->address;
  const GArray *watched = unit->watched;
  g_autoptr(WsTimeline) mode = ws_timeline_read(archive, address, watched, "mode", period);
  WsSwitching *self = g_new(WsSwitching, 1);
  self->outages = ws_spells_read(archive, address, watched, "source1.available", "off", period);
  self->tests = ws_timeline_find_spells(mode, "*-test");
  self->onload_tests = ws_timeline_find_spells(mode, "*-onload-test");
  self->on_generator = ws_spells_read(archive, address, watched, "load.source", "source2", period);
  self->dual_prime = ws_spells_read(archive, address, watched, "dual-prime", "on", period);
  return self;
}

void
ws_switching_free(WsSwitching *self)
{
  g_array_unref(self->outages);
  g_array_unref(self->tests);
  g_array_unref(self->onload_tests);
  g_array_unref(self->on_generator);
  g_array_unref(self->dual_prime);
  g_free(self);
}

const WsSpell *
ws_switching_find_transfer(const WsSwitching *self, WsPeriod period)
{
  for (guint i = 0; i < self->on_generator->len; i++) {
    const WsSpell *spell = &g_array_index(self->on_generator, WsSpell, i);
    if (ws_period_touches((WsPeriod){ ws_spell_get_outer(spell).from, spell->begin.latest },
                          period))
      return spell;
  }
  return NULL;
}
