/* The paper and the printer that the operator last chose, and the dialogs that use them. Each
 * `parent` is the main window, or another of the program's.
 *
 * Signal "paper-changed" */
#pragma once

#include "app/printing/printout.h"
#include "app/window.h"

#define WS_TYPE_PRINTER (ws_printer_get_type())
G_DECLARE_FINAL_TYPE(WsPrinter, ws_printer, WS, PRINTER, GObject)

/* The window owns it. */
WsPrinter *ws_printer_get(WsWindow *window);

GtkPageSetup *ws_printer_get_paper(WsPrinter *self);

void ws_printer_set_up_page(WsPrinter *self, gpointer parent);
void ws_printer_print(WsPrinter *self, gpointer parent, WsPrintout *printout);
void ws_printer_preview(WsPrinter *self, gpointer parent, WsPrintout *printout);
