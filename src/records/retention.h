/* How long samples are kept, in days. 0 means for good. */
#pragma once

#include <glib.h>

typedef struct {
  guint reading_days; /* each reading */
  guint minute_days;  /* the lowest, mean and highest of each minute */
  guint hour_days;    /* the same of each hour */
  guint run_days;     /* each reading of an engine that runs, which the reports are made from */
} WsRetention;

#define WS_DEFAULT_RETENTION ((WsRetention){ 3, 35, 1830, 0 })
