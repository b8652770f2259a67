/* The figures of one run, from its readings. Private to reports/. */
#pragma once

#include "reports/plant.h"
#include "reports/spells.h"

typedef enum {
  WS_FIGURE_LOAD,  /* under load */
  WS_FIGURE_VOLTS, /* these three while the status is "running" */
  WS_FIGURE_FREQUENCY,
  WS_FIGURE_OIL,
  WS_FIGURE_TEMPERATURE, /* these three from the first crank to the stop */
  WS_FIGURE_BATTERY,
  WS_FIGURE_HOURS,
  WS_N_FIGURES,
} WsFigureKind;

typedef struct {
  gboolean known; /* not if there was no reading, or the unit changed */
  double low;
  double high;
  const char *unit; /* interned; NULL if there was no reading */
  guint decimals;
} WsFigure;

typedef struct {
  WsFigure of[WS_N_FIGURES];
  double mean_load;
  WsRange under_load;
  WsRange at_percent; /* the longest time without a break; without a rating, under any load */
  gboolean thinned;   /* single readings have expired */
  gboolean holes;     /* the load is not known for some of the run */
} WsFigures;

/* What a generator measures, and what its load is compared with. */
typedef struct {
  GPtrArray *series;   /* WsSeries */
  gboolean real_power; /* the load is its own kW, and not kVA from volts and amps */
  double rating;       /* in the same unit; 0 if it is not given */
} WsMeters;

WsMeters *ws_meters_read(WsArchive *archive, const WsUnit *generator);
void ws_meters_free(WsMeters *self);

/* "kW" or "kVA". */
const char *ws_meters_get_load_unit(const WsMeters *self);

/* The arrays are of WsPeriod. */
typedef struct {
  WsPeriod run;
  const GArray *watched;
  const GArray *steady;
  const GArray *connected; /* a load counts only in these */
  const GArray *cooling;   /* and never in these */
  guint percent;
} WsRunPhases;

WsFigures ws_figures_measure(WsArchive *archive, const WsMeters *meters, const WsRunPhases *phases);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsMeters, ws_meters_free)
