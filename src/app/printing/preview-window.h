/* The pages of a printout on the screen. GTK's own preview would need a PDF viewer.
 *
 * Signal "print" (WsPrintout *printout): the operator wants these pages. The window then closes. */
#pragma once

#include <adwaita.h>

#include "app/printing/printout.h"

#define WS_TYPE_PREVIEW_WINDOW (ws_preview_window_get_type())
G_DECLARE_FINAL_TYPE(WsPreviewWindow, ws_preview_window, WS, PREVIEW_WINDOW, AdwWindow)

WsPreviewWindow *ws_preview_window_new(WsPrintout *printout, GtkPageSetup *paper);
