/* Export as PDF and as CSV: the choice of a file, and the writing of it. */
#pragma once

#include "app/printing/printout.h"
#include "app/window.h"

typedef enum {
  WS_EXPORT_PDF,
  WS_EXPORT_CSV,
} WsExportFormat;

typedef struct {
  WsPrintout *printout;
  WsExportFormat format;

  /* These and the time make the name that is suggested. `detail` may be NULL. */
  const char *subject;
  const char *detail;

  /* Gets a sentence to show, unless `parent` has closed. */
  void (*saved)(gpointer parent, const char *message);
} WsExport;

/* Asks over `parent` for a name, or saves to Documents for an operator who may not choose files.
 * Leaves the old file or the whole new one, replaces no other kind, and reports its own errors. */
void ws_export_start(WsWindow *window, gpointer parent, const WsExport *export);
