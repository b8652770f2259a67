#include "reports/compose.h"

#include "reports/columns.h"

#define BLOCK_SPACE 10.0
#define SECTION_SPACE 14.0
#define SPACE_UNDER_SECTION 3.0
#define ROW_PADDING 2.0
#define SIGN_SIZE 7.0
#define HEAVY_RULE 1.0
#define DISPLAY_PADDING 7.0
#define DISPLAY_SAMPLE "0123456789ABCDEF"
#define ROOM_TO_SIGN 36.0
#define SIGNATURE_GAP 18.0

#define PALE_RULE 0.8
#define SHADE 0.92

/* A taller row is cut into several strips, so that it can run on to the next page. */
enum {
  MAX_STRIP_LINES = 12
};

/* So few facts stay on one page, with the start of what they introduce. */
enum {
  FEW_FACTS = 6
};

typedef struct {
  PangoContext *context;
  double width;
  GPtrArray *strips;
  double space; /* owed above the next strip */
  const char *section;
} Composer;

/* The rows that stand side by side in a table: one, or two if it is folded. */
typedef struct {
  const WsReportBlock *block;
  const WsPageColumns *columns;
  const WsReportRow *rows[2];
  const WsStrip *header;
} Tier;

static WsStrip *
add_strip(Composer *self, double height)
{
  WsStrip *strip = ws_strip_new(self->space, height);
  strip->section = self->section;
  self->space = 0;
  g_ptr_array_add(self->strips, strip);
  return strip;
}

static void
add_heading(Composer *self, WsFace face, const char *text)
{
  guint n_lines = ws_face_count_lines(face, self->context, text, self->width);
  for (guint i = 0; i < n_lines; i++) {
    WsStrip *strip = add_strip(self, ws_face_get_pitch(face));
    strip->keep_with_next = TRUE;
    ws_strip_add(strip, (WsInk){ WS_INK_TEXT, .width = self->width, .text = text, .face = face,
                                 .first_line = i, .n_lines = 1 });
  }
}

static guint
count_lines(Composer *self, const Tier *tier, const WsReportRow *row)
{
  guint most = 1;
  for (guint i = 0; row != NULL && i < tier->columns->columns->len; i++) {
    const WsPageColumn *column = &g_array_index(tier->columns->columns, WsPageColumn, i);
    guint lines =
        ws_face_count_lines(ws_cell_get_face(tier->block, row, column->index), self->context,
                            ws_report_row_get_text(row, column->index), column->width);
    most = MAX(most, lines);
  }
  return most;
}

static void
ink_rule(WsStrip *strip, double x, double width, gboolean heavy)
{
  if (heavy)
    ws_strip_add(strip, (WsInk){ WS_INK_FILL, x, strip->height - HEAVY_RULE, width, HEAVY_RULE });
  else
    ws_strip_add_rule(strip, x, strip->height, width, PALE_RULE);
}

static void
ink_row(WsStrip *strip, const Tier *tier, guint half, guint first_line, guint n_lines)
{
  const WsReportRow *row = tier->rows[half];
  double width = tier->columns->half_width;
  double x = half * (width + WS_FOLD_GAP);
  if (row->emphasis >= WS_EMPHASIS_ALARM)
    ws_strip_add(strip, (WsInk){ WS_INK_FILL, x, 0, width, strip->height, SHADE });
  if (row->emphasis != WS_EMPHASIS_NONE && first_line == 0)
    ws_strip_add(strip,
                 (WsInk){ WS_INK_SIGN, x + (WS_SIGN_GUTTER - SIGN_SIZE) / 2, ROW_PADDING, SIGN_SIZE,
                          ws_face_get_pitch(WS_FACE_BODY), .emphasis = row->emphasis });
  if (tier->block->kind == WS_BLOCK_TABLE)
    ink_rule(strip, x, width, row == tier->block->header);

  for (guint i = 0; i < tier->columns->columns->len; i++) {
    const WsPageColumn *column = &g_array_index(tier->columns->columns, WsPageColumn, i);
    ws_strip_add(strip,
                 (WsInk){ WS_INK_TEXT, x + column->x, ROW_PADDING, column->width,
                          .text = ws_report_row_get_text(row, column->index),
                          .face = ws_cell_get_face(tier->block, row, column->index),
                          .right = column->right, .first_line = first_line, .n_lines = n_lines });
  }
}

/* Returns the last of its strips. */
static WsStrip *
add_tier(Composer *self, const Tier *tier)
{
  guint left = count_lines(self, tier, tier->rows[0]);
  guint right = count_lines(self, tier, tier->rows[1]);
  guint total = MAX(left, right);
  WsStrip *strip = NULL;
  guint first = 0;
  do {
    guint n_lines = MIN(total - first, MAX_STRIP_LINES);
    strip = add_strip(self, n_lines * ws_face_get_pitch(WS_FACE_BODY) + 2 * ROW_PADDING);
    strip->header = tier->header;
    for (guint half = 0; half < 2 && tier->rows[half] != NULL; half++)
      ink_row(strip, tier, half, first, n_lines);
    first += n_lines;
  } while (first < total);
  return strip;
}

/* Neither the first row of a table nor its last stands alone on a page. */
static gboolean
keeps_with_next(const WsReportBlock *block, guint tier, guint n_tiers)
{
  if (block->kind == WS_BLOCK_FACTS && n_tiers <= FEW_FACTS)
    return TRUE;
  return n_tiers > 1 && (tier == 0 || tier == n_tiers - 2);
}

static void
add_rows(Composer *self, const WsReportBlock *block)
{
  g_autoptr(WsPageColumns) columns = ws_page_columns_fit(block, self->context, self->width);
  gboolean folded = columns->n_halves == 2;
  Tier tier = { block, columns, { block->header, folded ? block->header : NULL } };
  if (block->header != NULL) {
    WsStrip *header = add_tier(self, &tier);
    header->keep_with_next = TRUE;
    tier.header = header;
  }

  guint n_tiers = folded ? (block->rows->len + 1) / 2 : block->rows->len;
  for (guint i = 0; i < n_tiers; i++) {
    tier.rows[0] = block->rows->pdata[i];
    tier.rows[1] = n_tiers + i < block->rows->len ? block->rows->pdata[n_tiers + i] : NULL;
    add_tier(self, &tier)->keep_with_next = keeps_with_next(block, i, n_tiers);
  }
}

static void
add_display(Composer *self, const WsReportBlock *block)
{
  double pitch = ws_face_get_pitch(WS_FACE_DISPLAY);
  double width = ws_face_measure(WS_FACE_DISPLAY, self->context, DISPLAY_SAMPLE);
  for (guint i = 0; i < block->rows->len; i++) {
    const char *text = ws_report_row_get_text(block->rows->pdata[i], 0);
    double line = ws_face_measure(WS_FACE_DISPLAY, self->context, text);
    width = MAX(width, line);
  }
  width = MIN(width, self->width - WS_SIGN_GUTTER - 3 * DISPLAY_PADDING);

  self->space += ROW_PADDING;
  WsStrip *strip = add_strip(self, block->rows->len * pitch + 2 * DISPLAY_PADDING);
  ws_strip_add(strip, (WsInk){ WS_INK_FRAME, WS_SIGN_GUTTER, 0, width + 3 * DISPLAY_PADDING,
                               strip->height });
  for (guint i = 0; i < block->rows->len; i++) {
    const WsReportRow *row = block->rows->pdata[i];
    WsFace face = row->emphasis == WS_EMPHASIS_STALE ? WS_FACE_STALE_DISPLAY : WS_FACE_DISPLAY;
    ws_strip_add(strip, (WsInk){ WS_INK_TEXT, WS_SIGN_GUTTER + 1.5 * DISPLAY_PADDING,
                                 DISPLAY_PADDING + i * pitch, width,
                                 .text = ws_report_row_get_text(row, 0), .face = face });
  }
}

/* One strip, so that nobody signs a page that lacks the statement. */
static void
add_signature(Composer *self, const WsReportBlock *block)
{
  const char *statement = ws_report_row_get_text(block->rows->pdata[0], 0);
  const WsReportRow *captions = block->rows->pdata[1];
  double width = self->width - WS_SIGN_GUTTER;
  guint n_lines = ws_face_count_lines(WS_FACE_BODY, self->context, statement, width);
  double y = n_lines * ws_face_get_pitch(WS_FACE_BODY) + ROOM_TO_SIGN;
  WsStrip *strip = add_strip(self, y + ROW_PADDING + ws_face_get_pitch(WS_FACE_LABEL));
  ws_strip_add(strip, (WsInk){ WS_INK_TEXT, WS_SIGN_GUTTER, 0, width, .text = statement,
                               .face = WS_FACE_BODY, .n_lines = n_lines });

  double step = (width + SIGNATURE_GAP) / captions->cells->len;
  for (guint i = 0; i < captions->cells->len; i++) {
    double x = WS_SIGN_GUTTER + i * step;
    ws_strip_add_rule(strip, x, y, step - SIGNATURE_GAP, 0);
    ws_strip_add(strip,
                 (WsInk){ WS_INK_TEXT, x, y + ROW_PADDING, step - SIGNATURE_GAP,
                          .text = ws_report_row_get_text(captions, i), .face = WS_FACE_LABEL });
  }
}

static void
add_block(Composer *self, const WsReportBlock *block)
{
  if (block->kind == WS_BLOCK_SECTION) {
    const char *heading = ws_report_row_get_text(block->rows->pdata[0], 0);
    self->space = SECTION_SPACE;
    self->section = NULL;
    add_heading(self, WS_FACE_SECTION, heading);
    self->section = heading;
    self->space = SPACE_UNDER_SECTION;
    return;
  }
  if (block->kind == WS_BLOCK_DISPLAY)
    add_display(self, block);
  else if (block->kind == WS_BLOCK_SIGNATURE)
    add_signature(self, block);
  else
    add_rows(self, block);
  self->space = block->kind == WS_BLOCK_NOTE ? SPACE_UNDER_SECTION : BLOCK_SPACE;
}

GPtrArray *
ws_compose_report(const WsReport *report, PangoContext *context, double width)
{
  Composer self = { context, width,
                    g_ptr_array_new_with_free_func((GDestroyNotify) ws_strip_free) };
  add_heading(&self, WS_FACE_TITLE, report->title);
  add_heading(&self, WS_FACE_SUBJECT, report->subject);
  self.space = BLOCK_SPACE;
  for (guint i = 0; i < report->blocks->len; i++)
    add_block(&self, report->blocks->pdata[i]);
  return self.strips;
}
