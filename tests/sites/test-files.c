#include "lists.h"

#include "model/error.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define OLD_TEXT "the old file"

enum {
  SMALL_DISK = 4096,
};

static void
write_file(const char *path, const char *text)
{
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static char *
read_file(const char *path)
{
  char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static void
assert_holds(const char *path, const char *expected)
{
  g_autofree char *text = read_file(path);
  g_assert_cmpstr(text, ==, expected);
}

static guint
count_files(void)
{
  g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
  guint count = 0;
  while (g_dir_read_name(folder) != NULL)
    count++;
  return count;
}

static WsSiteList *
load(const char *path)
{
  g_autoptr(GError) error = NULL;
  WsSiteList *list = ws_site_list_load(path, &error);
  g_assert_no_error(error);
  return list;
}

static void
save(const WsSiteList *list, const char *path)
{
  g_autoptr(GError) error = NULL;
  ws_site_list_save(list, path, &error);
  g_assert_no_error(error);
}

static void
append_connection(GString *text, const WsConnection *connection)
{
  if (connection == NULL)
    return;
  g_autofree char *described = ws_connection_describe(connection);
  g_string_append_printf(text, "<%s method=%u protocol=%u rts=%u bypass=%d timeout=%u>", described,
                         connection->method, connection->protocol, connection->settings.rts,
                         connection->bypass, connection->timeout_ms);
}

static char *
describe(const WsSiteList *list)
{
  GString *text = g_string_new(list->auto_answer.enabled ? "answers " : "");
  append_connection(text, list->connection);
  for (guint i = 0; i < list->sites->len; i++) {
    const WsSite *site = list->sites->pdata[i];
    g_string_append_printf(text, "\n%s|%s|%s|%s|%s|%u", site->name, site->password,
                           site->description, site->phone, site->family, site->cim_id);
    append_connection(text, site->connection);
    for (guint j = 0; j < site->controllers->len; j++) {
      const WsController *it = site->controllers->pdata[j];
      g_string_append_printf(text, "(%u %s|%s|%s)", it->address, it->type, it->description,
                             it->map);
    }
  }
  return g_string_free(text, FALSE);
}

/* version-1.ths uses every key of the first release. Never edit it: add a file beside it. */
static void
assert_modem_keys(const WsSiteList *list)
{
  const WsConnection *modem = ws_site_list_find(list, "Pump")->connection;
  g_assert_cmpstr(modem->init, ==, "AT&F&C1&D2");
  g_assert_cmpint(modem->dialing, ==, WS_DIAL_PULSE);
  g_assert_cmpuint(modem->redials, ==, 5);
  g_assert_cmpuint(modem->idle_seconds, ==, 600);
  g_assert_cmpuint(list->auto_answer.rings, ==, 2);
  g_assert_cmpstr(list->auto_answer.log_file, ==, "/var/log/callouts.log");
  g_assert_cmpuint(list->auto_answer.hold_seconds, ==, 45);
  g_assert_true(list->auto_answer.try_passwords);
}

static void
test_version_1(void)
{
  static const char expected[] =
      "answers </dev/serial/by-id/usb-FTDI_RS485-if00-port0, 14400 7E2 RS-485 "
      "method=0 protocol=0 rts=1 bypass=0 timeout=1500>\n"
      "EastWing|s3cret|Hôpital “Est”|055-0100|thomson|0"
      "(1 mec20|Generator 1|)(255 tsc800|Transfer switch|)\n"
      "Pump|||9,555-0142|thomson|1</dev/ttyS1, 4800 8N1 RS-232 method=1 protocol=0 rts=0 bypass=1 "
      "timeout=0>\n"
      "The harbour's new power house||||comap|1"
      "<gateway.example:5020 method=2 protocol=1 rts=0 bypass=0 timeout=0>"
      "(1 igs-nt||maps/genset.txt)(2 im-nt||)\n"
      "Feeder||||easergy|1(1 t200p||)(2 t200i||)(3 t200s||)(4 flair200c||)(5 r200||)(6 ats100||)\n"
      "Belt 1||||microtech|1</dev/ttyS2, 9600 8O1 RS-232 method=0 protocol=2 rts=0 bypass=0 "
      "timeout=0>(1 microtech3107||)\n"
      "Belt 2||||microtech|1</dev/ttyS3, 9600 8M1 RS-422 method=0 protocol=3 rts=0 bypass=0 "
      "timeout=0>\n"
      "Belt 3||||microtech|1</dev/ttyS4, 9600 8S1 RS-232 method=0 protocol=4 rts=0 bypass=0 "
      "timeout=0>";
  enter_folder();
  g_autofree char *path =
      g_build_filename(g_getenv("WS_SOURCE_DIR"), "tests/sites/version-1.ths", NULL);
  g_autoptr(WsSiteList) list = load(path);
  g_autofree char *loaded = describe(list);
  g_assert_cmpstr(loaded, ==, expected);
  assert_modem_keys(list);
  g_auto(GStrv) unknown = ws_site_list_get_unknown_keys(list);
  g_assert_null(unknown[0]);

  g_autoptr(WsSiteList) copy = ws_site_list_copy(list);
  save(copy, "a.ths");
  g_autoptr(WsSiteList) again = load("a.ths");
  g_autofree char *saved = describe(again);
  g_assert_cmpstr(saved, ==, expected);
  assert_modem_keys(again);
}

#define UNKNOWN "{\"a\":[1.10,-0,1e999,null,{\"\":-9223372036854775809}],\"b\":null}"

static void
test_unknown_keys(void)
{
  enter_folder();
  g_autoptr(WsSiteList) list =
      parse_list(HEAD "`top`: 123456789012345678901234567890, `auto_answer`: {`chime`: 3},"
                      "`connection`: {`port`: `p`, `tone`: 0.10000000000000000001},"
                      "`sites`: [{`name`: `A`, `note`: `é/\\n`, `cim_id`: 7,"
                      "`connection`: {`port`: `q`, `b`: false}, `controllers`: [{`address`: 1,"
                      "`a`: [1.10, -0, 1e999, null, {``: -9223372036854775809}],"
                      "`type`: `mec20`, `b`: null}]}]}",
                 NULL);
  g_autoptr(WsSiteList) copy = ws_site_list_copy(list);
  save(copy, "a.ths");

  g_autoptr(WsSiteList) again = load("a.ths");
  const WsSite *site = again->sites->pdata[0];
  g_assert_cmpstr(again->extra, ==, "{\"top\":123456789012345678901234567890}");
  g_assert_cmpstr(again->auto_answer.extra, ==, "{\"chime\":3}");
  g_assert_cmpstr(again->connection->extra, ==, "{\"tone\":0.10000000000000000001}");
  g_assert_cmpstr(site->extra, ==, "{\"note\":\"é/\\n\"}");
  g_assert_cmpuint(site->cim_id, ==, 7);
  g_assert_cmpstr(site->connection->extra, ==, "{\"b\":false}");
  g_assert_cmpstr(ws_controllers_find(site->controllers, 1)->extra, ==, UNKNOWN);

  static const char *const names[] = { "a", "b", "chime", "note", "tone", "top", NULL };
  g_auto(GStrv) unknown = ws_site_list_get_unknown_keys(again);
  g_assert_true(g_strv_equal((const char *const *) unknown, names));
}

static void
test_private(void)
{
  enter_folder();
  write_file("a.ths", OLD_TEXT);
  g_assert_no_errno(g_chmod("a.ths", 0644));
  g_autoptr(WsSiteList) list = ws_site_list_new();
  save(list, "a.ths");

  GStatBuf status;
  g_assert_no_errno(g_stat("a.ths", &status));
  g_assert_cmpuint(status.st_mode & 0777, ==, 0600);
  g_autofree char *text = read_file("a.ths");
  g_assert_true(g_str_has_prefix(text, "{\n  \"format\": \"watchstand-site-list\",\n"));
  g_assert_cmpuint(count_files(), ==, 1);
}

static void
test_symlink(void)
{
  enter_folder();
  g_assert_no_errno(g_mkdir("folder", 0700));
  g_assert_no_errno(symlink("real.ths", "folder/link.ths"));
  g_assert_no_errno(symlink("folder/link.ths", "a.ths"));

  /* The link dangles the first time. */
  for (guint count = 1; count <= 2; count++) {
    g_autoptr(WsSiteList) list = list_of_sites(count);
    save(list, "a.ths");
    g_autoptr(WsSiteList) real = load("folder/real.ths");
    g_assert_cmpuint(real->sites->len, ==, count);
    g_assert_true(g_file_test("a.ths", G_FILE_TEST_IS_SYMLINK));
  }
}

static void
assert_not_replaced(const WsSiteList *list, const char *old, const char *why)
{
  g_autoptr(GError) error = NULL;
  write_file("a.ths", old);
  g_assert_false(ws_site_list_save(list, "a.ths", &error));
  assert_invalid(&error, why);
  assert_holds("a.ths", old);
}

static void
test_refused_saves(void)
{
  enter_folder();
  g_autoptr(WsSiteList) list = list_of_sites(1);
  assert_not_replaced(list, "{\"format\": \"watchstand-site-list\", \"version\": 2}", "newer");
  assert_not_replaced(list, "\x01\x02\x04site", "THS 2000");

  list->connection->port[0] = '\xE9';
  assert_not_replaced(list, OLD_TEXT, "damaged");
  g_clear_pointer(&list->connection, ws_connection_free);
  assert_not_replaced(list, OLD_TEXT, "no connection");
}

static void
test_not_files(void)
{
  enter_folder();
  g_assert_no_errno(mkfifo("pipe", 0600));
  g_autoptr(WsSiteList) list = ws_site_list_new();
  g_autoptr(GError) error = NULL;

  static const char *const paths[] = { "pipe", ".", "/dev/zero" };
  for (guint i = 0; i < G_N_ELEMENTS(paths); i++) {
    g_assert_null(ws_site_list_load(paths[i], &error));
    assert_invalid(&error, "ordinary file");
  }
  g_assert_null(ws_site_list_load("absent.ths", &error));
  assert_invalid(&error, "absent.ths cannot be read: No such file");
  g_assert_false(ws_site_list_save(list, "pipe", &error));
  assert_invalid(&error, "another name");
  g_assert_false(ws_site_list_save(list, "absent/a.ths", &error));
  g_assert_error(error, WS_ERROR, WS_ERROR_FAILED);
}

static void
test_too_large(void)
{
  enter_folder();
  write_file("a.ths", "{");
  g_assert_no_errno(truncate("a.ths", 16 * 1024 * 1024 + 1));
  g_autoptr(GError) error = NULL;
  g_assert_null(ws_site_list_load("a.ths", &error));
  assert_invalid(&error, "16 MiB");
}

/* Saves over OLD_TEXT in a child process whose files cannot grow. Returns its wait status. */
static int
save_on_small_disk(void (*when_full)(int))
{
  enter_folder();
  write_file("a.ths", OLD_TEXT);
  g_autoptr(WsSiteList) list = list_of_sites(200);

  pid_t child = fork();
  g_assert_no_errno(child);
  if (child == 0) {
    const struct rlimit limit = { SMALL_DISK, SMALL_DISK };
    const struct sigaction action = { .sa_handler = when_full };
    setrlimit(RLIMIT_FSIZE, &limit);
    sigaction(SIGXFSZ, &action, NULL);
    GError *error = NULL;
    gboolean saved = ws_site_list_save(list, "a.ths", &error);
    _exit(!saved && strstr(error->message, "could not be saved: File too large") != NULL ? 0 : 1);
  }
  int status = 0;
  g_assert_no_errno(waitpid(child, &status, 0));
  return status;
}

static void
test_full_disk(void)
{
  g_assert_cmpint(save_on_small_disk(SIG_IGN), ==, 0);
  assert_holds("a.ths", OLD_TEXT);
  g_assert_cmpuint(count_files(), ==, 1);
}

static void
die(int number)
{
  kill(getpid(), SIGKILL);
}

static void
test_killed_half_way(void)
{
  int status = save_on_small_disk(die);
  g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
  assert_holds("a.ths", OLD_TEXT);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/files/version-1", test_version_1);
  g_test_add_func("/files/unknown-keys", test_unknown_keys);
  g_test_add_func("/files/private", test_private);
  g_test_add_func("/files/symlink", test_symlink);
  g_test_add_func("/files/refused-saves", test_refused_saves);
  g_test_add_func("/files/not-files", test_not_files);
  g_test_add_func("/files/too-large", test_too_large);
  g_test_add_func("/files/full-disk", test_full_disk);
  g_test_add_func("/files/killed-half-way", test_killed_half_way);
  return g_test_run();
}
