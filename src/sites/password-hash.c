#include "sites/password-hash.h"

#include "model/error.h"
#include "sites/passwords.h"

#include <glib/gi18n.h>
#include <sodium.h>
#include <string.h>

enum {
  MAX_KIBIBYTES = 256 * 1024,
  MAX_PASSES = 8,
  MAX_CHARACTERS = WS_MAX_PASSWORD_BYTES * G_UNICHAR_MAX_DECOMPOSITION_LENGTH,
  MAX_UTF8_LENGTH = 4,
};

/* A password in Unicode's form NFKD. g_utf8_normalize() would leave copies of it on the heap. */
typedef struct {
  gunichar characters[MAX_CHARACTERS];
  char text[MAX_CHARACTERS * MAX_UTF8_LENGTH];
  gsize length;
} Normal;

static void
normal_wipe(Normal *self)
{
  sodium_memzero(self, sizeof *self);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Normal, normal_wipe)

static gboolean
normalize(Normal *self, const char *password)
{
  if (strlen(password) > WS_MAX_PASSWORD_BYTES || !g_utf8_validate(password, -1, NULL))
    return FALSE;

  gsize count = 0;
  for (const char *at = password; *at != '\0'; at = g_utf8_next_char(at)) {
    if (g_unichar_iscntrl(g_utf8_get_char(at)))
      return FALSE;
    count += g_unichar_fully_decompose(g_utf8_get_char(at), TRUE, self->characters + count,
                                       MAX_CHARACTERS - count);
  }
  if (count > 0)
    g_unicode_canonical_ordering(self->characters, count);
  for (gsize i = 0; i < count; i++)
    self->length += g_unichar_to_utf8(self->characters[i], self->text + self->length);
  return TRUE;
}

char *
ws_password_hash(const char *password, GError **error)
{
  g_auto(Normal) normal = { 0 };
  if (!normalize(&normal, password)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("A password must be one line of UTF-8 text, without tabs and at most %d bytes "
                  "long. Choose another."),
                WS_MAX_PASSWORD_BYTES);
    return NULL;
  }

  char hash[crypto_pwhash_argon2id_STRBYTES];
  if (sodium_init() < 0 ||
      crypto_pwhash_argon2id_str(hash, normal.text, normal.length,
                                 crypto_pwhash_argon2id_OPSLIMIT_INTERACTIVE,
                                 crypto_pwhash_argon2id_MEMLIMIT_INTERACTIVE) != 0) {
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("There is not enough memory to store a password. Close other programs and try "
                  "again."));
    return NULL;
  }
  return g_strdup(hash);
}

static gboolean
is_within(const GMatchInfo *match, int group, guint64 min, guint64 max)
{
  g_autofree char *digits = g_match_info_fetch(match, group);
  return g_ascii_string_to_unsigned(digits, 10, min, max, NULL, NULL);
}

gboolean
ws_password_hash_is_sound(const char *hash)
{
  /* A salt of 16 bytes and a digest of 32, in Base64. */
  g_autoptr(GRegex) form = g_regex_new("^\\$argon2id\\$v=19\\$m=([1-9][0-9]*),t=([1-9]),p=1"
                                       "\\$[A-Za-z0-9+/]{22}\\$[A-Za-z0-9+/]{43}$",
                                       G_REGEX_DOLLAR_ENDONLY | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  return g_regex_match(form, hash, 0, &match) &&
         is_within(match, 1, crypto_pwhash_argon2id_MEMLIMIT_MIN / 1024, MAX_KIBIBYTES) &&
         is_within(match, 2, 1, MAX_PASSES);
}

gboolean
ws_password_matches(const char *password, const char *hash)
{
  char padded[crypto_pwhash_argon2id_STRBYTES] = "";
  g_strlcpy(padded, hash, sizeof padded);
  g_auto(Normal) normal = { 0 };
  return normalize(&normal, password) && sodium_init() >= 0 &&
         crypto_pwhash_argon2id_str_verify(padded, normal.text, normal.length) == 0;
}
