#include "reports/outages.h"

#include "reports/switching.h"

/* A transfer soon after the utility is back is the outage's, unless something else called for it.
 */
static const WsSpell *
find_transfer(const WsSwitching *switching, const WsSpell *outage)
{
  const WsSpell *transfer = ws_switching_find_transfer(switching, ws_spell_get_inner(outage));
  if (transfer != NULL || outage->end.earliest == 0)
    return transfer;
  gint64 end = outage->end.latest;
  transfer = ws_switching_find_transfer(switching, (WsPeriod){ end, end + WS_AFTERMATH });
  if (transfer == NULL)
    return NULL;
  WsPeriod between = { end, transfer->begin.latest };
  gboolean called_again = ws_spells_find(switching->outages, between) != NULL ||
                          ws_spells_find(switching->onload_tests, between) != NULL;
  return called_again ? NULL : transfer;
}

static WsOutage
examine(const WsSwitching *switching, const GArray *watched, const WsSpell *spell)
{
  WsOutage outage = { *spell, ws_spell_is_whole(spell, watched) };
  WsPeriod inner = ws_spell_get_inner(spell);
  const WsSpell *transfer = find_transfer(switching, spell);
  if (transfer != NULL &&
      ws_periods_hold(watched, (WsPeriod){ inner.from, transfer->begin.latest }) &&
      ws_moments_measure(spell->begin, transfer->begin, &outage.transfer_time))
    outage.supply = WS_SUPPLY_TIMED;
  else if (transfer != NULL || ws_spells_find(switching->on_generator, inner) != NULL)
    outage.supply = WS_SUPPLY_UNTIMED;
  else if (outage.whole)
    outage.supply = WS_SUPPLY_NO_TRANSFER;
  return outage;
}

GArray *
ws_outages_find(WsArchive *archive, const WsUnit *transfer_switch, WsPeriod period)
{
  g_autoptr(WsSwitching) switching = ws_switching_read(archive, transfer_switch, period);
  GArray *outages = g_array_new(FALSE, FALSE, sizeof(WsOutage));
  for (guint i = 0; i < switching->outages->len; i++) {
    const WsSpell *spell = &g_array_index(switching->outages, WsSpell, i);
    if (!ws_spell_is_in(spell, period) ||
        ws_spells_find(switching->dual_prime, ws_spell_get_inner(spell)) != NULL)
      continue;
    WsOutage outage = examine(switching, transfer_switch->watched, spell);
    g_array_append_val(outages, outage);
  }
  return outages;
}
