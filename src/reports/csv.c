#include "reports/csv.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define END_OF_LINE "\r\n"

static gboolean
looks_like_formula(const char *text)
{
  /* Some spreadsheets trim a cell first, and take full-width signs for the plain ones. */
  g_autofree char *plain = g_strchug(g_utf8_normalize(text, -1, G_NORMALIZE_NFKC));
  return *plain != '\0' && strchr("=+-@", *plain) != NULL;
}

/* Where a spreadsheet parts cells at semicolons, each one in a text starts a cell. */
static void
append_part(GString *csv, const char *part)
{
  g_autoptr(GString) escaped = g_string_new(part);
  g_string_replace(escaped, "\"", "\"\"", 0);
  if (looks_like_formula(part + strspn(part, "\"")))
    g_string_append_c(csv, '\'');
  g_string_append(csv, escaped->str);
}

static void
append_text(GString *csv, const char *text)
{
  if (*text == '\0')
    return;
  g_auto(GStrv) parts = g_strsplit(text, ";", -1);
  for (guint i = 0; parts[i] != NULL; i++) {
    g_string_append_c(csv, i == 0 ? '"' : ';');
    append_part(csv, parts[i]);
  }
  g_string_append_c(csv, '"');
}

static void
append_row(GString *csv, const WsReportRow *row)
{
  for (guint i = 0; i < row->cells->len; i++) {
    const WsReportCell *cell = &g_array_index(row->cells, WsReportCell, i);
    if (i > 0)
      g_string_append_c(csv, ',');
    if (cell->number != NULL)
      g_string_append(csv, cell->number);
    else
      append_text(csv, cell->text);
  }
  g_string_append(csv, END_OF_LINE);
}

static void
append_block(GString *csv, const WsReportBlock *block)
{
  if (block->header != NULL)
    append_row(csv, block->header);
  for (guint row = 0; row < block->rows->len; row++)
    append_row(csv, block->rows->pdata[row]);
}

static void
append_whole(GString *csv, const WsReport *report)
{
  const char *heading[] = { report->title, report->subject, report->time, report->warning, NULL };
  for (guint i = 0; heading[i] != NULL; i++) {
    append_text(csv, heading[i]);
    g_string_append(csv, heading[i + 1] != NULL ? "," : END_OF_LINE);
  }

  gboolean after_heading = FALSE;
  for (guint i = 0; i < report->blocks->len; i++) {
    const WsReportBlock *block = report->blocks->pdata[i];
    if (!after_heading)
      g_string_append(csv, END_OF_LINE);
    append_block(csv, block);
    after_heading = block->kind == WS_BLOCK_SECTION;
  }
}

char *
ws_report_to_csv(const WsReport *report)
{
  GString *csv = g_string_new(BYTE_ORDER_MARK);
  if (report->sheet != NULL)
    append_block(csv, report->sheet);
  else
    append_whole(csv, report);
  return g_string_free(csv, FALSE);
}
