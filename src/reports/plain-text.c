#include "reports/plain-text.h"

#include "model/text.h"

enum {
  GAP = 2,
  MIN_DISPLAY_WIDTH = 16,
  PARAGRAPH_WIDTH = 96,
  SIGNATURE_WIDTH = 40,
};

typedef struct {
  guint width; /* 0 if it is left out */
  gboolean right;
} Column;

static void
append_copies(GString *text, char character, guint count)
{
  for (guint i = 0; i < count; i++)
    g_string_append_c(text, character);
}

static void
append_underlined(GString *text, const char *heading, char line)
{
  g_string_append_printf(text, "%s\n", heading);
  append_copies(text, line, ws_text_count_columns(heading));
  g_string_append_c(text, '\n');
}

static Column
measure_column(const WsReportBlock *block, guint index)
{
  Column column = { 0, ws_report_column_has_numbers(block, index) };
  if (block->header != NULL && !ws_report_column_is_blank(block, index))
    column.width = ws_text_count_columns(ws_report_row_get_text(block->header, index));
  for (guint i = 0; i < block->rows->len; i++) {
    guint width = ws_text_count_columns(ws_report_row_get_text(block->rows->pdata[i], index));
    column.width = MAX(column.width, width);
  }
  return column;
}

static void
append_sign(GString *text, WsEmphasis emphasis)
{
  static const char *const signs[] = {
    [WS_EMPHASIS_NONE] = "",
    [WS_EMPHASIS_STALE] = "?",
    [WS_EMPHASIS_ALARM] = "!",
    [WS_EMPHASIS_SHUTDOWN] = "!!",
  };
  g_string_append_printf(text, "%-3s", signs[emphasis]);
}

static void
append_row(GString *text, const WsReportRow *row, const Column *columns, guint count)
{
  append_sign(text, row->emphasis);
  for (guint i = 0; i < count; i++) {
    if (columns[i].width == 0)
      continue;
    const char *cell = ws_report_row_get_text(row, i);
    guint spare = columns[i].width - ws_text_count_columns(cell);
    append_copies(text, ' ', columns[i].right ? spare : 0);
    g_string_append(text, cell);
    append_copies(text, ' ', columns[i].right ? GAP : spare + GAP);
  }
  while (text->str[text->len - 1] == ' ')
    g_string_truncate(text, text->len - 1);
  g_string_append_c(text, '\n');
}

static void
append_rows(GString *text, const WsReportBlock *block)
{
  guint count = ws_report_block_count_columns(block);
  g_autofree Column *columns = g_new(Column, count);
  for (guint i = 0; i < count; i++)
    columns[i] = measure_column(block, i);
  if (block->header != NULL)
    append_row(text, block->header, columns, count);
  for (guint i = 0; i < block->rows->len; i++)
    append_row(text, block->rows->pdata[i], columns, count);
}

static void
append_display(GString *text, const WsReportBlock *block)
{
  guint width = MAX(measure_column(block, 0).width, MIN_DISPLAY_WIDTH);
  g_autofree char *edge = g_strnfill(width, '-');
  g_string_append_printf(text, "   +-%s-+\n", edge);
  for (guint i = 0; i < block->rows->len; i++) {
    const char *line = ws_report_row_get_text(block->rows->pdata[i], 0);
    g_string_append_printf(text, "   | %s%*s |\n", line,
                           (int) (width - ws_text_count_columns(line)), "");
  }
  g_string_append_printf(text, "   +-%s-+\n", edge);
}

/* A note with emphasis stays on one line, where a script can find all of it by its sign. */
static void
append_paragraph(GString *text, const WsReportRow *row)
{
  g_auto(GStrv) words = g_strsplit(ws_report_row_get_text(row, 0), " ", -1);
  guint used = 0;
  append_sign(text, row->emphasis);
  for (guint i = 0; words[i] != NULL; i++) {
    guint width = ws_text_count_columns(words[i]);
    if (i > 0 && used + width > PARAGRAPH_WIDTH && row->emphasis == WS_EMPHASIS_NONE) {
      g_string_append_c(text, '\n');
      append_sign(text, row->emphasis);
      used = 0;
    } else if (i > 0) {
      g_string_append_c(text, ' ');
    }
    g_string_append(text, words[i]);
    used += width + 1;
  }
  g_string_append_c(text, '\n');
}

static void
append_signature(GString *text, const WsReportBlock *block)
{
  const WsReportRow *captions = block->rows->pdata[1];
  g_autofree char *line = g_strnfill(SIGNATURE_WIDTH, '_');
  append_paragraph(text, block->rows->pdata[0]);
  for (guint i = 0; i < captions->cells->len; i++)
    g_string_append_printf(text, "\n   %s  %s\n", line, ws_report_row_get_text(captions, i));
}

char *
ws_report_to_text(const WsReport *report)
{
  GString *text = g_string_new(NULL);
  append_underlined(text, report->title, '=');
  g_string_append_printf(text, "%s\n%s\n", report->subject, report->time);
  if (report->warning != NULL)
    g_string_append_printf(text, "*** %s ***\n", report->warning);

  gboolean after_heading = FALSE;
  for (guint i = 0; i < report->blocks->len; i++) {
    const WsReportBlock *block = report->blocks->pdata[i];
    if (!after_heading)
      g_string_append_c(text, '\n');
    if (block->kind == WS_BLOCK_SECTION)
      append_underlined(text, ws_report_row_get_text(block->rows->pdata[0], 0), '-');
    else if (block->kind == WS_BLOCK_DISPLAY)
      append_display(text, block);
    else if (block->kind == WS_BLOCK_NOTE)
      append_paragraph(text, block->rows->pdata[0]);
    else if (block->kind == WS_BLOCK_SIGNATURE)
      append_signature(text, block);
    else
      append_rows(text, block);
    after_heading = block->kind == WS_BLOCK_SECTION;
  }
  return g_string_free(text, FALSE);
}
