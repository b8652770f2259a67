#include "sites/csv.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
  MAX_COLUMNS = 16384, /* as Excel */
  ZERO_WIDTH_SPACE = 0x200B,
  BYTE_ORDER_MARK = 0xFEFF,
};

static gboolean
is_padding(const char *at)
{
  gunichar c = g_utf8_get_char(at);
  return g_unichar_isspace(c) || c == ZERO_WIDTH_SPACE || c == BYTE_ORDER_MARK;
}

static void
trim(GString *cell)
{
  while (cell->len > 0 && is_padding(g_utf8_prev_char(cell->str + cell->len)))
    g_string_truncate(cell, g_utf8_prev_char(cell->str + cell->len) - cell->str);
  const char *start = cell->str;
  while (is_padding(start))
    start = g_utf8_next_char(start);
  g_string_erase(cell, 0, start - cell->str);
}

/* An apostrophe before anything that a spreadsheet would leave alone is part of the text. */
static void
remove_text_mark(GString *cell)
{
  if (cell->len >= 3 && g_str_has_prefix(cell->str, "=\"") && g_str_has_suffix(cell->str, "\""))
    g_string_erase(g_string_truncate(cell, cell->len - 1), 0, 2);
  else if (cell->len >= 2 && cell->str[0] == '\'' && strchr("0123456789+-=@(", cell->str[1]))
    g_string_erase(cell, 0, 1);
}

/* From after the opening quote. Returns whether it was closed. */
static gboolean
read_quoted(WsCsvReader *self, GString *cell)
{
  for (; *self->at != '\0'; self->at++) {
    if (*self->at == '"' && *++self->at != '"')
      return TRUE;
    g_string_append_c(cell, *self->at);
  }
  return FALSE;
}

static void
read_cell(WsCsvReader *self, GString *cell, const char **flaw)
{
  g_string_truncate(cell, 0);
  self->at += strspn(self->at, " ");
  gboolean quoted = self->at[*self->at == '='] == '"';
  if (quoted) {
    self->at = strchr(self->at, '"') + 1;
    if (!read_quoted(self, cell))
      *flaw = _("A quotation mark opens a cell, and none closes it. Add one, or remove it.");
    self->at += strspn(self->at, self->delimiter == '\t' ? " " : " \t");
  }

  const char ends[] = { self->delimiter, '\r', '\n', '\0' };
  gsize length = strcspn(self->at, ends);
  if (quoted && length > 0)
    *flaw = _("A cell goes on after its closing quotation mark. Check that the marks are in "
              "pairs, and double each one that is part of the text.");
  g_string_append_len(cell, self->at, (gssize) length);
  self->at += length;
  trim(cell);
  remove_text_mark(cell);
}

static void
read_cells(WsCsvReader *self, GPtrArray *row, GString *cell, const char **flaw)
{
  for (gsize column = 0;; column++, self->at++) {
    read_cell(self, cell, flaw);
    if (cell->len > 0 && column >= MAX_COLUMNS) {
      *flaw = _("The row has more columns than a spreadsheet does. Remove the extra ones.");
    } else if (cell->len > 0) {
      g_ptr_array_set_size(row, (int) column);
      g_ptr_array_add(row, g_strdup(cell->str));
    }
    if (*self->at != self->delimiter)
      break;
  }
  self->at += *self->at == '\r';
  self->at += *self->at == '\n';
  self->row++;
}

GPtrArray *
ws_csv_read_row(WsCsvReader *self, const char **flaw)
{
  g_autoptr(GPtrArray) row = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GString) cell = g_string_new(NULL);
  *flaw = NULL;
  while (*self->at != '\0') {
    read_cells(self, row, cell, flaw);
    if (row->len > 0 || *flaw != NULL)
      return g_steal_pointer(&row);
  }
  return NULL;
}

const char *
ws_csv_get_cell(const GPtrArray *row, guint column)
{
  return column < row->len && row->pdata[column] != NULL ? row->pdata[column] : "";
}
