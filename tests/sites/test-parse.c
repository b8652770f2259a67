#include "lists.h"

#include <string.h>

#include "sites/generator.h"

#define SITE(keys) LINKED "`sites`: [{`name`: `A`}, {`name`: `East`, " keys "}]}"
#define CONNECTION(keys) HEAD "`connection`: {`port`: `p`, " keys "}}"
#define MEC(address) "{`address`: " #address ", `type`: `mec20`}"
#define RATED(keys) SITE("`controllers`: [{`address`: 1, `type`: `mec20`, " keys "}]")
#define TEN                                                                                        \
  MEC(1)                                                                                           \
  "," MEC(2) "," MEC(3) "," MEC(4) "," MEC(5) "," MEC(6) "," MEC(7) "," MEC(8) "," MEC(9) "," MEC( \
      10)

typedef struct {
  const char *id;
  const char *json;
  const char *where;
  const char *why;
} Refusal;

static const Refusal refusals[] = {
  { "empty", " \n", "a.ths", "is empty" },
  { "not-json", "\nname,password", "line 2", "right file" },
  { "array", "[]", "line 1", "begins with “{”" },
  { "cut-short", HEAD "\n`sites`: [\n", "line 2", "ends too early" },
  { "missing-comma", HEAD "\n`a`: 1\n`b`: 2}", "line 3", "comma" },
  { "last-comma", HEAD "\n`sites`: [],\n}", "line 2", "no comma after the last" },
  { "open-quote", HEAD "\n`a`: `x,\n`b`: `y`}", "line 2", "quotation mark" },
  { "bare-word", SITE("\n`password`: s3cret"), "line 2", "quotation marks" },
  { "single-quotes", HEAD "\n'a': 1}", "line 2", "straight double" },
  { "leading-zero", SITE("\n`phone`: 0555"), "line 2", "leading zeros" },
  { "nan", HEAD "\n`a`: NaN}", "line 2", "not valid JSON" },
  { "backslash", HEAD "\n`a`: `C:\\maps`}", "line 2", "backslash" },
  { "trailing-garbage", HEAD "`sites`: []}\n\n{}", "line 3", "after the final" },
  { "deep", HEAD "`a`: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "line 1", "too deeply" },
  { "key-twice", HEAD "`sites`: [],\n`sites`: []}", "line 2", "“sites” appears twice" },
  { "escaped-key-twice", SITE("\n`n\\u0061me`: `B`"), "line 2", "“name” appears twice" },
  { "nul-in-text", SITE("\n`password`: `s3cret\\u0000`"), "line 2", "NUL" },
  { "nul-in-key", HEAD "`sites\\u0000`: 1}", "line 1", "NUL" },
  { "half-character", HEAD "`a`: `\\ud83d`}", "line 1", "half of a character" },
  { "mixed-encodings", HEAD "`a`: `é`,\n`b`: `\xE9`}", "line 2", "another encoding" },
  { "control-byte", HEAD "\n`a`: `\x01`}", "line 2", "control character" },

  { "no-format", "{`version`: 1}", "key format", "missing" },
  { "other-format", "{`format`: `x`, `version`: 9}", "key format", "watchstand-site-list" },
  { "no-version", "{`format`: `watchstand-site-list`}", "key version", "missing" },
  { "version-zero", "{`format`: `watchstand-site-list`, `version`: 0}", "key version", "not 0" },
  { "newer", "{`sites`: 5, `sites`: `\\u0000`, `format`: `watchstand-site-list`, `version`: 2}",
    "key version", "newer Watchstand" },

  { "method", CONNECTION("`method`: `radio`"), "connection.method", "direct, modem, tcp" },
  { "baud", CONNECTION("`baud`: 9601"), "connection.baud", "9600, 14400" },
  { "baud-as-text", CONNECTION("`baud`: `9600`"), "connection.baud", "without quotation" },
  { "baud-wraps", CONNECTION("`baud`: 4294976896"), "connection.baud", "not 4294976896" },
  { "data-bits", CONNECTION("`data_bits`: 9"), "connection.data_bits", "from 7 to 8" },
  { "stop-bits", CONNECTION("`stop_bits`: 1.5"), "connection.stop_bits", "not 1.5" },
  { "timeout", CONNECTION("`timeout_ms`: -1"), "connection.timeout_ms", "not -1" },
  { "flag", CONNECTION("`bypass`: 1"), "connection.bypass", "true or false" },
  { "no-host", CONNECTION("`method`: `tcp`"), "connection.host", "no host" },
  { "no-port", HEAD "`connection`: {}}", "connection.port", "no serial port" },
  { "null-connection", HEAD "`connection`: null}", "key connection", "an object" },
  { "auto-answer", HEAD "`auto_answer`: {`enabled`: `no`}}", "auto_answer.enabled", "false" },

  { "sites-object", LINKED "`sites`: {}}", "key sites", "an array" },
  { "site-null", LINKED "`sites`: [null]}", "key sites[0]", "an object" },
  { "no-name", LINKED "`sites`: [{}]}", "sites[0].name", "missing" },
  { "blank-name", LINKED "`sites`: [{`name`: ` `}]}", "sites[0].name", "no name" },
  { "padded-name", LINKED "`sites`: [{`name`: `A `}]}", "sites[0].name", "ends with a space" },
  { "escape-in-name", LINKED "`sites`: [{`name`: `\\u001b[2J`}]}", "“\uFFFD[2J”", "control" },
  { "long-name", LINKED "`sites`: [{`name`: `12345678901234567é`}]}", ".name", "18 bytes" },
  { "same-name", LINKED "`sites`: [{`name`: `ab`}, {`name`: `AB`}]}", "sites[1].name", "“ab”" },
  { "no-connection", HEAD "`sites`: [{`name`: `A`}]}", "sites[0].connection", "no connection" },
  { "long-password", SITE("`password`: `s3cret7890123456789`"), "sites[1].password (site “East”)",
    "18 bytes" },
  { "password-array", SITE("`password`: [`s3cret`]"), "sites[1].password", "must be text" },
  { "phone-number", SITE("`phone`: 5550100"), "sites[1].phone", "must be text" },
  { "family", SITE("`family`: `acme`"), "sites[1].family", "thomson, comap" },
  { "cim-id", SITE("`cim_id`: 256"), "sites[1].cim_id", "from 0 to 255" },
  { "site-connection", SITE("`connection`: {`port`: `p`, `rts`: 1}"), "sites[1].connection.rts",
    "high, low" },
  { "address-zero", SITE("`controllers`: [" MEC(0) "]"), "controllers[0].address", "1 to 255" },
  { "address-huge", SITE("`controllers`: [" MEC(18446744073709551617) "]"), ".address",
    "not 18446744073709551617" },
  { "same-address", SITE("`controllers`: [" MEC(3) "," MEC(3) "]"),
    "sites[1].controllers[1].address (site “East”)", "address 3" },
  { "eleven", SITE("`controllers`: [" TEN "," MEC(11) "]"), "sites[1].controllers", "at most 10" },
  { "no-type", SITE("`controllers`: [{`address`: 1}]"), "controllers[0].type", "missing" },
  { "type", SITE("`controllers`: [{`address`: 1, `type`: `mec2`}]"), ".type", "mec20, tsc800" },
  { "other-family", SITE("`controllers`: [{`address`: 1, `type`: `r200`}]"), ".type", "“easergy”" },

  { "rating-zero", RATED("`rating_kva`: 0"), "controllers[0].rating_kva", "above 0" },
  { "rating-huge", RATED("`rating_kva`: 1e999"), "controllers[0].rating_kva", "100000" },
  { "rating-with-unit", RATED("`rating_kva`: `250 kVA`"), ".rating_kva", "must be a number" },
  { "rating-twice", RATED("`rating_kva`: 250, `rating_kw`: 200"), ".rating_kw", "Keep one" },
  { "no-power-factor", RATED("`rating_kw`: 200"), ".power_factor", "needs its power factor" },
  { "power-factor-percent", RATED("`power_factor`: 80"), ".power_factor", "not 80" },
  { "power-factor-low", RATED("`power_factor`: 0.08"), ".power_factor", "from 0.5 to 1" },
  { "own-switch", RATED("`transfer_switch`: 1"), ".transfer_switch", "its own" },
  { "rated-switch", SITE("`controllers`: [{`address`: 1, `type`: `tsc800`, `rating_kva`: 9}]"),
    "controllers[0].type", "Only a generator" },
  { "rule-by-name", HEAD "`test_rule`: `NFPA 110`}", "key test_rule", "an object" },
  { "rule-in-part", HEAD "`test_rule`: {`minutes`: 30, `percent`: 30}}",
    "test_rule.transfer_seconds", "missing" },
  { "rule-no-minutes", SITE("`test_rule`: {`minutes`: 0}"), "sites[1].test_rule.minutes",
    "from 1 to 1440" },
};

static void
test_refusal(gconstpointer data)
{
  const Refusal *refusal = data;
  g_autoptr(GError) error = NULL;
  g_assert_null(parse_list(refusal->json, &error));
  g_assert_true(g_str_has_prefix(error->message, "a.ths"));
  g_assert_null(strstr(error->message, "s3cret"));
  assert_contains(error->message, refusal->where);
  assert_invalid(&error, refusal->why);
}

static void
test_defaults(void)
{
  g_autoptr(WsSiteList) list = parse_list(SITE("`family`: `comap`"), NULL);
  g_autofree char *connection = ws_connection_describe(list->connection);
  g_assert_cmpstr(connection, ==, "/dev/ttyUSB0, 9600 8N1 RS-232");
  g_assert_false(list->auto_answer.enabled);

  const WsSite *site = ws_site_list_find(list, "a");
  g_assert_cmpstr(site->password, ==, "user");
  g_assert_cmpstr(site->family, ==, "thomson");
  g_assert_cmpuint(site->cim_id, ==, 1);
  g_assert_true(ws_site_list_get_connection(list, site) == list->connection);
  g_assert_cmpstr(ws_site_list_find(list, "East")->password, ==, "");
}

static void
test_at_the_limits(void)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSiteList) list =
      parse_list(LINKED "`sites`: [{`name`: `123456789012345678`, `cim_id`: 255.0, "
                        "`password`: `123456789012345678`, `controllers`: [" TEN "], "
                        "`description`: `\\\\u0000 \\ud83d\\ude00 \\`name\\`: {,}`}]}",
                 &error);
  g_assert_no_error(error);
  const WsSite *site = list->sites->pdata[0];
  g_assert_cmpuint(site->controllers->len, ==, 10);
  g_assert_cmpuint(site->cim_id, ==, 255);
  g_assert_cmpstr(site->description, ==, "\\u0000 😀 \"name\": {,}");
}

static void
test_generators(void)
{
  enter_folder();
  g_autoptr(WsSiteList) typed = parse_list(
      LINKED "`test_rule`: {`minutes`: 60, `percent`: 30, `transfer_seconds`: 0, `later`: 1}, "
             "`sites`: [{`name`: `A`, `controllers`: [{`address`: 1, `type`: `mec20`, `rating_kw`: "
             "17.5, `power_factor`: 0.8}, "
             "{`address`: 2, `type`: `tsc800`}]}, "
             "{`name`: `B`, `test_rule`: {`minutes`: 20, `percent`: 50, `transfer_seconds`: 15}, "
             "`controllers`: ["
             "{`address`: 1, `type`: `mec20`, `rating_kva`: 250, `transfer_switch`: 9}, " MEC(
                 2) ", {`address`: 3, `type`: `tsc800`}]}]}",
      NULL);
  g_autoptr(WsSiteList) copy = ws_site_list_copy(typed);
  g_assert_true(ws_site_list_save(copy, "a.ths", NULL));
  g_autofree char *saved = NULL;
  g_assert_true(g_file_get_contents("a.ths", &saved, NULL, NULL));
  g_assert_true(g_regex_match_simple("\"power_factor\": ?0\\.8\\s", saved, 0, 0));

  g_autoptr(WsSiteList) list = ws_site_list_load("a.ths", NULL);
  g_auto(GStrv) unknown = ws_site_list_get_unknown_keys(list);
  g_assert_cmpstrv(unknown, ((const char *[]){ "later", NULL }));

  const WsSite *a = list->sites->pdata[0];
  const WsController *generator = a->controllers->pdata[0];
  gboolean assumed = FALSE;
  g_assert_cmpfloat_with_epsilon(ws_rating_get_kva(&generator->rating), 21.875, 1e-9);
  g_assert_cmpuint(ws_generator_find_switch(generator, a->controllers, &assumed), ==, 2);
  g_assert_true(assumed);
  g_assert_cmpstr(ws_test_rule_find_preset(ws_site_list_get_test_rule(list, a))->name, ==,
                  "CSA C282");

  const WsSite *b = list->sites->pdata[1];
  g_autofree char *rule = ws_test_rule_describe(ws_site_list_get_test_rule(list, b));
  g_assert_cmpstr(rule, ==, "20 minutes at 50% of the rating or more, transfer within 15 s");
  g_assert_cmpuint(ws_generator_find_switch(b->controllers->pdata[0], b->controllers, &assumed), ==,
                   9);
  g_assert_false(assumed);
  g_assert_cmpuint(ws_generator_find_switch(b->controllers->pdata[1], b->controllers, NULL), ==, 0);
}

static char *
many_sites(guint count)
{
  GString *json = g_string_new(LINKED "`sites`: [");
  for (guint i = 0; i < count; i++)
    g_string_append_printf(json, "%s{`name`: `s%u`}", i > 0 ? "," : "", i);
  return g_string_free(g_string_append(json, "]}"), FALSE);
}

static void
test_site_limit(void)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *most = many_sites(10000);
  g_autoptr(WsSiteList) list = parse_list(most, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(list->sites->len, ==, 10000);

  g_autoptr(WsSite) another = ws_site_new("Another");
  g_assert_true(ws_site_list_check_site(list, another, list->sites->pdata[0], NULL));
  g_assert_false(ws_site_list_check_site(list, another, NULL, &error));
  assert_invalid(&error, "10,000 sites");

  g_autofree char *one_more = many_sites(10001);
  g_assert_null(parse_list(one_more, &error));
  assert_invalid(&error, "10,000 sites");
  g_autofree char *far_more = many_sites(250000);
  g_assert_null(parse_list(far_more, &error));
  assert_invalid(&error, "holds too much");
}

typedef struct {
  const char *charset;
  const char *mark;
} Saved;

static const Saved saved_forms[] = {
  { "UTF-8", "" },          { "UTF-8", "\uFEFF" },    { "UTF-16LE", "" },
  { "UTF-16LE", "\uFEFF" }, { "UTF-16BE", "" },       { "UTF-16BE", "\uFEFF" },
  { "UTF-32LE", "\uFEFF" }, { "UTF-32BE", "\uFEFF" }, { "Windows-1252", "" },
};

static void
test_encodings(void)
{
  for (guint i = 0; i < G_N_ELEMENTS(saved_forms); i++) {
    g_autofree char *json = g_strconcat(
        saved_forms[i].mark, "\r\n" SITE("\r\n`description`: `Café “Nord” 5 €`") "\r\n\x1A", NULL);
    gsize length = 0;
    char *encoded = g_convert(g_strdelimit(json, "`", '"'), -1, saved_forms[i].charset, "UTF-8",
                              NULL, &length, NULL);
    g_autoptr(GBytes) contents = g_bytes_new_take(encoded, length);

    g_autoptr(GError) error = NULL;
    g_autoptr(WsSiteList) list = ws_site_list_parse(contents, "a.ths", &error);
    g_assert_no_error(error);
    g_assert_cmpstr(ws_site_list_find(list, "East")->description, ==, "Café “Nord” 5 €");
    g_assert_cmpstr(list->encoding, ==, saved_forms[i].charset);
  }
}

static void
assert_bytes_refused(const char *data, gsize length, const char *name, const char *why)
{
  g_autoptr(GBytes) contents = g_bytes_new(data, length);
  g_autoptr(GError) error = NULL;
  g_assert_null(ws_site_list_parse(contents, name, &error));
  assert_invalid(&error, why);
}

static void
test_binary(void)
{
  static const char unknown[] = "\x03\0\0\0\xFF\xFF\x01\0\x04site\x04user";
  static const char zeros[64] = { 0 };
  static const char ours[] = "{\"format\": \"watchstand-site-list\",\n\0}";
  assert_bytes_refused(unknown, sizeof unknown, "SITES.THS", "original THS 2000");
  assert_bytes_refused(unknown, sizeof unknown, "photo.png", "control character");
  assert_bytes_refused(zeros, sizeof zeros, "a.ths", "damaged");
  assert_bytes_refused(ours, sizeof ours, "a.ths", "line 2");
  assert_bytes_refused("\xFF\xFE{\0\n\0}", 7, "a.ths", "line 2");
  assert_bytes_refused("", 0, "a.ths", "empty");
}

static void
test_check_site(void)
{
  g_autoptr(WsSiteList) list = list_of_sites(2);
  g_autoptr(WsSite) site = ws_site_new("SITE 1");
  g_autoptr(GError) error = NULL;
  g_assert_true(ws_site_list_check_site(list, site, list->sites->pdata[1], NULL));
  g_assert_false(ws_site_list_check_site(list, site, list->sites->pdata[0], &error));
  g_assert_true(g_str_has_prefix(error->message, "There is already a site named “Site 1”"));
  g_clear_error(&error);

  g_ptr_array_add(site->controllers, ws_controller_new(256, "mec20", ""));
  g_assert_false(ws_site_list_check_site(list, site, list->sites->pdata[1], &error));
  assert_invalid(&error, "from 1 to 255");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(refusals); i++) {
    g_autofree char *path = g_strconcat("/parse/refuses/", refusals[i].id, NULL);
    g_test_add_data_func(path, &refusals[i], test_refusal);
  }
  g_test_add_func("/parse/defaults", test_defaults);
  g_test_add_func("/parse/at-the-limits", test_at_the_limits);
  g_test_add_func("/parse/generators", test_generators);
  g_test_add_func("/parse/site-limit", test_site_limit);
  g_test_add_func("/parse/encodings", test_encodings);
  g_test_add_func("/parse/binary", test_binary);
  g_test_add_func("/parse/check-site", test_check_site);
  return g_test_run();
}
