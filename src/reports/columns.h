/* Where the columns of a block go on a page. Private to reports/. */
#pragma once

#include "reports/strip.h"

#define WS_SIGN_GUTTER 15.0 /* left of every row, for the sign of its emphasis */
#define WS_FOLD_GAP 18.0

typedef struct {
  guint index; /* in the block, whose blank columns are left out */
  double x, width;
  gboolean right;
} WsPageColumn;

typedef struct {
  GArray *columns; /* WsPageColumn */
  guint n_halves;  /* 2 if the table is folded, else 1 */
  double half_width;
} WsPageColumns;

WsPageColumns *ws_page_columns_fit(const WsReportBlock *block, PangoContext *context, double width);
void ws_page_columns_free(WsPageColumns *self);

WsFace ws_cell_get_face(const WsReportBlock *block, const WsReportRow *row, guint column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsPageColumns, ws_page_columns_free)
