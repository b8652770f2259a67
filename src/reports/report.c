#include "reports/report.h"

#include <glib/gi18n.h>

#include "model/text.h"

static void
clear_cell(gpointer data)
{
  WsReportCell *cell = data;
  g_free(cell->text);
  g_free(cell->number);
  g_free(cell->id);
}

static WsReportRow *
new_row(WsEmphasis emphasis)
{
  WsReportRow *row = g_new(WsReportRow, 1);
  row->emphasis = emphasis;
  row->cells = g_array_new(FALSE, FALSE, sizeof(WsReportCell));
  g_array_set_clear_func(row->cells, clear_cell);
  return row;
}

static void
free_row(gpointer data)
{
  WsReportRow *row = data;
  g_array_unref(row->cells);
  g_free(row);
}

static void
free_block(gpointer data)
{
  WsReportBlock *block = data;
  g_clear_pointer(&block->header, free_row);
  g_ptr_array_unref(block->rows);
  g_free(block);
}

WsReport *
ws_report_new(const char *title, const char *subject, gint64 utc)
{
  WsReport *self = g_new0(WsReport, 1);
  self->title = ws_text_printable(title);
  self->subject = ws_text_printable(subject);
  self->time = ws_report_format_time(utc);
  self->blocks = g_ptr_array_new_with_free_func(free_block);
  return self;
}

void
ws_report_free(WsReport *self)
{
  g_free(self->title);
  g_free(self->subject);
  g_free(self->time);
  g_free(self->warning);
  g_ptr_array_unref(self->blocks);
  g_clear_pointer(&self->sheet, free_block);
  g_free(self);
}

void
ws_report_set_warning(WsReport *self, const char *warning)
{
  g_free(self->warning);
  self->warning = ws_text_printable(warning);
}

void
ws_report_mark_simulated(WsReport *self)
{
  ws_report_set_warning(self, _("SIMULATED: these values do not come from real equipment"));
}

static WsReportBlock *
new_block(WsBlockKind kind)
{
  WsReportBlock *block = g_new0(WsReportBlock, 1);
  block->kind = kind;
  block->rows = g_ptr_array_new_with_free_func(free_row);
  return block;
}

static WsReportBlock *
add_block(WsReport *self, WsBlockKind kind)
{
  WsReportBlock *block = new_block(kind);
  g_ptr_array_add(self->blocks, block);
  return block;
}

void
ws_report_add_section(WsReport *self, const char *heading)
{
  WsReportBlock *block = add_block(self, WS_BLOCK_SECTION);
  ws_report_row_add_text(ws_report_table_add_row(block, WS_EMPHASIS_NONE), heading);
}

void
ws_report_add_note(WsReport *self, WsEmphasis emphasis, const char *text)
{
  ws_report_row_add_text(ws_report_table_add_row(add_block(self, WS_BLOCK_NOTE), emphasis), text);
}

void
ws_report_add_fact(WsReport *self, WsEmphasis emphasis, const char *label, const char *value)
{
  WsReportBlock *block = self->blocks->len > 0 ? self->blocks->pdata[self->blocks->len - 1] : NULL;
  if (block == NULL || block->kind != WS_BLOCK_FACTS)
    block = add_block(self, WS_BLOCK_FACTS);
  WsReportRow *row = ws_report_table_add_row(block, emphasis);
  ws_report_row_add_text(row, label);
  ws_report_row_add_text(row, value);
}

void
ws_report_add_display(WsReport *self, WsEmphasis emphasis, const char *const *lines)
{
  WsReportBlock *block = add_block(self, WS_BLOCK_DISPLAY);
  for (; *lines != NULL; lines++)
    ws_report_row_add_text(ws_report_table_add_row(block, emphasis), *lines);
}

void
ws_report_add_signature(WsReport *self, const char *statement, const char *const *captions)
{
  WsReportBlock *block = add_block(self, WS_BLOCK_SIGNATURE);
  ws_report_row_add_text(ws_report_table_add_row(block, WS_EMPHASIS_NONE), statement);
  WsReportRow *row = ws_report_table_add_row(block, WS_EMPHASIS_NONE);
  for (; *captions != NULL; captions++)
    ws_report_row_add_text(row, *captions);
}

void
ws_report_add_sheet(WsReport *self)
{
  self->sheet = new_block(WS_BLOCK_TABLE);
  self->sheet->header = new_row(WS_EMPHASIS_NONE);
}

WsReportBlock *
ws_report_add_table(WsReport *self, const char *const *titles)
{
  WsReportBlock *table = add_block(self, WS_BLOCK_TABLE);
  table->header = new_row(WS_EMPHASIS_NONE);
  for (; *titles != NULL; titles++)
    ws_report_row_add_text(table->header, *titles);
  return table;
}

WsReportRow *
ws_report_table_add_row(WsReportBlock *table, WsEmphasis emphasis)
{
  WsReportRow *row = new_row(emphasis);
  g_ptr_array_add(table->rows, row);
  return row;
}

void
ws_report_row_add_text(WsReportRow *row, const char *text)
{
  WsReportCell cell = { ws_text_printable(text) };
  g_array_append_val(row->cells, cell);
}

void
ws_report_row_take_text(WsReportRow *row, char *text)
{
  ws_report_row_add_text(row, text);
  g_free(text);
}

void
ws_report_row_add_number(WsReportRow *row, double number, guint decimals)
{
  g_autofree char *format = g_strdup_printf("%%.%uf", decimals);
  char plain[G_ASCII_DTOSTR_BUF_SIZE];
  WsReportCell cell = { g_strdup_printf("%.*f", (int) decimals, number),
                        g_strdup(g_ascii_formatd(plain, sizeof plain, format, number)) };
  g_array_append_val(row->cells, cell);
}

const char *
ws_report_row_get_text(const WsReportRow *row, guint column)
{
  return column < row->cells->len ? g_array_index(row->cells, WsReportCell, column).text : "";
}

guint
ws_report_block_count_columns(const WsReportBlock *self)
{
  if (self->header != NULL)
    return self->header->cells->len;
  return self->kind == WS_BLOCK_FACTS ? 2 : 1;
}

gboolean
ws_report_column_is_blank(const WsReportBlock *block, guint column)
{
  for (guint i = 0; i < block->rows->len; i++) {
    if (*ws_report_row_get_text(block->rows->pdata[i], column) != '\0')
      return FALSE;
  }
  return block->rows->len > 0;
}

gboolean
ws_report_column_has_numbers(const WsReportBlock *block, guint column)
{
  for (guint i = 0; i < block->rows->len; i++) {
    const WsReportRow *row = block->rows->pdata[i];
    if (column < row->cells->len && g_array_index(row->cells, WsReportCell, column).number != NULL)
      return TRUE;
  }
  return FALSE;
}

char *
ws_report_format_time(gint64 utc)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  const char *zone = g_date_time_get_timezone_abbreviation(time);
  if (g_str_equal(zone, "UTC"))
    return g_date_time_format(time, "%F %T UTC");
  /* Many zones have no name but their offset. */
  if (!g_ascii_isalpha(*zone))
    return g_date_time_format(time, "%F %T UTC%:z");
  return g_date_time_format(time, "%F %T %Z (UTC%:z)");
}
