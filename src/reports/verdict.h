/* Judges a run by a test rule. Private to reports/. */
#pragma once

#include "reports/runs.h"

/* Worst first: a month has the best of its runs. */
typedef enum {
  WS_RESULT_NO_RUN,
  WS_RESULT_NOT_MET,
  WS_RESULT_INCOMPLETE, /* it was not wholly observed */
  WS_RESULT_NOT_PROVEN, /* a fact is missing, or a figure is too close to its limit */
  WS_RESULT_PASSED,
} WsResult;

typedef struct {
  WsResult result;
  char *reasons; /* sentences; empty if it passed */
} WsVerdict;

WsVerdict ws_run_judge(const WsRun *run, const WsTestRule *rule, const WsMeters *meters);
void ws_verdict_clear(WsVerdict *self);

/* Sentences on what was not observed of it; empty if all was. */
char *ws_run_describe_gaps(const WsRun *run);

const char *ws_result_id(WsResult result);
const char *ws_result_label(WsResult result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WsVerdict, ws_verdict_clear)
