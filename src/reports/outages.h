/* Finds the outages that a transfer switch has seen. Private to reports/. */
#pragma once

#include "reports/plant.h"
#include "reports/spells.h"

typedef enum {
  WS_SUPPLY_UNKNOWN, /* no transfer was seen, but one may have been missed */
  WS_SUPPLY_NO_TRANSFER,
  WS_SUPPLY_UNTIMED, /* the load was on the generator */
  WS_SUPPLY_TIMED,
} WsSupply;

typedef struct {
  WsSpell spell; /* in which the utility was not available */
  gboolean whole;
  WsSupply supply;
  WsRange transfer_time;
} WsOutage;

/* WsOutage, in order: each that was seen at some time in `period`. */
GArray *ws_outages_find(WsArchive *archive, const WsUnit *transfer_switch, WsPeriod period);
