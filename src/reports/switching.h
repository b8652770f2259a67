/* What a transfer switch saw and did. Source 1 is the utility. Private to reports/. */
#pragma once

#include "reports/plant.h"
#include "reports/spells.h"

/* A switch goes through with a start or a transfer even if the call for it ends just before. */
#define WS_AFTERMATH (30 * G_TIME_SPAN_SECOND)

/* Each is an array of WsSpell. */
typedef struct {
  GArray *outages;
  GArray *tests;
  GArray *onload_tests;
  GArray *on_generator;
  GArray *dual_prime; /* there is no utility, and either source may be any generator */
} WsSwitching;

WsSwitching *ws_switching_read(WsArchive *archive, const WsUnit *unit, WsPeriod period);
void ws_switching_free(WsSwitching *self);

/* The first move of the load to the generator that may have come within `period`, or NULL. */
const WsSpell *ws_switching_find_transfer(const WsSwitching *self, WsPeriod period);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSwitching, ws_switching_free)
