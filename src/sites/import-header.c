#include "sites/import-header.h"

#include "model/error.h"
#include "sites/place.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
  MAX_ROWS_ABOVE = 20,
};

/* As fold() leaves them. If a file has two for one field, the earlier one here is used. */
static const char *const *const headings[WS_N_FIELDS] = {
  [WS_FIELD_NAME] = (const char *const[]){ "sitename", "cimname", "name", "site", "stationname",
                                           "station", NULL },
  [WS_FIELD_PASSWORD] = (const char *const[]){ "sitepassword", "cimpassword", "password", "passwd",
                                               "passcode", "pass", "pwd", "pw", NULL },
  [WS_FIELD_DESCRIPTION] =
      (const char *const[]){ "sitedescription", "description", "desc", "descr", "location", "notes",
                             "note", "comments", "comment", "remarks", NULL },
  [WS_FIELD_PHONE] =
      (const char *const[]){ "modemnumber", "modemphone", "sitephonenumber", "sitephone",
                             "phonenumber", "phone", "phoneno", "phonenum", "telephonenumber",
                             "telephone", "telephoneno", "telno", "tel", NULL },
};

/* "Phone No." is "phoneno". */
static char *
fold(const char *heading)
{
  GString *folded = g_string_new(NULL);
  for (const char *at = heading; *at != '\0'; at = g_utf8_next_char(at)) {
    if (g_unichar_isalnum(g_utf8_get_char(at)))
      g_string_append_unichar(folded, g_unichar_tolower(g_utf8_get_char(at)));
  }
  return g_string_free(folded, FALSE);
}

static GPtrArray *
fold_all(const GPtrArray *cells)
{
  GPtrArray *folded = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < cells->len; i++)
    g_ptr_array_add(folded, fold(ws_csv_get_cell(cells, i)));
  return folded;
}

static guint
find_column(GPtrArray *folded, WsSiteField field)
{
  guint column = 0;
  for (const char *const *heading = headings[field]; *heading != NULL; heading++) {
    if (g_ptr_array_find_with_equal_func(folded, *heading, g_str_equal, &column))
      return column;
  }
  return WS_NO_COLUMN;
}

static WsImportHeader *
header_new(GPtrArray *cells, const WsCsvReader *below, guint rows_above)
{
  WsImportHeader *self = g_new(WsImportHeader, 1);
  *self = (WsImportHeader){ g_ptr_array_ref(cells), .rows_above = rows_above, .below = *below };
  g_autoptr(GPtrArray) folded = fold_all(cells);
  for (guint field = 0; field < WS_N_FIELDS; field++)
    self->columns[field] = find_column(folded, field);
  return self;
}

void
ws_import_header_free(WsImportHeader *self)
{
  g_ptr_array_unref(self->cells);
  g_free(self);
}

gboolean
ws_import_header_uses(const WsImportHeader *self, guint column)
{
  for (guint field = 0; field < WS_N_FIELDS; field++) {
    if (self->columns[field] == column)
      return TRUE;
  }
  return FALSE;
}

/* The number of fields that it names, or 0 if it is no header. */
static guint
score(const WsImportHeader *self)
{
  if (self == NULL || self->columns[WS_FIELD_NAME] == WS_NO_COLUMN)
    return 0;
  guint fields = 0;
  for (guint field = 0; field < WS_N_FIELDS; field++)
    fields += self->columns[field] != WS_NO_COLUMN;

  /* A CIM leaves the factory named "site", so that word alone proves nothing. */
  const char *name = ws_csv_get_cell(self->cells, self->columns[WS_FIELD_NAME]);
  gboolean may_be_data = self->cells->len > 1 || self->rows_above > 0;
  return fields == 1 && may_be_data && g_ascii_strcasecmp(name, "site") == 0 ? 0 : fields;
}

static void
look_for_better(WsImportHeader **best, WsCsvReader reader)
{
  for (guint above = 0; above <= MAX_ROWS_ABOVE; above++) {
    const char *flaw = NULL;
    g_autoptr(GPtrArray) cells = ws_csv_read_row(&reader, &flaw);
    if (cells == NULL)
      return;
    g_autoptr(WsImportHeader) candidate = flaw == NULL ? header_new(cells, &reader, above) : NULL;
    if (score(candidate) > score(*best)) {
      g_clear_pointer(best, ws_import_header_free);
      *best = g_steal_pointer(&candidate);
    }
  }
}

/* Excel's first line "sep=;" names the delimiter, and is not one of the sheet's rows. */
static gboolean
read_declaration(WsCsvReader *reader)
{
  const char *at = reader->at + (*reader->at == '"');
  if (g_ascii_strncasecmp(at, "sep=", 4) != 0 || !(g_ascii_ispunct(at[4]) || at[4] == '\t') ||
      at[4] == '"')
    return FALSE;
  reader->delimiter = at[4];
  reader->at += strcspn(reader->at, "\r\n");
  reader->at += *reader->at == '\r';
  reader->at += *reader->at == '\n';
  return TRUE;
}

static gboolean
check_unambiguous(const WsImportHeader *self, const char *name, GError **error)
{
  g_autoptr(GPtrArray) folded = fold_all(self->cells);
  for (guint column = 0; column < folded->len; column++) {
    if (!ws_import_header_uses(self, column))
      continue;
    for (guint later = column + 1; later < folded->len; later++) {
      if (!g_str_equal(folded->pdata[column], folded->pdata[later]))
        continue;
      g_autofree char *heading = ws_text_excerpt(ws_csv_get_cell(self->cells, later));
      g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                  _("%s has two columns headed “%s” in row %u. Rename or remove one of them."),
                  name, heading, self->below.row);
      return FALSE;
    }
  }
  return TRUE;
}

WsImportHeader *
ws_import_header_find(const char *text, const char *name, GError **error)
{
  g_autoptr(WsImportHeader) best = NULL;
  WsCsvReader declared = { text };
  if (read_declaration(&declared)) {
    look_for_better(&best, declared);
  } else {
    for (const char *delimiter = ",;\t|"; *delimiter != '\0'; delimiter++)
      look_for_better(&best, (WsCsvReader){ text, *delimiter });
  }

  if (best == NULL) {
    /* Translators: leave the four headings in English. */
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s has no column headed “Name”. Put a row above the sites that says which "
                  "column is Name, Password, Description and Phone."),
                name);
    return NULL;
  }
  return check_unambiguous(best, name, error) ? g_steal_pointer(&best) : NULL;
}
