#include "sim/scenario.h"

#include "sim/statement.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_LINE_BYTES 1000
#define MAX_AT_SECONDS (366.0 * 86400)
#define BYTE_ORDER_MARK 0xFEFF
#define DOS_END_OF_FILE 0x1A

/* Without a byte-order mark, the first character tells: it is ASCII in any scenario. */
static const char *
find_utf16(const char *bytes, gsize length)
{
  if (length < 2)
    return NULL;
  if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] != '\0' && bytes[1] == '\0'))
    return "UTF-16LE";
  if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (bytes[0] == '\0' && bytes[1] != '\0'))
    return "UTF-16BE";
  return NULL;
}

char *
ws_sim_scenario_decode(const char *bytes, gsize length, GError **error)
{
  const char *utf16 = find_utf16(bytes, length);
  g_autofree char *text =
      utf16 != NULL ? g_convert(bytes, (gssize) length, "UTF-8", utf16, NULL, &length, NULL)
                    : g_strndup(length > 0 ? bytes : "", length);
  if (text == NULL || strlen(text) != length) {
    ws_sim_refuse(error, _("This is not a text file. Save the scenario as plain text in UTF-8."));
    return NULL;
  }
  return g_steal_pointer(&text);
}

static gboolean
is_blank(const char *at)
{
  gunichar c = g_utf8_get_char_validated(at, -1);
  return c == BYTE_ORDER_MARK || c == DOS_END_OF_FILE ||
         (g_unichar_validate(c) && g_unichar_isspace(c));
}

/* Word processors curl quotation marks. */
static gboolean
is_quote(const char *at)
{
  return *at == '"' || g_str_has_prefix(at, "“") || g_str_has_prefix(at, "”");
}

static const char *
skip_blanks(const char *at)
{
  while (*at != '\0' && is_blank(at))
    at = g_utf8_next_char(at);
  return at;
}

/* Only words are checked, so that a comment may be in any code page. */
static gboolean
check_word(const char *word, GError **error)
{
  if (!g_utf8_validate(word, -1, NULL))
    return ws_sim_refuse(error, _("This is not UTF-8. Save the scenario as plain text in UTF-8."));
  for (const char *at = word; *at != '\0'; at = g_utf8_next_char(at))
    if (g_unichar_iscntrl(g_utf8_get_char(at)))
      return ws_sim_refuse(error, _("There is a control character in a word. Remove it."));
  return TRUE;
}

/* Returns what follows the word. */
static const char *
take_word(const char *at, GStrvBuilder *words, GError **error)
{
  gboolean quoted = is_quote(at);
  const char *start = quoted ? g_utf8_next_char(at) : at;
  const char *end = start;
  while (*end != '\0' && !(quoted ? is_quote(end) : is_blank(end)))
    end++;
  if (quoted && *end == '\0') {
    ws_sim_refuse(error, _("A quotation mark is not closed. Add one after the text."));
    return NULL;
  }
  g_autofree char *word = g_strndup(start, end - start);
  if (!check_word(word, error))
    return NULL;
  g_strv_builder_add(words, word);
  return quoted ? g_utf8_next_char(end) : end;
}

static GStrv
split_words(const char *line, GError **error)
{
  g_autoptr(GStrvBuilder) words = g_strv_builder_new();
  for (const char *at = skip_blanks(line); *at != '\0' && *at != '#'; at = skip_blanks(at)) {
    at = take_word(at, words, error);
    if (at == NULL)
      return NULL;
    if (at - line > MAX_LINE_BYTES) {
      ws_sim_refuse(error, _("The statement is too long. Put one statement on each line."));
      return NULL;
    }
  }
  return g_strv_builder_end(words);
}

/* Steps over a leading "copy K". Leaves NULL in `words` if they are for another copy. */
static gboolean
take_copy(const WsSimWorld *world, char ***words, GError **error)
{
  double copy = 0;
  if (g_ascii_strcasecmp(**words, "copy") != 0)
    return TRUE;
  if (g_strv_length(*words) < 3)
    return ws_sim_refuse(error, _("“%s” is written like this: %s"), "copy", "copy K STATEMENT");
  if (world->copies == 0)
    return ws_sim_refuse(error, _("There are no copies. Start the simulator with --copies."));
  if (!ws_sim_parse_whole_number((*words)[1], 1, world->copies, &copy, error))
    return FALSE;
  *words = (guint) copy == world->copy ? *words + 2 : NULL;
  return TRUE;
}

static gboolean
run_later(WsSimWorld *world, char **words, GError **error)
{
  double seconds = 0;
  if (g_strv_length(words) < 3)
    return ws_sim_refuse(error, _("“%s” is written like this: %s"), "at", "at SECONDS STATEMENT");
  if (!ws_sim_parse_number(words[1], 0, MAX_AT_SECONDS, &seconds, error))
    return FALSE;
  char **rest = &words[2];
  if (!take_copy(world, &rest, error))
    return FALSE;
  if (rest == NULL)
    return TRUE;
  g_autoptr(WsSimStatement) statement = ws_sim_statement_parse(world, rest, error);
  if (statement == NULL)
    return FALSE;
  if ((statement->form->flags & WS_SIM_FORM_UNTIMED) != 0)
    return ws_sim_refuse(error, _("“%s” cannot wait for a time. Leave out “at”."), rest[0]);
  ws_sim_world_schedule(world, g_steal_pointer(&statement), (GTimeSpan) (seconds * WS_SEC));
  return TRUE;
}

gboolean
ws_sim_scenario_run_line(WsSimWorld *world, const char *line, GError **error)
{
  g_auto(GStrv) all = split_words(line, error);
  if (all == NULL)
    return FALSE;
  if (all[0] == NULL)
    return TRUE;
  char **words = all;
  if (!take_copy(world, &words, error))
    return FALSE;
  if (words == NULL)
    return TRUE;
  if (g_ascii_strcasecmp(words[0], "at") == 0)
    return run_later(world, words, error);

  g_autoptr(WsSimStatement) statement = ws_sim_statement_parse(world, words, error);
  if (statement == NULL)
    return FALSE;
  statement->form->apply(statement);
  return TRUE;
}

gboolean
ws_sim_scenario_run(WsSimWorld *world, const char *text, GError **error)
{
  for (guint number = 1; *text != '\0'; number++) {
    gsize length = strcspn(text, "\r\n");
    g_autofree char *line = g_strndup(text, length);
    if (!ws_sim_scenario_run_line(world, line, error)) {
      g_prefix_error(error, _("Line %u: "), number);
      return FALSE;
    }
    text += length;
    text += *text == '\r';
    text += *text == '\n';
  }
  return world->site != NULL ||
         ws_sim_refuse(error, _("The scenario has no site. Begin it with “site NAME” or “demo”."));
}
