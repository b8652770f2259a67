/* Finds the row of headings in a CSV file of sites, and with it the delimiter. */
#pragma once

#include "sites/csv.h"

#define WS_NO_COLUMN G_MAXUINT

typedef enum {
  WS_FIELD_NAME,
  WS_FIELD_PASSWORD,
  WS_FIELD_DESCRIPTION,
  WS_FIELD_PHONE,
  WS_N_FIELDS,
} WsSiteField;

typedef struct {
  GPtrArray *cells;
  guint columns[WS_N_FIELDS]; /* WS_NO_COLUMN for a field that the file does not have */
  guint rows_above;           /* that have anything in them */
  WsCsvReader below;          /* points into the text */
} WsImportHeader;

/* Fails with WS_ERROR_INVALID. `name` is for messages. */
WsImportHeader *ws_import_header_find(const char *text, const char *name, GError **error);
void ws_import_header_free(WsImportHeader *self);

gboolean ws_import_header_uses(const WsImportHeader *self, guint column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsImportHeader, ws_import_header_free)
