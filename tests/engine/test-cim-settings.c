/* Reading and changing a CIM's settings. Registers and factory values are the manual's. */
#include <glib/gstdio.h>

#include "devices/thomson/cim-settings.h"
#include "rig.h"

static const WsEvent *
order(Rig *rig, const char *site, const WsSettingsOrder *settings)
{
  ws_station_configure(rig->station, ++rig->last_id, site, settings);
  return rig_outcome(rig, rig->last_id);
}

static const WsEvent *
change(Rig *rig, const char *text, gboolean confirmed)
{
  g_autoptr(GVariant) values = g_variant_parse(G_VARIANT_TYPE_VARDICT, text, NULL, NULL, NULL);
  g_assert_nonnull(values);
  return order(rig, "EastWing", &(WsSettingsOrder){ values, .confirmed = confirmed });
}

static void
assert_setting(GVariant *settings, const char *name, const char *expected)
{
  g_autoptr(GVariant) value = g_variant_lookup_value(settings, name, NULL);
  g_autofree char *text = value != NULL ? g_variant_print(value, FALSE) : NULL;
  g_assert_cmpstr(text, ==, expected);
}

/* All but the login. */
static guint
count_writes(const Rig *rig)
{
  return rig_count(rig, "01 10") - 1;
}

static void
test_read(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  ws_station_set_trace(rig->station, TRUE);
  GVariant *settings = order(rig, "EastWing", &(WsSettingsOrder){ 0 })->settings;
  assert_setting(settings, "site.name", "'EastWing'");
  assert_setting(settings, "site.password", "'user'");
  assert_setting(settings, "version.device", "'CIM3'");
  assert_setting(settings, "port2.baud", "'9600'");
  assert_setting(settings, "port2.parity", "'none'");
  assert_setting(settings, "port2.signal", "'auto-detect'");
  assert_setting(settings, "port2.fixed-modbus", "false");
  assert_setting(settings, "port3.baud", "'4800'");
  assert_setting(settings, "port3.receive-timeout", "40");
  assert_setting(settings, "poll.lowest", "0");
  assert_setting(settings, "poll.highest", "255");
  assert_setting(settings, "cim.response-delay", "30");
  assert_setting(settings, "callout.3.attempts", "3");
  g_assert_cmpuint(count_writes(rig), ==, 0);

  for (guint i = 0; i < rig->events->len; i++) {
    const WsEvent *event = rig->events->pdata[i];
    g_assert_true(event->kind != WS_EVENT_TRACE || strstr(event->message, "75 73 65 72") == NULL);
  }
}

static void
test_only_changes_are_written(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  const WsEvent *event = change(rig,
                                "{'callout.3.number': <'555-1'>, 'poll.highest': <uint32 10>,"
                                " 'port2.baud': <'9600'>, 'port3.baud': <'1200'>}",
                                FALSE);
  g_assert_no_error(event->error);
  g_assert_null(event->updated);
  assert_setting(event->settings, "callout.3.number", "'555-1'");
  g_assert_cmpuint(rig_count(rig, "01 10 06 24 00 11 22 35 35 35 2D 31 00"), ==, 1);
  g_assert_cmpuint(rig_count(rig, "01 10 01 42 00 01 02 0A 00"), ==, 1);
  g_assert_cmpuint(count_writes(rig), ==, 2);
}

static void
test_ranges(void)
{
  static const char *const rows[] = {
    "{'cim.id': <uint32 248>}",
    "{'cim.id': <uint32 0>}",
    "{'cim.id': <'2'>}",
    "{'callout.1.attempts': <uint32 10>, 'callout.enabled': <true>}",
    "{'callout.1.number': <'555;ATZ'>}",
    "{'port2.baud': <'57600'>}",
    "{'site.name': <''>}",
    "{'site.name': <'seventeen letters'>}",
    "{'site.password': <'pässword'>}",
    "{'poll.lowest': <uint32 11>, 'poll.highest': <uint32 10>}",
  };
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++)
    assert_fails(change(rig, rows[i], TRUE)->error, WS_ERROR_INVALID);
  assert_fails(change(rig, "{'cim.response-delay': <uint32 3000>}", TRUE)->error, WS_ERROR_REFUSED);
  g_assert_cmpuint(count_writes(rig), ==, 0);
}

static void
test_warnings(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  assert_fails(change(rig, "{'port2.baud': <'1200'>}", FALSE)->error, WS_ERROR_UNCONFIRMED);
  assert_fails(change(rig, "{'port2.fixed-modbus': <true>}", FALSE)->error, WS_ERROR_UNCONFIRMED);
  assert_fails(order(rig, "EastWing", &(WsSettingsOrder){ .initialise = TRUE })->error,
               WS_ERROR_UNCONFIRMED);
  g_assert_cmpuint(count_writes(rig), ==, 0);

  assert_contains(change(rig, "{'port2.baud': <'1200'>}", TRUE)->message, "off and on");
  g_assert_cmpuint(rig_count(rig, "01 10 01 00 00 01 02 00 07"), ==, 1);
}

static void
test_new_identity(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  const WsEvent *event = change(
      rig, "{'site.name': <'North'>, 'site.password': <'secret'>, 'cim.id': <uint32 9>}", FALSE);
  g_assert_no_error(event->error);
  g_assert_cmpstr(event->site, ==, "EastWing");
  g_assert_cmpstr(event->updated->name, ==, "North");
  g_assert_cmpstr(event->updated->password, ==, "secret");
  g_assert_cmpuint(event->updated->cim_id, ==, 9);

  rig_run(rig, "power-cycle");
  rig_next_state(rig, WS_SITE_RECONNECTING);
  g_assert_cmpstr(rig_next_state(rig, WS_SITE_CONNECTED)->site, ==, "North");
}

static void
test_id_after_power_cycle(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "cim-id-change power-cycle\n");
  const WsEvent *event = change(rig, "{'cim.id': <uint32 9>}", FALSE);
  g_assert_no_error(event->error);
  assert_contains(event->message, "old ID");
  g_assert_cmpuint(event->updated->cim_id, ==, 9);
}

static gboolean
drop_writes(Rig *rig, const guint8 *bytes, gsize length)
{
  return bytes[1] != 0x10;
}

static void
test_write_that_is_lost(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig->filter = drop_writes;
  const WsEvent *event = change(rig, "{'site.password': <'secret'>}", FALSE);
  assert_fails(event->error, WS_ERROR_REFUSED);
  assert_contains(event->message, "Modbus password");
  g_assert_cmpstr(event->updated->password, ==, "user");
}

static gboolean
drop_after_password(Rig *rig, const guint8 *bytes, gsize length)
{
  return bytes[1] == 0x10 || rig_count(rig, "01 10 01 62") == 0;
}

static void
test_password_kept_without_read_back(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  rig->filter = drop_after_password;
  const WsEvent *event = change(rig, "{'site.password': <'secret'>}", FALSE);
  g_assert_cmpint(event->outcome, ==, WS_OUTCOME_UNKNOWN);
  g_assert_null(event->settings);
  g_assert_cmpstr(event->updated->password, ==, "secret");
}

static void
test_fixed_modbus(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  g_assert_no_error(change(rig, "{'port2.fixed-modbus': <true>}", TRUE)->error);
  ws_station_disconnect(rig->station, "EastWing");
  rig_next_state(rig, WS_SITE_IDLE);

  rig_run(rig, "password forgotten");
  rig_connect(rig, "EastWing");
  assert_contains(rig_next_state(rig, WS_SITE_CONNECTED)->message, "Fixed Modbus");
  const WsEvent *event = change(rig, "{'port2.fixed-modbus': <false>}", TRUE);
  g_assert_no_error(event->error);
  assert_setting(event->settings, "port2.fixed-modbus", "false");
  g_assert_cmpstr(event->updated->password, ==, "forgotten");
}

static void
test_initialise(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING "response-delay 80\n");
  const WsEvent *event =
      order(rig, "EastWing", &(WsSettingsOrder){ .initialise = TRUE, .confirmed = TRUE });
  g_assert_no_error(event->error);
  assert_setting(event->settings, "cim.response-delay", "30");
  g_assert_cmpstr(event->updated->name, ==, "site");
  g_assert_cmpuint(count_writes(rig), ==, 2);
}

static void
test_read_only(void)
{
  g_autoptr(Rig) rig = rig_new_watching(EAST_WING);
  ws_station_set_access(rig->station, WS_ACCESS_READ_ONLY);
  GVariant *settings = order(rig, "EastWing", &(WsSettingsOrder){ 0 })->settings;
  assert_setting(settings, "cim.id", "1");
  assert_setting(settings, "site.password", NULL);
  assert_setting(settings, "site.ths-password", NULL);
  assert_fails(change(rig, "{'cim.id': <uint32 2>}", TRUE)->error, WS_ERROR_ACCESS);
  assert_fails(
      order(rig, "EastWing", &(WsSettingsOrder){ .initialise = TRUE, .confirmed = TRUE })->error,
      WS_ERROR_ACCESS);
  g_assert_cmpuint(count_writes(rig), ==, 0);
}

static char *
scratch_path(void)
{
  char *path = NULL;
  g_assert_true(g_close(g_file_open_tmp("cim-XXXXXX.json", &path, NULL), NULL));
  return path;
}

static void
test_replacement(void)
{
  g_autofree char *path = scratch_path();
  g_autoptr(Rig) old = rig_new_watching(EAST_WING "response-delay 80\n");
  g_assert_true(ws_cim_settings_save(
      change(old, "{'callout.2.number': <'9,555-0199'>}", FALSE)->settings, path, NULL));

  g_autoptr(Rig) spare = rig_new("site site\n");
  rig_connect(spare, "site");
  rig_next_state(spare, WS_SITE_CONNECTED);
  g_autoptr(GVariant) values = ws_cim_settings_load(path, NULL);
  g_assert_no_errno(g_remove(path));
  const WsEvent *event = order(spare, "site", &(WsSettingsOrder){ values });
  g_assert_no_error(event->error);
  assert_setting(event->settings, "site.name", "'EastWing'");
  assert_setting(event->settings, "callout.2.number", "'9,555-0199'");
  assert_setting(event->settings, "cim.response-delay", "80");
}

static void
test_bad_files(void)
{
#define FILE_WITH(settings)                                                                        \
  "{\"format\": \"watchstand-cim-settings\", \"version\": 1, \"settings\": {" settings "}}"
  static const char *const rows[][2] = {
    { "{\"format\": \"watchstand-site-list\"}", "not a file of CIM settings" },
    { "{\"format\": \"watchstand-cim-settings\", \"version\": 2}", "newer" },
    { FILE_WITH("\"cim.id\": 300"), "cim.id" },
    { FILE_WITH("\"cim.id\": -1"), "1 to 247" },
    { FILE_WITH("\"cim.id\": true"), "wrong kind" },
    { FILE_WITH("\"cim.ident\": 1"), "no such setting" },
    { FILE_WITH("\"cim.id\": 1, \"cim.id\": 2"), "cim.id" },
    { "{\n\n\"format\" 1}", "line 3" },
  };
  g_autofree char *path = scratch_path();
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_true(g_file_set_contents(path, rows[i][0], -1, NULL));
    g_assert_null(ws_cim_settings_load(path, &error));
    assert_contains(error->message, rows[i][1]);
  }
  g_autoptr(GVariant) factory = ws_cim_settings_factory();
  g_assert_true(g_file_set_contents(path, rows[0][0], -1, NULL));
  g_assert_false(ws_cim_settings_save(factory, path, NULL));
  g_assert_no_errno(g_remove(path));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/cim-settings/read", test_read);
  g_test_add_func("/cim-settings/only-changes", test_only_changes_are_written);
  g_test_add_func("/cim-settings/ranges", test_ranges);
  g_test_add_func("/cim-settings/warnings", test_warnings);
  g_test_add_func("/cim-settings/new-identity", test_new_identity);
  g_test_add_func("/cim-settings/id-after-power-cycle", test_id_after_power_cycle);
  g_test_add_func("/cim-settings/lost-write", test_write_that_is_lost);
  g_test_add_func("/cim-settings/no-read-back", test_password_kept_without_read_back);
  g_test_add_func("/cim-settings/fixed-modbus", test_fixed_modbus);
  g_test_add_func("/cim-settings/initialise", test_initialise);
  g_test_add_func("/cim-settings/read-only", test_read_only);
  g_test_add_func("/cim-settings/replacement", test_replacement);
  g_test_add_func("/cim-settings/bad-files", test_bad_files);
  return g_test_run();
}
