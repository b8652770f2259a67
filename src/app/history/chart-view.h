/* A chart that the operator moves about in, with the pointer and the keys.
 *
 * Signal "moved": it needs another period or another resolution, or starts or stops following.
 * Signal "cursor-moved". */
#pragma once

#include <gtk/gtk.h>

#include "app/history/trend.h"

#define WS_TYPE_CHART_VIEW (ws_chart_view_get_type())
G_DECLARE_FINAL_TYPE(WsChartView, ws_chart_view, WS, CHART_VIEW, GtkDrawingArea)

/* Borrows it. Call it again after each change to the trend. */
void ws_chart_view_set_trend(WsChartView *self, const WsTrend *trend);

WsPeriod ws_chart_view_get_period(WsChartView *self);
guint ws_chart_view_count_columns(WsChartView *self);

/* 0 if there is none in view. */
gint64 ws_chart_view_get_cursor(WsChartView *self);

/* While it follows the present, its period ends now. Call this again to catch up. */
void ws_chart_view_set_following(WsChartView *self, gboolean following);
gboolean ws_chart_view_is_following(WsChartView *self);

/* Around the cursor, or else the middle; up to now if it follows the present. */
void ws_chart_view_set_span(WsChartView *self, GTimeSpan span);
void ws_chart_view_zoom(WsChartView *self, double factor);

/* By that many times its width; later if it is positive. */
void ws_chart_view_pan(WsChartView *self, double widths);

void ws_chart_view_show(WsChartView *self, WsPeriod period);

/* Marks that time, and puts the cursor on it. 0 takes both away. */
void ws_chart_view_pin(WsChartView *self, gint64 time);
