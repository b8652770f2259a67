/* A trend in words, for its legend and for screen readers. */
#pragma once

#include "app/history/trend.h"

/* "EastWing, Generator 1" */
char *ws_trace_dup_place(const WsTrace *trace);

/* "27.4 V" */
char *ws_trace_format(const WsTrace *trace, double value);

/* "27.4 V", "26.9 to 27.4 V" for a thinned sample, or "no data". */
char *ws_trace_dup_value_at(const WsTrace *trace, gint64 time);

/* A line for each of the first few alarms raised in `period`, or NULL if there are none. */
char *ws_trend_describe_marks(const WsTrend *trend, WsPeriod period, GTimeZone *zone);

/* The period, each point's range and gaps, and the number of alarms. */
char *ws_trend_describe(const WsTrend *trend, WsPeriod view, GTimeZone *zone);

/* The time, each point's value, and the alarms raised `near` it. */
char *ws_trend_describe_cursor(const WsTrend *trend, gint64 time, WsPeriod near, GTimeZone *zone);
