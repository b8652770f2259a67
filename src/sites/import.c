#include "sites/import.h"

#include "line/hayes.h"
#include "model/error.h"
#include "sites/decode.h"
#include "sites/files.h"
#include "sites/import-header.h"
#include "sites/rules.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
  MAX_NAMED = 10, /* columns or phone numbers, in remarks */
};

/* What a spreadsheet makes of digits that it takes for a number or a sum: 6.05E+09, 6045550100.0,
 * #NAME? and, from +1-604-555-0100, -1258. */
#define RUINED "[0-9]([.,][0-9]+)?E\\+[0-9]+|#(NAME\\?|VALUE!|REF!|ERROR!|DIV/0!|NUM!|N/A)"
#define RUINED_PHONE RUINED "|[0-9][.,][0-9]+E[0-9]+|[0-9]{7,}\\.0+|-[0-9]+|###+"

typedef struct {
  WsImport *result;
  const WsImportHeader *header;
  GHashTable *rows_by_name; /* 0 for a site of the list */
  GRegex *ruined;
  GRegex *ruined_phone;
  WsSiteList *no_sites; /* to check a site by, without a search of the list for each */
  guint factory_passwords;
  guint undiallable;
} Reader;

static void
reader_clear(Reader *self)
{
  g_hash_table_unref(self->rows_by_name);
  g_regex_unref(self->ruined);
  g_regex_unref(self->ruined_phone);
  ws_site_list_free(self->no_sites);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, reader_clear)

static void
problem_free(gpointer data)
{
  WsImportProblem *problem = data;
  g_free(problem->message);
  g_free(problem);
}

static WsImport *
import_new(void)
{
  WsImport *self = g_new(WsImport, 1);
  self->sites = g_ptr_array_new_with_free_func((GDestroyNotify) ws_site_free);
  self->problems = g_ptr_array_new_with_free_func(problem_free);
  self->remarks = g_ptr_array_new_with_free_func(g_free);
  return self;
}

void
ws_import_free(WsImport *self)
{
  g_ptr_array_unref(self->sites);
  g_ptr_array_unref(self->problems);
  g_ptr_array_unref(self->remarks);
  g_free(self);
}

static GHashTable *
index_names(const WsSiteList *list)
{
  GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    g_hash_table_insert(names, g_ascii_strdown(site->name, -1), NULL);
  }
  return names;
}

static const char *
get_field(const Reader *self, const GPtrArray *cells, WsSiteField field)
{
  return ws_csv_get_cell(cells, self->header->columns[field]);
}

static char *
join_lines(const char *text)
{
  GString *line = g_string_new(NULL);
  while (*text != '\0') {
    gsize length = strcspn(text, "\r\n\t");
    g_string_append_len(line, text, (gssize) length);
    text += length + strspn(text + length, "\r\n\t ");
    if (*text != '\0')
      g_string_append_c(line, ' ');
  }
  return g_string_free(line, FALSE);
}

static WsSite *
build_site(const Reader *self, const GPtrArray *cells)
{
  g_autoptr(WsSite) defaults = ws_site_new(get_field(self, cells, WS_FIELD_NAME));
  g_autofree char *description = join_lines(get_field(self, cells, WS_FIELD_DESCRIPTION));
  const char *password = get_field(self, cells, WS_FIELD_PASSWORD);

  WsSite site = *defaults;
  if (*password != '\0')
    site.password = (char *) password;
  site.description = description;
  site.phone = (char *) get_field(self, cells, WS_FIELD_PHONE);
  return ws_site_copy(&site);
}

/* The find_ functions return NULL, or a message. */

static char *
find_name_taken(Reader *self, const WsSite *site, guint row)
{
  g_autofree char *key = g_ascii_strdown(site->name, -1);
  gpointer first = NULL;
  if (!g_hash_table_lookup_extended(self->rows_by_name, key, NULL, &first)) {
    if (*key != '\0')
      g_hash_table_insert(self->rows_by_name, g_steal_pointer(&key), GUINT_TO_POINTER(row));
    return NULL;
  }

  g_autofree char *name = ws_text_excerpt(site->name);
  if (first == NULL)
    return g_strdup_printf(_("The site list already has a site named “%s”, and names ignore case. "
                             "Remove the row, or rename one of them."),
                           name);
  return g_strdup_printf(_("The name “%s” is also in row %u, and names ignore case. Give each site "
                           "its own name."),
                         name, GPOINTER_TO_UINT(first));
}

static char *
find_ruined_cell(const Reader *self, const WsSite *site)
{
  if (g_regex_match(self->ruined_phone, site->phone, 0, NULL))
    return g_strdup_printf(_("The spreadsheet has turned the phone number into “%s”. Format the "
                             "column as text, and type the number again."),
                           site->phone);
  if (g_regex_match(self->ruined, site->name, 0, NULL) ||
      g_regex_match(self->ruined, site->password, 0, NULL))
    return g_strdup(_("The spreadsheet has taken the name or the password for a number or a "
                      "formula. Format the column as text, and type it again."));
  if (strpbrk(site->password, "\r\n\t") != NULL || strpbrk(site->phone, "\r\n\t") != NULL)
    return g_strdup(_("The password or the phone number holds a line break or a tab. Remove it."));
  return NULL;
}

static gboolean
is_all_punctuation(const char *text)
{
  const char *at = text;
  while (g_ascii_ispunct(*at) || *at == ' ')
    at++;
  return at > text && *at == '\0';
}

static char *
find_broken_rule(const Reader *self, const WsSite *site)
{
  if (is_all_punctuation(site->name))
    return g_strdup(
        _("The name has no letter or digit. If the row is only a ruled line, remove it."));

  g_autoptr(GError) error = NULL;
  if (ws_site_list_check_site(self->no_sites, site, NULL, &error))
    return NULL;
  if (*site->name == '\0')
    return g_strdup(error->message);
  g_autofree char *name = ws_text_excerpt(site->name);
  /* Translators: a site, and a sentence that says what is wrong with it. */
  return g_strdup_printf(_("“%s”: %s"), name, error->message);
}

static char *
find_problem(Reader *self, const GPtrArray *cells, const WsSite *site, guint row)
{
  char *problem = find_name_taken(self, site, row);
  if (problem == NULL && cells->len > self->header->cells->len)
    problem = g_strdup(_("The row has more cells than there are headings. Put quotation marks "
                         "round text that holds the delimiter, or give every column a heading."));
  if (problem == NULL)
    problem = find_ruined_cell(self, site);
  return problem != NULL ? problem : find_broken_rule(self, site);
}

/* As when two exports have been joined. */
static gboolean
repeats_header(const Reader *self, const GPtrArray *cells)
{
  const GPtrArray *headings = self->header->cells;
  gboolean same = cells->len == headings->len && cells->len > 1;
  for (guint i = 0; same && i < cells->len; i++)
    same = g_str_equal(ws_csv_get_cell(cells, i), ws_csv_get_cell(headings, i));
  return same;
}

/* Only a remark, as a site that is wired directly has no use for its number. */
static void
remark_on_phone(Reader *self, const WsSite *site, guint row)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *number = ws_hayes_dial_string(site->phone, &error);
  if (*site->phone == '\0' || number != NULL || ++self->undiallable > MAX_NAMED)
    return;
  g_autofree char *phone = ws_text_excerpt(site->phone);
  g_ptr_array_add(self->result->remarks, g_strdup_printf(_("“%s” in row %u cannot be dialled. %s"),
                                                         phone, row, error->message));
}

static void
take_row(Reader *self, const GPtrArray *cells, guint row, const char *flaw)
{
  g_autoptr(WsSite) site = build_site(self, cells);
  const WsImportProblem problem = { row, flaw != NULL ? g_strdup(flaw)
                                                      : find_problem(self, cells, site, row) };
  if (problem.message != NULL) {
    g_ptr_array_add(self->result->problems, g_memdup2(&problem, sizeof problem));
    return;
  }
  remark_on_phone(self, site, row);
  self->factory_passwords += *get_field(self, cells, WS_FIELD_PASSWORD) == '\0';
  g_ptr_array_add(self->result->sites, g_steal_pointer(&site));
}

static gboolean
take_rows(Reader *self, const char *name, guint room, GError **error)
{
  WsCsvReader csv = self->header->below;
  guint count = 0;
  for (;;) {
    const char *flaw = NULL;
    g_autoptr(GPtrArray) cells = ws_csv_read_row(&csv, &flaw);
    if (cells == NULL)
      break;
    if (repeats_header(self, cells))
      continue;
    if (++count > room) {
      g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                  _("%s has too many rows: a site list holds at most 10,000 sites, and row %u is "
                    "one more. Split the sites among several lists."),
                  name, csv.row);
      return FALSE;
    }
    take_row(self, cells, csv.row, flaw);
  }

  if (count == 0)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s has no sites below its headings. Check that the right sheet was saved."),
                name);
  return count > 0;
}

static void
remark_on_columns(const WsImportHeader *header, GPtrArray *remarks)
{
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  for (guint column = 0; column < header->cells->len; column++) {
    const char *heading = ws_csv_get_cell(header->cells, column);
    if (ws_import_header_uses(header, column) || *heading == '\0' || ++count > MAX_NAMED)
      continue;
    g_autofree char *excerpt = ws_text_excerpt(heading);
    g_string_append_printf(names, "%s“%s”", count > 1 ? ", " : "", excerpt);
  }
  if (count > MAX_NAMED)
    g_string_append(names, ", …");
  if (count > 0)
    g_ptr_array_add(remarks, g_strdup_printf(ngettext("The column %s is left out.",
                                                      "The columns %s are left out.", count),
                                             names->str));
}

static void
add_remarks(const Reader *self, const char *encoding)
{
  GPtrArray *remarks = self->result->remarks;
  if (self->undiallable > MAX_NAMED)
    g_ptr_array_add(remarks, g_strdup_printf(ngettext("In all, %u phone number cannot be dialled.",
                                                      "In all, %u phone numbers cannot be dialled.",
                                                      self->undiallable),
                                             self->undiallable));
  if (!g_str_has_prefix(encoding, "UTF-"))
    g_ptr_array_add(remarks, g_strdup_printf(_("The file was read as %s. If accented letters look "
                                               "wrong, save it as UTF-8."),
                                             encoding));
  if (self->header->rows_above > 0)
    g_ptr_array_add(remarks, g_strdup_printf(_("The headings are in row %u. What is above them is "
                                               "left out."),
                                             self->header->below.row));
  remark_on_columns(self->header, remarks);
  if (self->factory_passwords > 0)
    g_ptr_array_add(
        remarks,
        g_strdup_printf(ngettext("%u site has no password, and gets the factory password “user”.",
                                 "%u sites have no password, and get the factory password “user”.",
                                 self->factory_passwords),
                        self->factory_passwords));
}

static gboolean
begins_with(GBytes *contents, const char *signature)
{
  gsize length = 0;
  const char *data = g_bytes_get_data(contents, &length);
  return length >= strlen(signature) && memcmp(data, signature, strlen(signature)) == 0;
}

static gboolean
check_is_text(GBytes *contents, const char *name, GError **error)
{
  if (g_bytes_get_size(contents) > WS_MAX_IMPORT_BYTES)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s is over the 8 MiB that can be imported. Split it into smaller files."), name);
  else if (begins_with(contents, "PK\x03\x04") || begins_with(contents, "\xD0\xCF\x11\xE0"))
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s looks like a workbook (.xlsx, .xls or .ods), not a CSV file. Open it in the "
                  "spreadsheet program and save it as CSV."),
                name);
  else if (begins_with(contents, "%PDF-") || ws_looks_binary(contents))
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s is a binary file, or has control characters in it. Put the sites in a "
                  "spreadsheet and save it as CSV."),
                name);
  else
    return TRUE;
  return FALSE;
}

WsImport *
ws_import_parse(GBytes *contents, const char *name, const WsSiteList *list, GError **error)
{
  if (!check_is_text(contents, name, error))
    return NULL;
  const char *encoding = NULL;
  g_autofree char *text = ws_decode_text(contents, name, &encoding, error);
  g_autoptr(WsImportHeader) header = text != NULL ? ws_import_header_find(text, name, error) : NULL;
  if (header == NULL)
    return NULL;

  g_autoptr(WsImport) result = import_new();
  g_auto(Reader) reader = {
    .result = result,
    .header = header,
    .rows_by_name = index_names(list),
    .ruined = g_regex_new("^(" RUINED ")$", G_REGEX_CASELESS, 0, NULL),
    .ruined_phone = g_regex_new("^(" RUINED_PHONE ")$", G_REGEX_CASELESS, 0, NULL),
    .no_sites = ws_site_list_new(),
  };
  if (!take_rows(&reader, name, WS_MAX_SITES - MIN(list->sites->len, WS_MAX_SITES), error))
    return NULL;
  add_remarks(&reader, encoding);
  return g_steal_pointer(&result);
}

WsImport *
ws_import_load(const char *path, const WsSiteList *list, GError **error)
{
  g_autoptr(GBytes) contents = ws_file_read(path, WS_MAX_IMPORT_BYTES, error);
  g_autofree char *name = ws_file_display_name(path);
  return contents != NULL ? ws_import_parse(contents, name, list, error) : NULL;
}

static gboolean
check_fits(const WsImport *self, const WsSiteList *list, GError **error)
{
  const WsPlace nowhere = { 0 };
  if (list->sites->len + self->sites->len > WS_MAX_SITES)
    return ws_rules_fail_too_many_sites(&nowhere, error);

  g_autoptr(GHashTable) names = index_names(list);
  for (guint i = 0; i < self->sites->len; i++) {
    const WsSite *site = self->sites->pdata[i];
    g_autofree char *key = g_ascii_strdown(site->name, -1);
    if (g_hash_table_contains(names, key))
      return ws_rules_fail_name_taken(site, &nowhere, error);
  }
  return TRUE;
}

gboolean
ws_import_apply(const WsImport *self, WsSiteList *list, GError **error)
{
  guint bad = self->problems->len;
  if (bad > 0) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                ngettext("Nothing was imported, because of %u row. Correct it and import again.",
                         "Nothing was imported, because of %u rows. Correct them and import again.",
                         bad),
                bad);
    return FALSE;
  }
  if (!check_fits(self, list, error))
    return FALSE;
  for (guint i = 0; i < self->sites->len; i++)
    g_ptr_array_add(list->sites, ws_site_copy(self->sites->pdata[i]));
  return TRUE;
}
