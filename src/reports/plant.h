/* The controllers of a site, as the site list and the journal know them between them.
 * Private to reports/. */
#pragma once

#include "reports/archive.h"
#include "sites/generator.h"

typedef struct WsUnit WsUnit;
struct WsUnit {
  WsController *controller; /* the list's, or one made up for what only the journal knows */
  WsRole role;
  char *title; /* "Generator 1 (MEC 20, address 1)" */
  char *name;  /* its description, or its type and address */
  gboolean listed;
  GArray *watched; /* WsPeriod: all there are; empty if the journal has never seen it */

  /* Of a generator. */
  const WsUnit *transfer_switch; /* NULL if it names none, or an address that has no switch */
  gboolean switch_assumed;
};

/* WsUnit, by address. */
GPtrArray *ws_plant_read(WsArchive *archive, const WsSite *site);

/* One that the list does not have is reported only for a period in which it was watched. */
gboolean ws_unit_belongs_in(const WsUnit *self, WsPeriod period);
