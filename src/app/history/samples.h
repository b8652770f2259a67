/* What a trend makes of an array of WsSample: where there is data, and what it was. */
#pragma once

#include "records/journal.h"

/* Samples with no gap between them. */
typedef struct {
  guint first;
  guint count;
  WsPeriod period;
} WsSegment;

const WsSample *ws_samples_get(const GArray *samples, guint index);
gint64 ws_sample_get_middle(const WsSample *sample);

/* WsSegment: those in `view`, each cut to one sample past its edges. */
GArray *ws_samples_list_segments(const GArray *samples, WsPeriod view);

/* WsPeriod: the parts of `view` that none of `segments` covers. Sorts them. */
GArray *ws_segments_list_gaps(GArray *segments, WsPeriod view);

/* The sample that stands for `time`; NULL in a gap, before the first and after the last. */
const WsSample *ws_samples_find(const GArray *samples, gint64 time);

/* The time in `within` that is nearest to `time` and has a sample of its own. FALSE if none has. */
gboolean ws_samples_find_nearest(const GArray *samples, WsPeriod within, gint64 time,
                                 gint64 *nearest);

/* FALSE if no sample is in `view`. */
gboolean ws_samples_get_range(const GArray *samples, WsPeriod view, double *low, double *high);

/* A copy in which each thinned sample covers only what was `watched` (WsPeriod) of its span. */
GArray *ws_samples_cut_to(const GArray *samples, const GArray *watched);
