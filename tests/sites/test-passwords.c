#include "lists.h"

#include "model/error.h"
#include "sites/passwords.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define SECOND G_TIME_SPAN_SECOND
#define NOON ((gint64) 1767614400 * SECOND)

/* Of the right form, but the hash of no password. */
#define TAIL "$c29tZXNhbHRzb21lc2FsdA$AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"
#define CHEAP_HASH "$argon2id$v=19$m=8,t=1,p=1" TAIL
#define FILE_HEAD "{`format`: `watchstand-passwords`, `version`: 1, `show_site_password`: false, "
#define WITH_MASTER(hash) FILE_HEAD "`master`: `" hash "`, `read_write`: ``, `read_only`: ``}"

enum {
  REFUSED = -1,
};

static WsPasswords places = { "config/watchstand/passwords", "etc/passwords",
                              .guess_file = "state/watchstand/guesses" };

static void
set_up(void)
{
  enter_folder();
  g_assert_no_errno(g_mkdir("etc", 0755));
  places.admin = geteuid();
}

static void
put(const char *path, const char *json)
{
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *text = g_strdelimit(g_strdup(json), "`", '"');
  g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static gboolean
change(const char *reader, const char *writer, const char *master, GError **error)
{
  const WsPasswordChange wanted = { { reader, writer, master } };
  return ws_passwords_change(&places, WS_ACCESS_MASTER, &wanted, error);
}

static int
level_at(const char *password, gint64 now)
{
  WsAccess access = WS_ACCESS_READ_ONLY;
  g_autoptr(GError) error = NULL;
  if (ws_passwords_log_on(&places, password, now, &access, &error))
    return (int) access;
  g_assert_error(error, WS_ERROR, WS_ERROR_PASSWORD);
  return REFUSED;
}

static int
level(const char *password)
{
  return level_at(password, NOON);
}

static void
assert_locked(const char *advice)
{
  WsPasswordStatus status;
  WsAccess access = WS_ACCESS_READ_ONLY;
  g_autoptr(GError) error = NULL;
  g_assert_false(ws_passwords_get_status(&places, &status, &error));
  g_assert_error(error, WS_ERROR, WS_ERROR_ACCESS);
  assert_contains(error->message, advice);
  g_assert_true(status.is_set[WS_ACCESS_MASTER] && status.is_set[WS_ACCESS_READ_ONLY]);
  g_assert_false(ws_passwords_log_on(&places, "", NOON, &access, NULL));
  g_assert_false(ws_passwords_log_on(&places, "boss", NOON, &access, NULL));
  g_assert_false(change("", "", "", NULL));
}

static void
test_levels(void)
{
  set_up();
  g_assert_cmpint(level(""), ==, WS_ACCESS_MASTER);
  g_assert_cmpint(level("anything"), ==, WS_ACCESS_MASTER);

  g_assert_true(change(NULL, "work", "boss", NULL));
  g_assert_cmpint(level(""), ==, WS_ACCESS_READ_ONLY);
  g_assert_cmpint(level("Boss"), ==, REFUSED);
  g_assert_true(change("look", NULL, NULL, NULL));
  g_assert_cmpint(level(""), ==, REFUSED);
  g_assert_cmpint(level("look"), ==, WS_ACCESS_READ_ONLY);
  g_assert_cmpint(level("work"), ==, WS_ACCESS_READ_WRITE);
  g_assert_cmpint(level("boss"), ==, WS_ACCESS_MASTER);

  GStatBuf status;
  g_autofree char *text = NULL;
  g_assert_no_errno(g_stat(places.user_file, &status));
  g_assert_cmpuint(status.st_mode & 0777, ==, 0600);
  g_assert_true(g_file_get_contents(places.user_file, &text, NULL, NULL));
  assert_contains(text, "\"master\": \"$argon2id$v=19$m=65536,t=2,p=1$");
  g_assert_null(strstr(text, "\"boss\""));

  g_assert_true(change("", "", "", NULL));
  g_assert_cmpint(level(""), ==, WS_ACCESS_MASTER);
}

static void
test_rules(void)
{
  set_up();
  GError *error = NULL;
  change(NULL, "work", NULL, &error);
  assert_invalid(&error, "need a master password");
  change("same", NULL, "same", &error);
  assert_invalid(&error, "same password");
  change(NULL, NULL, "two\nlines", &error);
  assert_invalid(&error, "one line");
  change(NULL, NULL, "caf\xE9", &error);
  assert_invalid(&error, "UTF-8");
  g_autofree char *endless = g_strnfill(WS_MAX_PASSWORD_BYTES + 1, 'x');
  change(NULL, NULL, endless, &error);
  assert_invalid(&error, "256");
  g_assert_false(g_file_test(places.user_file, G_FILE_TEST_EXISTS));

  g_assert_true(change(NULL, "work", "boss", NULL));
  change("boss", NULL, NULL, &error);
  assert_invalid(&error, "same password");
  change(NULL, NULL, "work", &error);
  assert_invalid(&error, "same password");
  change(NULL, NULL, "", &error);
  assert_invalid(&error, "need a master password");

  const WsPasswordChange shown = { .show_site_password = TRUE };
  ws_passwords_change(&places, WS_ACCESS_READ_WRITE, &shown, &error);
  g_assert_error(error, WS_ERROR, WS_ERROR_ACCESS);
  g_clear_error(&error);
  WsPasswordStatus status;
  g_assert_true(ws_passwords_get_status(&places, &status, NULL) && !status.show_site_password);
  g_assert_true(ws_passwords_change(&places, WS_ACCESS_MASTER, &shown, NULL));
  g_assert_true(ws_passwords_get_status(&places, &status, NULL) && status.show_site_password);
  g_assert_cmpint(level("boss"), ==, WS_ACCESS_MASTER);
}

static void
test_unicode(void)
{
  set_up();
  g_assert_true(change(NULL, NULL, "caf\u00E9 \u1EAD \uFF11", NULL));
  g_assert_cmpint(level("cafe\u0301 a\u0302\u0323 1"), ==, WS_ACCESS_MASTER);
  g_assert_cmpint(level("cafe a 1"), ==, REFUSED);

  /* U+FDFA has the longest decomposition of all. */
  g_autoptr(GString) longest = g_string_new(NULL);
  while (longest->len + 3 <= WS_MAX_PASSWORD_BYTES)
    g_string_append(longest, "\uFDFA");
  g_assert_cmpint(level(longest->str), ==, REFUSED);
}

static void
test_waits(void)
{
  static const int seconds[] = { 0, 0, 2, 4, 8, 16, 32, 60, 60, 60, 60, 60 };
  set_up();
  put(places.user_file, WITH_MASTER(CHEAP_HASH));
  gint64 now = NOON;
  for (guint i = 0; i < G_N_ELEMENTS(seconds); i++) {
    g_assert_cmpint(level_at("guess", now), ==, REFUSED);
    g_assert_cmpint(ws_passwords_get_wait(&places, now), ==, seconds[i] * SECOND);
    g_assert_cmpint(level_at("", now), ==, WS_ACCESS_READ_ONLY);
    now += seconds[i] * SECOND;
  }

  now -= 365 * G_TIME_SPAN_DAY;
  g_assert_cmpint(ws_passwords_get_wait(&places, now), ==, 60 * SECOND);
  g_assert_cmpint(ws_passwords_get_wait(&places, now + 60 * SECOND), ==, 0);

  now += G_TIME_SPAN_HOUR;
  g_assert_cmpint(level_at("guess", now), ==, REFUSED);
  g_assert_cmpint(ws_passwords_get_wait(&places, now), ==, 0);
}

static void
test_only_master_clears_the_tally(void)
{
  set_up();
  g_assert_true(change("look", NULL, "boss", NULL));
  level("a");
  level("b");
  g_assert_cmpint(level("look"), ==, WS_ACCESS_READ_ONLY);
  level("c");
  g_assert_cmpint(level_at("boss", NOON + SECOND), ==, REFUSED);
  g_assert_cmpint(ws_passwords_get_wait(&places, NOON + SECOND), ==, SECOND);

  gint64 later = NOON + 2 * SECOND;
  g_assert_cmpint(level_at("boss", later), ==, WS_ACCESS_MASTER);
  level_at("d", later);
  g_assert_cmpint(ws_passwords_get_wait(&places, later), ==, 0);
}

static void
test_tally_without_a_file(void)
{
  set_up();
  g_assert_true(change(NULL, NULL, "boss", NULL));
  put("blocked", "");
  const char *usual = places.guess_file;
  places.guess_file = "blocked/guesses";
  for (guint i = 0; i < 3; i++)
    level("guess");
  g_assert_cmpint(ws_passwords_get_wait(&places, NOON), ==, 2 * SECOND);
  g_assert_cmpint(level_at("boss", NOON + 2 * SECOND), ==, WS_ACCESS_MASTER);

  places.guess_file = usual;
  put(usual, "9999999999999999999999 99999999999999999999999999");
  g_assert_cmpint(ws_passwords_get_wait(&places, NOON), <=, 60 * SECOND);
  g_assert_cmpint(level_at("boss", NOON + 60 * SECOND), ==, WS_ACCESS_MASTER);
}

static void
test_damage_locks(void)
{
  static const char *const damaged[] = {
    "",
    "{}",
    "\x01\x02",
    FILE_HEAD "`master`: `$argon2id$v=19",
    FILE_HEAD "`mastor`: `" CHEAP_HASH "`, `read_write`: ``, `read_only`: ``}",
    FILE_HEAD "`master`: ``, `read_write`: `" CHEAP_HASH "`, `read_only`: ``}",
    FILE_HEAD "`master`: `" CHEAP_HASH "`, `master`: ``, `read_write`: ``, `read_only`: ``}",
    FILE_HEAD "`master`: null, `read_write`: ``, `read_only`: ``}",
    WITH_MASTER("boss"),
    WITH_MASTER("$argon2i$v=19$m=8,t=1,p=1" TAIL),
    WITH_MASTER("$argon2id$v=19$m=4000000000,t=1,p=1" TAIL),
    WITH_MASTER("$argon2id$v=19$m=8,t=4000000000,p=1" TAIL),
    WITH_MASTER("$argon2id$v=19$m=65536,t=1,p=255" TAIL),
  };
  set_up();
  for (guint i = 0; i < G_N_ELEMENTS(damaged); i++) {
    put(places.user_file, damaged[i]);
    assert_locked("damaged. Restore it from a backup, or delete it");
  }
  put(places.user_file, "{`format`: `watchstand-passwords`, `version`: 2}");
  assert_locked("newer");

  g_assert_no_errno(g_unlink(places.user_file));
  g_assert_no_errno(symlink("nowhere", places.user_file));
  assert_locked("cannot be read");
  g_assert_no_errno(g_unlink(places.user_file));
  g_assert_cmpint(level(""), ==, WS_ACCESS_MASTER);
}

static void
test_administrator(void)
{
  set_up();
  const WsPasswordChange none = { 0 };
  const WsPasswordChange admin = { { NULL, NULL, "boss" } };
  GError *error = NULL;
  ws_passwords_write_admin_file(places.admin_file, &none, &error);
  assert_invalid(&error, "needs a master");
  g_assert_true(change(NULL, NULL, "mine", NULL));
  g_assert_true(ws_passwords_write_admin_file(places.admin_file, &admin, NULL));
  ws_passwords_write_admin_file(places.admin_file, &admin, &error);
  assert_invalid(&error, "exists");

  WsPasswordStatus status;
  g_assert_true(ws_passwords_get_status(&places, &status, NULL) && status.managed);
  g_assert_cmpint(level("mine"), ==, REFUSED);
  change("", "", "", &error);
  g_assert_error(error, WS_ERROR, WS_ERROR_ACCESS);
  g_clear_error(&error);
  put(places.user_file, "damaged");
  g_assert_cmpint(level("boss"), ==, WS_ACCESS_MASTER);
}

static void
test_untrusted_administrator(void)
{
  set_up();
  put(places.admin_file, WITH_MASTER(CHEAP_HASH));
  g_assert_no_errno(g_chmod(places.admin_file, 0644));
  g_assert_cmpint(level(""), ==, WS_ACCESS_READ_ONLY);

  places.admin++;
  assert_locked("must belong to root");
  places.admin--;
  g_assert_no_errno(g_chmod("etc", 0757));
  assert_locked("must belong to root");
  g_assert_no_errno(g_chmod("etc", 0755));
  g_assert_no_errno(g_chmod(places.admin_file, 0664));
  assert_locked("must belong to root");

  put(places.admin_file, "");
  assert_locked("Ask the administrator");
  g_assert_no_errno(g_unlink(places.admin_file));
  g_assert_no_errno(g_mkdir(places.admin_file, 0755));
  assert_locked("cannot be read");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/passwords/levels", test_levels);
  g_test_add_func("/passwords/rules", test_rules);
  g_test_add_func("/passwords/unicode", test_unicode);
  g_test_add_func("/passwords/waits", test_waits);
  g_test_add_func("/passwords/only-master-clears-the-tally", test_only_master_clears_the_tally);
  g_test_add_func("/passwords/tally-without-a-file", test_tally_without_a_file);
  g_test_add_func("/passwords/damage-locks", test_damage_locks);
  g_test_add_func("/passwords/administrator", test_administrator);
  g_test_add_func("/passwords/untrusted-administrator", test_untrusted_administrator);
  return g_test_run();
}
