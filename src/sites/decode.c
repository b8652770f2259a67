#include "sites/decode.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

enum {
  SAMPLE_UNITS = 256, /* how much of a file is looked at to tell what it is */
  DOS_END_OF_FILE = 0x1A,
};

typedef struct {
  const char *name; /* as iconv knows it */
  const char *mark;
  gsize mark_length;
  gsize unit_size;
  gboolean big_endian;
} Encoding;

/* UTF-32LE comes before UTF-16LE, whose mark begins its own. */
static const Encoding unicode[] = {
  { "UTF-8", WS_UTF8_MARK, 3, 1 },
  { "UTF-32LE", "\xFF\xFE\0\0", 4, 4 },
  { "UTF-32BE", "\0\0\xFE\xFF", 4, 4, TRUE },
  { "UTF-16LE", "\xFF\xFE", 2, 2 },
  { "UTF-16BE", "\xFE\xFF", 2, 2, TRUE },
};
static const Encoding *const utf8 = &unicode[0];
static const Encoding windows_1252 = { "Windows-1252", "", 0, 1 };

typedef struct {
  const char *data; /* after the mark */
  gsize length;
  const Encoding *encoding;
} Source;

static gsize
count_units(const Source *source)
{
  return source->length / source->encoding->unit_size;
}

static guint32
get_unit(const Source *source, gsize index)
{
  gsize size = source->encoding->unit_size;
  const guint8 *bytes = (const guint8 *) source->data + index * size;
  guint32 unit = 0;
  for (gsize i = 0; i < size; i++)
    unit = unit << 8 | bytes[source->encoding->big_endian ? i : size - 1 - i];
  return unit;
}

static gboolean
is_control(guint32 unit)
{
  return unit < ' ' && !g_ascii_isspace(unit);
}

static gboolean
begins_mostly_ascii(const Source *source)
{
  gsize sample = MIN(count_units(source), SAMPLE_UNITS);
  gsize ascii = 0;
  for (gsize i = 0; i < sample; i++) {
    guint32 unit = get_unit(source, i);
    if (unit < 0x80 && !is_control(unit))
      ascii++;
  }
  return ascii > sample / 2;
}

/* Windows-1252 hardly ever makes a multi-byte UTF-8 character by chance. Text that has one is
 * UTF-8, and any other odd byte in it is damage. */
static gboolean
is_legacy_text(const char *data, gsize length)
{
  gboolean has_high_bytes = FALSE;
  for (gsize i = 0; i < length; i++) {
    if ((guint8) data[i] < 0x80)
      continue;
    if (g_unichar_validate(g_utf8_get_char_validated(data + i, (gssize) (length - i))))
      return FALSE;
    has_high_bytes = TRUE;
  }
  return has_high_bytes;
}

static Source
detect(GBytes *contents)
{
  gsize length = g_bytes_get_size(contents);
  const char *data = length > 0 ? g_bytes_get_data(contents, NULL) : "";

  for (const Encoding *it = unicode; it < unicode + G_N_ELEMENTS(unicode); it++) {
    if (length >= it->mark_length && memcmp(data, it->mark, it->mark_length) == 0)
      return (Source){ data + it->mark_length, length - it->mark_length, it };
  }
  for (const Encoding *it = unicode; it < unicode + G_N_ELEMENTS(unicode); it++) {
    const Source unmarked = { data, length, it };
    if (it->unit_size > 1 && begins_mostly_ascii(&unmarked))
      return unmarked;
  }
  return (Source){ data, length, is_legacy_text(data, length) ? &windows_1252 : utf8 };
}

/* COPY on Windows ends a text file with Ctrl+Z. */
static Source
open_source(GBytes *contents)
{
  Source source = detect(contents);
  gsize units = count_units(&source);
  if (units > 0 && get_unit(&source, units - 1) == DOS_END_OF_FILE)
    source.length -= source.encoding->unit_size;
  return source;
}

/* The index of the first control character among `units`, or `units` if there is none. */
static gsize
find_control(const Source *source, gsize units)
{
  gsize i = 0;
  while (i < units && !is_control(get_unit(source, i)))
    i++;
  return i;
}

static guint
line_of_unit(const Source *source, gsize index)
{
  guint line = 1;
  for (gsize i = 0; i < index; i++) {
    if (get_unit(source, i) == '\n')
      line++;
  }
  return line;
}

/* On failure, `good_length` is the number of bytes before the damage. */
static char *
convert(const Source *source, gsize *good_length)
{
  if (source->encoding == utf8) {
    const char *end = NULL;
    gboolean valid = g_utf8_validate_len(source->data, source->length, &end);
    *good_length = end - source->data;
    return valid ? g_strndup(source->data, source->length) : NULL;
  }
  g_autofree char *text = g_convert(source->data, (gssize) source->length, "UTF-8",
                                    source->encoding->name, good_length, NULL, NULL);
  return *good_length == source->length ? g_steal_pointer(&text) : NULL;
}

char *
ws_decode_text(GBytes *contents, const char *name, const char **encoding, GError **error)
{
  const Source source = open_source(contents);
  gsize control = find_control(&source, count_units(&source));
  if (control < count_units(&source)) {
    ws_fail_at_line(error, name, line_of_unit(&source, control),
                    _("There is a NUL or another control character here, so the file may be "
                      "damaged. Remove the character, or restore the file from a backup."));
    return NULL;
  }

  gsize good_length = 0;
  char *text = convert(&source, &good_length);
  if (text == NULL)
    ws_fail_at_line(error, name, line_of_unit(&source, good_length / source.encoding->unit_size),
                    _("A character here is damaged, or is in another encoding than the rest. Type "
                      "it again and save the file as UTF-8."));
  else if (encoding != NULL)
    *encoding = source.encoding->name;
  return text;
}

gboolean
ws_looks_binary(GBytes *contents)
{
  const Source source = open_source(contents);
  gsize sample = MIN(count_units(&source), SAMPLE_UNITS);
  return find_control(&source, sample) < sample;
}

guint
ws_line_number(const char *text, const char *position)
{
  const Source source = { text, position - text, utf8 };
  return line_of_unit(&source, source.length);
}

gboolean
ws_fail_at_line(GError **error, const char *name, guint line, const char *problem)
{
  /* Translators: a file, a line in it, and a sentence that says what is wrong there. */
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID, _("%s, line %u: %s"), name, line, problem);
  return FALSE;
}
