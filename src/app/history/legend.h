/* A row for each trace: its line, its name, its value at the cursor, and its extremes in view.
 *
 * Signal "remove" (guint index): the operator wants that trace gone. */
#pragma once

#include <gtk/gtk.h>

#include "app/history/trend.h"

#define WS_TYPE_LEGEND (ws_legend_get_type())
G_DECLARE_FINAL_TYPE(WsLegend, ws_legend, WS, LEGEND, GtkGrid)

/* Borrows `trend` until the next call. `cursor` is 0 if there is none. */
void ws_legend_show(WsLegend *self, const WsTrend *trend, WsPeriod view, gint64 cursor);
