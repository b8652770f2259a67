/* Sites from a spreadsheet's CSV file. docs/importing.md says what is understood.
 * Reading changes nothing, so what it finds can be shown before it is applied. Loading blocks. */
#pragma once

#include "sites/site-list.h"

#define WS_MAX_IMPORT_BYTES ((gsize) 8 * 1024 * 1024)

typedef struct {
  guint row;     /* as the spreadsheet numbers it */
  char *message; /* without the row's number */
} WsImportProblem;

typedef struct {
  GPtrArray *sites;    /* WsSite, from the good rows */
  GPtrArray *problems; /* WsImportProblem, one for each bad row */
  GPtrArray *remarks;  /* sentences on what was left out or assumed */
} WsImport;

/* Reads sites that are to join `list`. Bad rows are in the result. These fail, with
 * WS_ERROR_INVALID, only for what is wrong with the file as a whole. `name` is for messages. */
WsImport *ws_import_parse(GBytes *contents, const char *name, const WsSiteList *list,
                          GError **error);
WsImport *ws_import_load(const char *path, const WsSiteList *list, GError **error);
void ws_import_free(WsImport *self);

/* Adds copies of all the sites, or of none: it fails if there are problems, or if `list` has
 * changed since and can no longer take them. */
gboolean ws_import_apply(const WsImport *self, WsSiteList *list, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsImport, ws_import_free)
