/* records.json. */
#include "../sites/lists.h"
#include "forward/settings.h"
#include "forward/topics.h"
#include "model/error.h"

#include <glib/gstdio.h>
#include <string.h>

#define FILE_WITH(keys) "{'format': 'watchstand-records', 'version': 1, " keys "}"
#define BROKER_WITH(keys) FILE_WITH("'broker': {'enabled': true, 'host': 'a', " keys "}")

/* With ' for ". */
static char *
write_file(const char *text)
{
  enter_folder();
  char *path = g_canonicalize_filename("records.json", NULL);
  g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
  g_assert_true(g_file_set_contents(path, json, -1, NULL));
  return path;
}

static char *
read_file(const char *path)
{
  char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static WsRecordSettings *
load(const char *path)
{
  g_autoptr(GError) error = NULL;
  WsRecordSettings *settings = ws_record_settings_load(path, &error);
  g_assert_no_error(error);
  return settings;
}

static void
test_defaults(void)
{
  enter_folder();
  g_autofree char *path = g_canonicalize_filename("watchstand/records.json", NULL);
  g_autoptr(WsRecordSettings) settings = load(path);
  g_assert_false(settings->program.enabled || settings->broker.enabled);
  g_assert_cmpuint(settings->retention.minute_days, ==, 35);
  g_assert_cmpuint(ws_broker_settings_get_port(&settings->broker), ==, 8883);
  settings->broker.tls = FALSE;
  g_assert_cmpuint(ws_broker_settings_get_port(&settings->broker), ==, 1883);

  GStatBuf status;
  g_assert_true(ws_record_settings_save(settings, path, NULL));
  g_assert_no_errno(g_stat(path, &status));
  g_assert_cmpuint(status.st_mode & 0777, ==, 0600);
}

static void
test_example_of_the_docs(void)
{
  g_autofree char *page =
      g_build_filename(g_getenv("WS_SOURCE_DIR"), "docs", "forwarding.md", NULL);
  g_autofree char *text = read_file(page);
  char *example = strstr(text, "```json\n") + strlen("```json\n");
  *strstr(example, "```") = '\0';
  g_autofree char *path = write_file(example);
  g_autoptr(WsRecordSettings) settings = load(path);
  g_assert_cmpuint(settings->retention.reading_days, ==, 7);
  g_assert_cmpstrv(settings->program.arguments, ((char *[]){ "duty@example.org", NULL }));
  g_assert_true(settings->broker.enabled && settings->broker.tls);
  g_assert_cmpstr(settings->broker.password, ==, "change me");
}

static void
test_unknown_keys_survive(void)
{
  g_autofree char *path = write_file(
      FILE_WITH("'top': 1, 'retention': {'first': [2]}, 'program': {'enabled': false, 'second': "
                "{}}, 'broker': {'enabled': false, 'third': null}"));
  g_autoptr(WsRecordSettings) loaded = load(path);
  g_autoptr(WsRecordSettings) copy = ws_record_settings_copy(loaded);
  copy->retention.hour_days = 0;
  g_assert_true(ws_record_settings_save(copy, path, NULL));

  g_autoptr(WsRecordSettings) again = load(path);
  g_assert_cmpuint(again->retention.hour_days, ==, 0);
  g_assert_nonnull(strstr(again->extra, "top"));
  g_assert_nonnull(strstr(again->retention_extra, "first"));
  g_assert_nonnull(strstr(again->program.extra, "second"));
  g_assert_nonnull(strstr(again->broker.extra, "third"));
}

static void
test_mistakes(void)
{
  static const char *const cases[][2] = {
    { "", "is empty" },
    { "{'format': 'watchstand-site-list', 'version': 1}", "key format:" },
    { "{'format': 'watchstand-records', 'version': 2, 'broker': 7}", "newer Watchstand" },
    { FILE_WITH("\n'broker': {'password': hunter2}"), "line 2" },
    { FILE_WITH("'retention': {'reading_days': 36}"), "key retention.minute_days:" },
    { FILE_WITH("'retention': {'reading_days': 0}"), "key retention.minute_days:" },
    { FILE_WITH("'retention': {'minute_days': 0}"), "key retention.hour_days:" },
    { FILE_WITH("'retention': {'run_days': 2}"), "key retention.run_days:" },
    { FILE_WITH("'retention': {'hour_days': -1}"), "key retention.hour_days:" },
    { FILE_WITH("'program': {'path': '/bin/true'}"), "key program.enabled:" },
    { FILE_WITH("'program': {'enabled': true, 'path': '~/mail'}"), "key program.path:" },
    { FILE_WITH("'program': {'enabled': false, 'arguments': 'a b'}"), "key program.arguments:" },
    { FILE_WITH("'program': {'enabled': false, 'arguments': ['a', 1]}"), "arguments[1]:" },
    { FILE_WITH("'program': {'enabled': false, 'timeout_seconds': 0}"), "timeout_seconds:" },
    { FILE_WITH("'broker': {'enabled': true}"), "key broker.host:" },
    { FILE_WITH("'broker': {'enabled': false, 'host': 'mqtt://me:hunter2@a'}"), "broker.host:" },
    { BROKER_WITH("'port': 65536"), "key broker.port:" },
    { BROKER_WITH("'ca_file': 'ca.pem'"), "key broker.ca_file:" },
    { BROKER_WITH("'password': 'hunter2'"), "key broker.user:" },
    { BROKER_WITH("'user': 'me', 'password': ['hunter2']"), "key broker.password:" },
    { BROKER_WITH("'prefix': 'a/#'"), "key broker.prefix:" },
    { BROKER_WITH("'prefix': '$SYS'"), "key broker.prefix:" },
    { BROKER_WITH("'prefix': 'a/'"), "key broker.prefix:" },
  };
  g_autoptr(WsRecordSettings) defaults = ws_record_settings_new();
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = write_file(cases[i][0]);
    g_autofree char *before = read_file(path);
    g_autoptr(GError) error = NULL;
    g_test_message("%s", cases[i][1]);
    g_assert_null(ws_record_settings_load(path, &error));
    g_assert_true(g_str_has_prefix(error->message, path));
    g_assert_nonnull(strstr(error->message, cases[i][1]));
    g_assert_null(strstr(error->message, "hunter2"));

    g_assert_false(ws_record_settings_save(defaults, path, NULL));
    g_autofree char *after = read_file(path);
    g_assert_cmpstr(after, ==, before);
  }
}

static void
test_changes_hold_no_secret(void)
{
  g_autofree char *path = write_file(BROKER_WITH(
      "'user': 'me', 'password': 'hunter2'}, 'program': {'enabled': false, 'arguments': ['key']"));
  g_autoptr(WsRecordSettings) before = ws_record_settings_new();
  g_autoptr(WsRecordSettings) after = load(path);
  g_autofree char *changes = ws_record_settings_list_changes(before, after);
  g_autofree char *none = ws_record_settings_list_changes(after, after);
  g_assert_cmpstr(changes, ==,
                  "program.arguments, broker.enabled: false → true, broker.host: \"\" → \"a\", "
                  "broker.user: \"\" → \"me\", broker.password");
  g_assert_cmpstr(none, ==, "");
}

static void
test_bytes_in_a_topic(void)
{
  g_autofree char *level = ws_topic_escape("a\xFF\xC3z\xED\xA0\x80\xC2\x85é");
  g_assert_cmpstr(level, ==, "a%FF%C3z%ED%A0%80%C2%85é");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/settings/defaults", test_defaults);
  g_test_add_func("/settings/example-of-the-docs", test_example_of_the_docs);
  g_test_add_func("/settings/unknown-keys-survive", test_unknown_keys_survive);
  g_test_add_func("/settings/mistakes", test_mistakes);
  g_test_add_func("/settings/changes-hold-no-secret", test_changes_hold_no_secret);
  g_test_add_func("/topics/bytes", test_bytes_in_a_topic);
  return g_test_run();
}
