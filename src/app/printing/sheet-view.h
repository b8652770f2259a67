/* The pages of a printout on the screen, one under another. A screen reader gets its plain text. */
#pragma once

#include <adwaita.h>

#include "app/printing/printout.h"

#define WS_TYPE_SHEET_VIEW (ws_sheet_view_get_type())
G_DECLARE_FINAL_TYPE(WsSheetView, ws_sheet_view, WS, SHEET_VIEW, AdwBin)

/* Keeps the zoom and the place. Returns words such as "3 pages, A4". */
char *ws_sheet_view_show(WsSheetView *self, WsPrintout *printout, GtkPageSetup *paper);

void ws_sheet_view_rewind(WsSheetView *self);

/* Gives `window` the actions "sheets.zoom-in" and "sheets.zoom-out", and their keys. */
void ws_sheet_view_offer_zoom(WsSheetView *self, gpointer window);
