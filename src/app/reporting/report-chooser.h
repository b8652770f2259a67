/* Chooses a kind of report, a site or all of them, and a period.
 *
 * Signal "changed": the operator has chosen something else. */
#pragma once

#include <gtk/gtk.h>

#include "reports/journal-reports.h"

#define WS_TYPE_REPORT_CHOOSER (ws_report_chooser_get_type())
G_DECLARE_FINAL_TYPE(WsReportChooser, ws_report_chooser, WS, REPORT_CHOOSER, GtkBox)

/* Offers the list's sites, and chooses `site`; or all, if the list has no such. Sends no signal. */
void ws_report_chooser_set_sites(WsReportChooser *self, const WsSiteList *list, const char *site);

WsReportKind ws_report_chooser_get_kind(WsReportChooser *self);

/* NULL for all sites. */
const char *ws_report_chooser_get_site(WsReportChooser *self);

/* Fails if the dates that were typed make no period that has begun. */
gboolean ws_report_chooser_get_period(WsReportChooser *self, WsPeriod *period, GError **error);
