/* A report as a PDF. These calls need no display, and block. */
#pragma once

#include "reports/report.h"

typedef enum {
  WS_PAPER_LETTER,
  WS_PAPER_A4,
} WsPaper;

/* The paper of the locale's LC_PAPER. */
WsPaper ws_paper_get_default(void);

/* From "letter" or "a4" in any case. Fails with WS_ERROR_INVALID. */
gboolean ws_paper_parse(const char *name, WsPaper *paper, GError **error);

GBytes *ws_report_to_pdf(const WsReport *report, WsPaper paper, GError **error);

/* Leaves the old file or the whole new one, as ws_file_replace_private() does. */
gboolean ws_report_save_pdf(const WsReport *report, WsPaper paper, const char *path,
                            GError **error);

/* The same for a PDF made elsewhere, which is refused if it has been cut short. */
gboolean ws_pdf_save(GBytes *pdf, const char *path, GError **error);
