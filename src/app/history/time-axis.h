/* The period that a trend shows: how it moves, and its ticks in local time. */
#pragma once

#include "records/journal.h"

#define WS_SHORTEST_VIEW G_TIME_SPAN_MINUTE
#define WS_LONGEST_VIEW (365 * G_TIME_SPAN_DAY)

/* A view of `span`, within the limits, with `time` at `fraction` of its width. It is moved back if
 * it would reach past `now`. */
WsPeriod ws_view_place(gint64 time, double fraction, GTimeSpan span, gint64 now);

/* 0 at its start and 1 at its end. */
double ws_view_locate(WsPeriod view, gint64 time);
gint64 ws_view_get_time(WsPeriod view, double fraction);
gboolean ws_view_holds(WsPeriod view, gint64 time);

typedef struct {
  gint64 time;
  char *label;   /* "14:30", "Jan 5" or "Jan" */
  char *context; /* the date and the zone, or the year; NULL if it is that of the tick before */
} WsTimeTick;

/* WsTimeTick, in order: about `most` at most, on round times of the zone's clocks. */
GArray *ws_view_list_ticks(WsPeriod view, GTimeZone *zone, guint most);
