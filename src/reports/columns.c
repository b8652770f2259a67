#include "reports/columns.h"

#define GAP 8.0
#define RIGHT_PADDING 4.0
#define MIN_LABEL_WIDTH 70.0
#define MIN_FOLDED_ROWS 8

WsFace
ws_cell_get_face(const WsReportBlock *block, const WsReportRow *row, guint column)
{
  if (row == block->header)
    return WS_FACE_COLUMN_TITLE;
  if (block->kind == WS_BLOCK_FACTS && column == 0)
    return WS_FACE_LABEL;
  if (row->emphasis == WS_EMPHASIS_NONE)
    return WS_FACE_BODY;
  return row->emphasis == WS_EMPHASIS_STALE ? WS_FACE_STALE : WS_FACE_STRONG;
}

static double
measure_cell(const WsReportBlock *block, const WsReportRow *row, guint index, PangoContext *context)
{
  return ws_face_measure(ws_cell_get_face(block, row, index), context,
                         ws_report_row_get_text(row, index));
}

static double
measure_column(const WsReportBlock *block, guint index, PangoContext *context)
{
  double width = block->kind == WS_BLOCK_FACTS ? MIN_LABEL_WIDTH : 0;
  if (block->header != NULL)
    width = measure_cell(block, block->header, index, context);
  for (guint i = 0; i < block->rows->len; i++) {
    double cell = measure_cell(block, block->rows->pdata[i], index, context);
    width = MAX(width, cell);
  }
  return width;
}

static double
sum_widths(const GArray *columns, double limit)
{
  double sum = 0;
  for (guint i = 0; i < columns->len; i++)
    sum += MIN(g_array_index(columns, WsPageColumn, i).width, limit);
  return sum;
}

/* The widest columns give way first, so that short cells never wrap to make room for long ones. */
static void
narrow_to(GArray *columns, double room)
{
  double limit = room;
  while (limit > 1 && sum_widths(columns, limit) > room)
    limit -= 1;
  for (guint i = 0; i < columns->len; i++) {
    WsPageColumn *column = &g_array_index(columns, WsPageColumn, i);
    column->width = MIN(column->width, limit);
  }
}

/* Spare room widens the gaps a little. More would make a row hard to follow. */
static void
place(GArray *columns, double spare, double max_extra_gap)
{
  double extra = MIN(spare / MAX(columns->len, 2), max_extra_gap);
  double x = WS_SIGN_GUTTER;
  for (guint i = 0; i < columns->len; i++) {
    WsPageColumn *column = &g_array_index(columns, WsPageColumn, i);
    column->x = x;
    /* A unit stays close to its number. */
    x += column->width + GAP + (column->right && i > 0 ? 0 : extra);
  }
}

WsPageColumns *
ws_page_columns_fit(const WsReportBlock *block, PangoContext *context, double width)
{
  GArray *columns = g_array_new(FALSE, FALSE, sizeof(WsPageColumn));
  for (guint i = 0; i < ws_report_block_count_columns(block); i++) {
    if (ws_report_column_is_blank(block, i))
      continue;
    WsPageColumn column = { i, 0, measure_column(block, i, context),
                            ws_report_column_has_numbers(block, i) };
    g_array_append_val(columns, column);
  }

  double padding = WS_SIGN_GUTTER + GAP * (columns->len - 1.0) + RIGHT_PADDING;
  double half = (width - WS_FOLD_GAP) / 2;
  gboolean folded = block->foldable && block->rows->len >= MIN_FOLDED_ROWS &&
                    sum_widths(columns, width) + padding <= half;

  WsPageColumns *self = g_new(WsPageColumns, 1);
  *self = (WsPageColumns){ columns, folded ? 2 : 1, folded ? half : width };
  double room = self->half_width - padding;
  narrow_to(columns, room);
  place(columns, room - sum_widths(columns, width), block->header != NULL ? 3 * GAP : 0);
  return self;
}

void
ws_page_columns_free(WsPageColumns *self)
{
  g_array_unref(self->columns);
  g_free(self);
}
