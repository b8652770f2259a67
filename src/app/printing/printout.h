/* A report on its way to paper, and the print operations that take it there. */
#pragma once

#include <gtk/gtk.h>

#include "reports/report.h"

#define WS_TYPE_PRINTOUT (ws_printout_get_type())
G_DECLARE_FINAL_TYPE(WsPrintout, ws_printout, WS, PRINTOUT, GObject)

/* Takes the report. */
WsPrintout *ws_printout_new(WsReport *report);

/* Breaks the report into pages for that paper, and returns how many there are. */
guint ws_printout_paginate(WsPrintout *self, GtkPageSetup *paper);

/* In points, with the corner of the sheet at the origin. */
void ws_printout_draw(WsPrintout *self, cairo_t *cr, guint page);

/* An asynchronous operation that holds a reference to the printout. */
GtkPrintOperation *ws_printout_new_operation(WsPrintout *self, GtkPageSetup *paper);
WsPrintout *ws_printout_from_operation(GtkPrintOperation *operation);

/* Leaves the old file or the whole new one. The main loop goes on meanwhile. */
void ws_printout_export_async(WsPrintout *self, GtkPageSetup *paper, const char *path,
                              GAsyncReadyCallback callback, gpointer data);

/* Returns the path. */
char *ws_printout_export_finish(WsPrintout *self, GAsyncResult *result, GError **error);
