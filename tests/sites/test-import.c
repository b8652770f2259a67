/* In the CSV here, ` stands for a quotation mark. */
#include "lists.h"

#include "sites/import.h"

#define HEADER "Name,Password,Description,Phone\n"
#define EAST "East|0123|East wing|055-0100\n"

static WsImport *
parse(const char *csv, const WsSiteList *list, GError **error)
{
  g_autoptr(GBytes) contents = json_bytes(csv);
  return ws_import_parse(contents, "a.csv", list, error);
}

static WsImport *
parse_alone(const char *csv)
{
  g_autoptr(WsSiteList) list = ws_site_list_new();
  g_autoptr(GError) error = NULL;
  WsImport *import = parse(csv, list, &error);
  g_assert_no_error(error);
  return import;
}

static char *
describe(const WsImport *import)
{
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < import->sites->len; i++) {
    const WsSite *site = import->sites->pdata[i];
    g_string_append_printf(text, "%s|%s|%s|%s\n", site->name, site->password, site->description,
                           site->phone);
  }
  for (guint i = 0; i < import->problems->len; i++) {
    const WsImportProblem *problem = import->problems->pdata[i];
    g_string_append_printf(text, "%u: %s\n", problem->row, problem->message);
  }
  return g_string_free(text, FALSE);
}

static void
test_forms(void)
{
  static const char *const cases[][2] = {
    { HEADER "East,0123,East wing,055-0100", EAST },
    { "PHONE NO.;site name;Notes;pwd\r\n055-0100;East;East wing;0123\r\n", EAST },
    { "name\tpassword\tdesc\ttel\rEast\t0123\tEast wing\t055-0100\r", EAST },
    { "sep=:\nName:Password:Description:Phone\nEast:0123:East wing:055-0100\n", EAST },
    { "Sites,,,\n\n,,,\n" HEADER "\n,,,\nEast,0123,East wing,055-0100,,\n , \n", EAST },
    { "Name\n" HEADER "East,0123,East wing,055-0100\n" HEADER, EAST },
    { HEADER " East\u00A0, `0123` ,`East\r\n wing`,055-0100 ", EAST },
    { HEADER "East,=`0123`,East wing,`=``055-0100```", EAST },
    { HEADER "East,'0123,East wing,'055-0100", EAST },
    { ",Name,Notes,Description\n1,A,no,yes", "A|user|yes|\n" },
    { HEADER "A,'abc,`a, ``b``; c`,=`9,555`", "A|'abc|a, \"b\"; c|9,555\n" },
    { "Name;Description\nA;one, two, three, 3` pipe", "A|user|one, two, three, 3\" pipe|\n" },
    { "Site\nsite\nB\n", "site|user||\nB|user||\n" },
    { "Name,Description\nA,H\xF4pital", "A|user|Hôpital|\n" },
    { HEADER "1E5,12e4,,604.555.0100", "1E5|12e4||604.555.0100\n" },
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(WsImport) import = parse_alone(cases[i][0]);
    g_autofree char *found = describe(import);
    g_assert_cmpstr(found, ==, cases[i][1]);
  }
}

static void
test_bad_rows(void)
{
  static const char *const expected[] = {
    "\n5: The name “good” is also in row 4",
    "\n6: The site list already has a site named “SITE 0”",
    "\n7: “Nineteen characters”: The site’s name is longer",
    "\n8: The site has no name",
    "\n9: The spreadsheet has turned the phone number into “6.05E+09”",
    "\n10: The spreadsheet has turned the phone number into “-1258”",
    "\n11: The spreadsheet has taken the name or the password",
    "\n12: The row has more cells",
    "\n13: “F”: The password is longer",
    "\n14: A cell goes on after its closing",
    "\n15: The password or the phone number holds a line break",
    "\n16: The name has no letter or digit",
    "\n17: A quotation mark opens a cell, and none closes it",
  };
  g_autoptr(WsSiteList) list = list_of_sites(1);
  g_autoptr(WsImport) import =
      parse("sep=,\nTitle\n\n" HEADER "Good,,`two\nlines`\ngood\nSITE 0\nNineteen characters\n,x\n"
            "B,,,6.05E+09\nC,,,-1258\nD,1.23457E+11\nE,,one, two,555\nF,nineteen characters\n"
            "`G`g\nH,`a\nb`\n---,---\nI,`open\nJ\n",
            list, NULL);
  g_autofree char *found = describe(import);
  for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
    assert_contains(found, expected[i]);
  g_assert_cmpuint(import->problems->len, ==, G_N_ELEMENTS(expected));

  GError *error = NULL;
  ws_import_apply(import, list, &error);
  assert_invalid(&error, "13 rows");
  g_assert_cmpuint(list->sites->len, ==, 1);
}

static void
test_bad_files(void)
{
  static const char *const cases[][2] = {
    { "", "no column headed “Name”" },
    { "East,user,East wing,555\nsite,user,,\nWest,user,,", "no column headed “Name”" },
    { HEADER ",,,\n", "no sites" },
    { "Name,Phone,phone\nA,1,2", "two columns headed “phone” in row 1" },
    { "PK\x03\x04\x14", "workbook" },
    { "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "workbook" },
    { "\x89PNG\r\n\x1A\n\x01", "binary" },
    { "Name\ncafé\ncaf\xE9", "line 3" },
  };
  g_autoptr(WsSiteList) list = ws_site_list_new();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    GError *error = NULL;
    g_assert_null(parse(cases[i][0], list, &error));
    assert_invalid(&error, cases[i][1]);
  }
}

static void
test_remarks(void)
{
  g_autoptr(WsImport) import =
      parse_alone("Title\nRegion,Name,Owner,Phone\nN\xF6rd,A,Jo,555-0100 ext 2\n");
  g_assert_cmpuint(import->remarks->len, ==, 5);
  assert_contains(import->remarks->pdata[0], "in row 3 cannot be dialled");
  assert_contains(import->remarks->pdata[1], "Windows-1252");
  assert_contains(import->remarks->pdata[2], "headings are in row 2");
  assert_contains(import->remarks->pdata[3], "“Region”, “Owner” are left out");
  assert_contains(import->remarks->pdata[4], "1 site has no password");

  g_autoptr(WsImport) plain = parse_alone(HEADER "A,b,c,555");
  g_assert_cmpuint(plain->remarks->len, ==, 0);
}

static void
test_limits(void)
{
  g_autoptr(GString) csv = g_string_new(HEADER);
  for (guint i = 0; i < WS_MAX_SITES; i++)
    g_string_append_printf(csv, "Row %u\n", i);
  g_autoptr(WsImport) import = parse_alone(csv->str);
  g_autoptr(WsSiteList) empty = ws_site_list_new();
  g_assert_true(ws_import_apply(import, empty, NULL));
  g_assert_cmpuint(empty->sites->len, ==, WS_MAX_SITES);

  GError *error = NULL;
  g_autoptr(WsSiteList) one = list_of_sites(1);
  g_assert_null(parse(csv->str, one, &error));
  assert_invalid(&error, "row 10001");
  ws_import_apply(import, one, &error);
  assert_invalid(&error, "at most 10,000");

  g_autofree char *huge = g_strnfill(WS_MAX_IMPORT_BYTES + 1, ',');
  g_assert_null(parse(huge, one, &error));
  assert_invalid(&error, "8 MiB");
}

static void
test_list_changed_meanwhile(void)
{
  g_autoptr(WsImport) import = parse_alone("Name\nNew\nsite 1");
  g_autoptr(WsSiteList) list = list_of_sites(2);
  GError *error = NULL;
  ws_import_apply(import, list, &error);
  assert_invalid(&error, "already a site");
  g_assert_cmpuint(list->sites->len, ==, 2);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/import/forms", test_forms);
  g_test_add_func("/import/bad-rows", test_bad_rows);
  g_test_add_func("/import/bad-files", test_bad_files);
  g_test_add_func("/import/remarks", test_remarks);
  g_test_add_func("/import/limits", test_limits);
  g_test_add_func("/import/list-changed-meanwhile", test_list_changed_meanwhile);
  return g_test_run();
}
