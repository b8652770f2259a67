#include "line/hayes.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "model/text.h"

enum {
  /* Every modem holds 40 characters after the AT, and most hold 60 or more. */
  LONGEST_DIAL_STRING = 38,
  LONGEST_INIT = 80,
  LOCAL_NUMBER_DIGITS = 7,
};

static WsHayesResult
parse_number(guint64 code)
{
  enum {
    DELAYED = 24,
    BLACKLISTED = 32
  };
  static const WsHayesResult results[] = {
    WS_HAYES_OK,      WS_HAYES_CONNECT,     WS_HAYES_RING, WS_HAYES_NO_CARRIER, WS_HAYES_ERROR,
    WS_HAYES_CONNECT, WS_HAYES_NO_DIALTONE, WS_HAYES_BUSY, WS_HAYES_NO_ANSWER,
  };
  if (code < G_N_ELEMENTS(results))
    return results[code];
  /* Makers differ on the rest, but nearly all of them name the speed of a connection. */
  return code == DELAYED || code == BLACKLISTED ? WS_HAYES_BARRED : WS_HAYES_CONNECT;
}

WsHayesResult
ws_hayes_parse(const char *line)
{
  static const struct {
    const char *word;
    WsHayesResult result;
  } words[] = {
    { "OK", WS_HAYES_OK },
    { "ERROR", WS_HAYES_ERROR },
    { "RING", WS_HAYES_RING },
    { "NMBR", WS_HAYES_CALLER_ID },
    { "DDN_NMBR", WS_HAYES_CALLER_ID },
    { "CONNECT", WS_HAYES_CONNECT },
    { "NO CARRIER", WS_HAYES_NO_CARRIER },
    { "NO DIALTONE", WS_HAYES_NO_DIALTONE },
    { "NO DIAL TONE", WS_HAYES_NO_DIALTONE },
    { "BUSY", WS_HAYES_BUSY },
    { "NO ANSWER", WS_HAYES_NO_ANSWER },
    { "VOICE", WS_HAYES_VOICE },
    { "DELAYED", WS_HAYES_BARRED },
    { "BLACKLISTED", WS_HAYES_BARRED },
  };

  guint64 code = 0;
  if (g_ascii_string_to_unsigned(line, 10, 0, 999, &code, NULL))
    return parse_number(code);
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
    gsize length = strlen(words[i].word);
    if (g_ascii_strncasecmp(line, words[i].word, length) == 0 && !g_ascii_isalpha(line[length]))
      return words[i].result;
  }
  return WS_HAYES_OTHER;
}

static char *
digits_of(const char *text)
{
  GString *digits = g_string_new(NULL);
  for (; *text != '\0'; text++) {
    if (g_ascii_isdigit(*text))
      g_string_append_c(digits, *text);
  }
  return g_string_free(digits, FALSE);
}

char *
ws_hayes_parse_caller(const char *line)
{
  g_autofree char *digits = digits_of(line);
  return *digits != '\0' ? g_steal_pointer(&digits) : NULL;
}

/* Spaces and dashes of every kind, and the unseen marks that come with a pasted number. */
static gboolean
is_punctuation(gunichar c)
{
  GUnicodeType type = g_unichar_type(c);
  return type == G_UNICODE_SPACE_SEPARATOR || type == G_UNICODE_DASH_PUNCTUATION ||
         type == G_UNICODE_FORMAT || (c < 0x80 && strchr("()./", (int) c) != NULL);
}

static char *
refuse_character(GError **error, const char *at)
{
  g_autofree char *character = g_utf8_substring(at, 0, 1);
  g_autofree char *shown = ws_text_printable(character);
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("A phone number cannot hold “%s”. Use digits, * and #, a comma to pause, as before "
                "an extension, and W to wait for a dial tone."),
              shown);
  return NULL;
}

char *
ws_hayes_dial_string(const char *phone, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid(phone, -1);
  g_autoptr(GString) dialled = g_string_new(NULL);
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
    if (g_ascii_isdigit(*at) || strchr("*#,Ww!@", *at) != NULL)
      g_string_append_c(dialled, g_ascii_toupper(*at));
    else if (!is_punctuation(g_utf8_get_char(at)) && !(*at == '+' && dialled->len == 0))
      return refuse_character(error, at);
  }

  if (strpbrk(dialled->str, "0123456789") == NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("There is no phone number. Enter one under Site Properties."));
  else if (dialled->len > LONGEST_DIAL_STRING)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The phone number is longer than the %d digits that a modem can dial."),
                LONGEST_DIAL_STRING);
  else
    return g_string_free(g_steal_pointer(&dialled), FALSE);
  return NULL;
}

gboolean
ws_hayes_check_init(const char *init, GError **error)
{
  gboolean plain = strlen(init) <= LONGEST_INIT;
  for (const char *at = init; *at != '\0'; at++)
    plain = plain && g_ascii_isprint(*at);
  if (plain && (*init == '\0' || g_ascii_strncasecmp(init, "AT", 2) == 0))
    return TRUE;
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("The init string must be one line that starts with AT and has at most %d plain "
                "characters, such as %s."),
              LONGEST_INIT, WS_DEFAULT_MODEM_INIT);
  return FALSE;
}

gboolean
ws_phone_matches_caller(const char *phone, const char *caller)
{
  g_autofree char *digits = digits_of(phone);
  gsize shorter = MIN(strlen(digits), strlen(caller));
  if (shorter < LOCAL_NUMBER_DIGITS)
    return shorter > 0 && g_str_equal(digits, caller);
  return g_str_has_suffix(digits, caller) || g_str_has_suffix(caller, digits);
}
