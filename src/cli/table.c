#include "cli/table.h"

#include "cli/output.h"
#include "model/text.h"

enum {
  GAP = 2,
};

struct WsTable {
  GPtrArray *rows; /* GStrv */
  GArray *widths;  /* guint */
};

WsTable *
ws_table_new(void)
{
  WsTable *self = g_new(WsTable, 1);
  self->rows = g_ptr_array_new_with_free_func((GDestroyNotify) g_strfreev);
  self->widths = g_array_new(FALSE, TRUE, sizeof(guint));
  return self;
}

void
ws_table_free(WsTable *self)
{
  g_ptr_array_unref(self->rows);
  g_array_unref(self->widths);
  g_free(self);
}

void
ws_table_reserve(WsTable *self, guint column, const char *text)
{
  if (column >= self->widths->len)
    g_array_set_size(self->widths, column + 1);
  guint *width = &g_array_index(self->widths, guint, column);
  *width = MAX(*width, ws_text_count_columns(text));
}

void
ws_table_add_row(WsTable *self, const char *first, ...)
{
  g_autoptr(GStrvBuilder) row = g_strv_builder_new();
  va_list arguments;
  va_start(arguments, first);
  guint column = 0;
  for (const char *cell = first; cell != NULL; cell = va_arg(arguments, const char *)) {
    g_autofree char *printable = ws_text_printable(cell);
    ws_table_reserve(self, column++, printable);
    g_strv_builder_add(row, printable);
  }
  va_end(arguments);
  g_ptr_array_add(self->rows, g_strv_builder_end(row));
}

static void
append_row(const WsTable *self, GString *text, GStrv row)
{
  /* Padding is owed until a cell follows it, so that no line ends in spaces. */
  guint padding = 0;
  for (guint i = 0; row[i] != NULL; i++) {
    if (*row[i] != '\0') {
      g_string_append_printf(text, "%*s%s", (int) padding, "", row[i]);
      padding = 0;
    }
    padding += g_array_index(self->widths, guint, i) - ws_text_count_columns(row[i]) + GAP;
  }
  g_string_append_c(text, '\n');
}

void
ws_table_print(WsTable *self)
{
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < self->rows->len; i++)
    append_row(self, text, self->rows->pdata[i]);
  g_ptr_array_set_size(self->rows, 0);
  ws_output_text(text->str);
}
