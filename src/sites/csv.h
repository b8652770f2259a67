/* Splits the UTF-8 text of a CSV file into rows and cells, numbered as a spreadsheet shows them. */
#pragma once

#include <glib.h>

/* A place in the text, which may be copied to come back to it. */
typedef struct {
  const char *at;
  char delimiter;
  guint row; /* the last one read, from 1 */
} WsCsvReader;

/* The next row that has anything in it, or NULL at the end. Its cells are trimmed, and rid of what
 * marks them as text (="0123" or '0123). Empty cells at its end are left off. `flaw` is set to
 * NULL, or to a static sentence if the row cannot be trusted. */
GPtrArray *ws_csv_read_row(WsCsvReader *self, const char **flaw);

/* Empty beyond the end of the row. */
const char *ws_csv_get_cell(const GPtrArray *row, guint column);
