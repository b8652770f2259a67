/* A report on its way to the screen, to paper or to a file. It never changes. */
#pragma once

#include <gtk/gtk.h>

#include "reports/report.h"

#define WS_TYPE_PRINTOUT (ws_printout_get_type())
G_DECLARE_FINAL_TYPE(WsPrintout, ws_printout, WS, PRINTOUT, GObject)

/* Takes the report. */
WsPrintout *ws_printout_new(WsReport *report);
const WsReport *ws_printout_get_report(WsPrintout *self);

/* A printout broken into pages for one paper. It belongs to the thread that made it. */
typedef struct WsPagination WsPagination;

WsPagination *ws_pagination_new(WsPrintout *printout, GtkPageSetup *paper);
void ws_pagination_free(WsPagination *self);
guint ws_pagination_count(const WsPagination *self);

/* In points, with the corner of the sheet at the origin. */
void ws_pagination_draw(const WsPagination *self, cairo_t *cr, guint page);

/* An asynchronous operation that holds a reference to the printout. */
GtkPrintOperation *ws_printout_new_operation(WsPrintout *self, GtkPageSetup *paper);
WsPrintout *ws_printout_from_operation(GtkPrintOperation *operation);

/* It may have been cut short, which ws_pdf_save() finds out. */
GBytes *ws_printout_to_pdf(WsPrintout *self, GtkPageSetup *paper, GError **error);
