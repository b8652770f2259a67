/* Sets a report as one long run of strips. Private to reports/. */
#pragma once

#include "reports/strip.h"

/* An array of WsStrip that frees them. They borrow the report's text. */
GPtrArray *ws_compose_report(const WsReport *report, PangoContext *context, double width);
