/* Finds the runs of a generator in the journal. It judges nothing. Private to reports/. */
#pragma once

#include "reports/episodes.h"
#include "reports/figures.h"

typedef enum {
  WS_CAUSE_UNKNOWN,
  WS_CAUSE_TEST,
  WS_CAUSE_OUTAGE,
} WsCause;

typedef enum {
  WS_TRANSFER_NO_SWITCH,
  WS_TRANSFER_DUAL_PRIME,
  WS_TRANSFER_NOT_SEEN,
  WS_TRANSFER_UNTIMED, /* the load moved, but when, or what called for it, was not seen */
  WS_TRANSFER_TIMED,
} WsTransfer;

typedef struct {
  WsSpell spell; /* from the first crank to the stop */
  guint cranks;  /* that were seen */
  gboolean failed_to_start;
  gboolean shut_down;
  gboolean by_hand;
  WsCause cause;

  gboolean watched;        /* the generator, from before the start until after the stop */
  gboolean switch_watched; /* and its switch, from the call for a transfer if that came first */
  GTimeSpan unwatched;     /* of the generator, between its first reading and its last */

  WsTransfer transfer;
  WsRange transfer_time;
  gboolean was_running; /* before the call for the transfer, whose time thus leaves out the start */
  gboolean joined_late; /* the switch had the load on another generator before this one fired */

  WsFigures figures;
  char *alarms; /* the labels of those that stood at any time in it; empty if none */
} WsRun;

typedef struct {
  const WsUnit *generator;
  const WsMeters *meters;
  const WsEpisodes *episodes;
  guint percent; /* of the rating, for WsFigures.at_percent */
  WsPeriod period;
} WsRunSearch;

/* WsRun, in order: each that was seen at some time in the period, and the whole of it. */
GArray *ws_runs_find(WsArchive *archive, const WsRunSearch *search);

const char *ws_cause_id(WsCause cause);
const char *ws_cause_label(WsCause cause);
