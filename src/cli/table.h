/* Text in aligned columns. Every cell is made printable. */
#pragma once

#include <glib.h>

typedef struct WsTable WsTable;

WsTable *ws_table_new(void);
void ws_table_free(WsTable *self);

void ws_table_add_row(WsTable *self, const char *first, ...) G_GNUC_NULL_TERMINATED;

/* Makes room for text that a later row may have. */
void ws_table_reserve(WsTable *self, guint column, const char *text);

/* Prints the rows added since the last call. Columns never get narrower. */
void ws_table_print(WsTable *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsTable, ws_table_free)
