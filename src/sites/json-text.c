#include "sites/json-text.h"

#include "model/error.h"
#include "sites/decode.h"
#include "sites/place.h"
#include "sites/site-list.h"

#include <glib/gi18n.h>
#include <json_visit.h>
#include <string.h>

#define DIGITS "0123456789"
#define SPACES " \t\r\n"
#define PUNCTUATION "{}[]:,"

enum {
  /* json-c takes nearly a kilobyte for each object, so a file of "{}," could fill the memory. */
  MAX_OBJECTS = 20 * WS_MAX_SITES,
  MAX_TOKENS = 400 * WS_MAX_SITES,
  EXACT_DIGITS = 18, /* always fit in 64 bits */
  ESCAPE_LENGTH = 6, /* \uXXXX */
};

/* One pass over the tokens, before json-c's. The grammar is left to json-c. */
typedef struct {
  char *text; /* a copy, in which each integer that json-c would alter becomes 0 */
  char *at;
  guint tokens;
  guint objects;
  GPtrArray *open_objects; /* for each, the set of its keys so far */
  guint numbers;
  GHashTable *literals; /* the integers taken out, by their place among the numbers */
  char *flaw;           /* the first one */
  const char *flaw_at;
} Scan;

static void
scan_clear(Scan *scan)
{
  g_free(scan->text);
  g_ptr_array_unref(scan->open_objects);
  g_hash_table_unref(scan->literals);
  g_free(scan->flaw);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scan, scan_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_tokener, json_tokener_free)

static void
note_flaw(Scan *scan, const char *flaw)
{
  if (scan->flaw == NULL) {
    scan->flaw = g_strdup(flaw);
    scan->flaw_at = scan->at;
  }
}

/* The code of the \u escape at `at`, or -1. */
static int
escaped_code(const char *at)
{
  if (at[0] != '\\' || at[1] != 'u')
    return -1;
  int code = 0;
  for (int i = 2; i < ESCAPE_LENGTH; i++) {
    if (!g_ascii_isxdigit(at[i]))
      return -1;
    code = code * 16 + g_ascii_xdigit_value(at[i]);
  }
  return code;
}

static gboolean
is_surrogate(int code, int first)
{
  return code >= first && code < first + 0x400;
}

static void
scan_escape(Scan *scan)
{
  int code = escaped_code(scan->at);
  if (is_surrogate(code, 0xD800) && is_surrogate(escaped_code(scan->at + ESCAPE_LENGTH), 0xDC00))
    scan->at += ESCAPE_LENGTH;
  else if (code == 0)
    note_flaw(scan, _("Text cannot hold a NUL character. Remove the \\u0000."));
  else if (is_surrogate(code, 0xD800) || is_surrogate(code, 0xDC00))
    note_flaw(scan, _("A \\u escape here is only half of a character. Type the character again."));
  scan->at += scan->at[1] != '\0' ? 2 : 1;
}

static char *
unquote(const char *start, gsize length)
{
  if (memchr(start, '\\', length) == NULL)
    return g_strndup(start + 1, length - 2);
  g_autofree char *quoted = g_strndup(start, length);
  g_autoptr(json_object) string = json_tokener_parse(quoted);
  return g_strdup(string != NULL ? json_object_get_string(string) : quoted);
}

static void
note_key(Scan *scan, const char *start)
{
  GHashTable *keys = scan->open_objects->pdata[scan->open_objects->len - 1];
  char *key = unquote(start, scan->at - start);
  if (!g_hash_table_add(keys, key) && scan->flaw == NULL) {
    g_autofree char *shown = ws_text_excerpt(key);
    g_autofree char *flaw = g_strdup_printf(
        _("The key “%s” appears twice, and one of its values would be lost. Merge the two, or "
          "remove one."),
        shown);
    note_flaw(scan, flaw);
  }
}

static void
scan_string(Scan *scan)
{
  const char *start = scan->at++;
  while (*scan->at != '"') {
    if (*scan->at == '\0')
      return;
    if (*scan->at == '\n' || *scan->at == '\r')
      note_flaw(scan, _("The text on this line does not end. Add the missing quotation mark."));
    if (*scan->at == '\\')
      scan_escape(scan);
    else
      scan->at++;
  }
  scan->at++;
  if (scan->at[strspn(scan->at, SPACES)] == ':' && scan->open_objects->len > 0)
    note_key(scan, start);
}

/* NULL unless there is at least one. */
static const char *
skip_digits(const char *at)
{
  gsize count = strspn(at, DIGITS);
  return count > 0 ? at + count : NULL;
}

static gboolean
is_json_word(const char *word)
{
  if (g_strv_contains((const char *const[]){ "true", "false", "null", NULL }, word))
    return TRUE;
  const char *at = *word == '-' ? word + 1 : word;
  at = *at == '0' ? at + 1 : skip_digits(at);
  if (at != NULL && *at == '.')
    at = skip_digits(at + 1);
  if (at != NULL && (*at == 'e' || *at == 'E'))
    at = skip_digits(at[1] == '-' || at[1] == '+' ? at + 2 : at + 1);
  return at != NULL && *at == '\0';
}

static gboolean
is_fragile_integer(const char *number)
{
  gsize length = strspn(number, "-" DIGITS);
  return number[length] == '\0' && (length > EXACT_DIGITS || g_str_equal(number, "-0"));
}

static void
scan_word(Scan *scan)
{
  gsize length = strcspn(scan->at, SPACES PUNCTUATION "\"");
  g_autofree char *word = g_strndup(scan->at, length);
  if (!is_json_word(word)) {
    /* The word is not shown, because it may be a password. */
    note_flaw(scan, _("This is not valid JSON. Put text in straight double quotation marks, write "
                      "numbers without leading zeros, and remove any comment."));
  } else if (!g_ascii_isalpha(word[0])) {
    scan->numbers++;
    if (is_fragile_integer(word)) {
      g_hash_table_insert(scan->literals, GUINT_TO_POINTER(scan->numbers), g_steal_pointer(&word));
      memset(scan->at, ' ', length);
      scan->at[0] = '0';
    }
  }
  scan->at += length;
}

static void
scan_punctuation(Scan *scan)
{
  if (*scan->at == '{') {
    scan->objects++;
    g_ptr_array_add(scan->open_objects,
                    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL));
  } else if (*scan->at == '}' && scan->open_objects->len > 0) {
    g_ptr_array_remove_index(scan->open_objects, scan->open_objects->len - 1);
  } else if (*scan->at == ',') {
    char next = scan->at[1 + strspn(scan->at + 1, SPACES)];
    if (next == '}' || next == ']')
      note_flaw(scan, _("JSON allows no comma after the last item. Remove it."));
  }
  scan->at++;
}

/* FALSE if the text holds too much. */
static gboolean
scan_text(Scan *scan)
{
  for (scan->at = scan->text; *(scan->at += strspn(scan->at, SPACES)) != '\0';) {
    if (++scan->tokens > MAX_TOKENS || scan->objects > MAX_OBJECTS)
      return FALSE;
    if (*scan->at == '"')
      scan_string(scan);
    else if (strchr(PUNCTUATION, *scan->at) != NULL)
      scan_punctuation(scan);
    else
      scan_word(scan);
  }
  return TRUE;
}

/* json-c visits values in the order of the text. */
static int
restore_integer(json_object *value, int flags, json_object *parent, const char *key, size_t *index,
                void *data)
{
  Scan *scan = data;
  if (json_object_is_type(value, json_type_int) || json_object_is_type(value, json_type_double)) {
    const char *literal = g_hash_table_lookup(scan->literals, GUINT_TO_POINTER(++scan->numbers));
    if (literal != NULL) {
      json_object_set_int64(value, g_ascii_strtoll(literal, NULL, 10));
      json_object_set_serializer(value, json_object_userdata_to_json_string, strdup(literal),
                                 json_object_free_userdata);
    }
  }
  return JSON_C_VISIT_RETURN_CONTINUE;
}

static const char *
explain(enum json_tokener_error code)
{
  switch (code) {
  case json_tokener_success:
    return _("There is more text after the final closing brace. Remove it, or remove the brace "
             "that closes too early.");
  case json_tokener_continue:
  case json_tokener_error_parse_eof:
    return _("The file ends too early. Add the missing brackets, or restore it from a backup.");
  case json_tokener_error_depth:
    return _("Brackets are nested too deeply. Remove some levels.");
  case json_tokener_error_parse_string:
    return _("A backslash here begins no escape that JSON knows. Write a backslash as \\\\.");
  default:
    return _("This is not valid JSON. Look for a missing or extra comma, colon, bracket or "
             "quotation mark here or on the line before.");
  }
}

static json_object *
build(Scan *scan, const char *name, GError **error)
{
  g_autoptr(json_tokener) tokener = json_tokener_new();
  json_tokener_set_flags(tokener, JSON_TOKENER_STRICT | JSON_TOKENER_ALLOW_TRAILING_CHARS);
  g_autoptr(json_object) root =
      json_tokener_parse_ex(tokener, scan->text, (int) strlen(scan->text));
  const char *end = scan->text + json_tokener_get_parse_end(tokener);
  if (root != NULL && *end == '\0')
    return g_steal_pointer(&root);

  if (root == NULL && scan->flaw != NULL && scan->flaw_at <= end)
    ws_fail_at_line(error, name, ws_line_number(scan->text, scan->flaw_at), scan->flaw);
  else
    ws_fail_at_line(error, name, ws_line_number(scan->text, end),
                    explain(json_tokener_get_error(tokener)));
  return NULL;
}

json_object *
ws_json_parse(const char *text, const char *name, GError **flaw, GError **error)
{
  const char *start = text + strspn(text, SPACES);
  if (*start != '{') {
    ws_fail_at_line(
        error, name, ws_line_number(text, start),
        _("The file must be JSON that begins with “{”, and has no comments. Remove what "
          "comes before it, or check that this is the right file."));
    return NULL;
  }

  g_auto(Scan) scan = {
    .text = g_strchomp(g_strdup(text)),
    .open_objects = g_ptr_array_new_with_free_func((GDestroyNotify) g_hash_table_unref),
    .literals = g_hash_table_new_full(NULL, NULL, NULL, g_free),
  };
  if (!scan_text(&scan)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s holds too much for one site list, which has at most 10,000 sites. Split it "
                  "into smaller lists."),
                name);
    return NULL;
  }

  json_object *root = build(&scan, name, error);
  if (root != NULL && scan.flaw != NULL) {
    ws_fail_at_line(flaw, name, ws_line_number(scan.text, scan.flaw_at), scan.flaw);
  } else if (root != NULL && g_hash_table_size(scan.literals) > 0) {
    scan.numbers = 0;
    json_c_visit(root, 0, restore_integer, &scan);
  }
  return root;
}

const char *
ws_json_format_line(json_object *value)
{
  return json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE);
}

const char *
ws_json_format_indented(json_object *value)
{
  return json_object_to_json_string_ext(
      value, JSON_C_TO_STRING_NOSLASHESCAPE | JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED);
}
