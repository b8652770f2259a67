/* Result codes are those of ITU-T V.250 and the Hayes extensions. */
#include "line/hayes.h"
#include "rig.h"

static void
test_results(void)
{
  static const struct {
    const char *line;
    WsHayesResult result;
  } rows[] = {
    { "OK", WS_HAYES_OK },
    { "0", WS_HAYES_OK },
    { "CONNECT", WS_HAYES_CONNECT },
    { "CONNECT 14400/ARQ/V32/LAPM/V42BIS", WS_HAYES_CONNECT },
    { "1", WS_HAYES_CONNECT },
    { "12", WS_HAYES_CONNECT },
    { "RING", WS_HAYES_RING },
    { "2", WS_HAYES_RING },
    { "RINGING", WS_HAYES_OTHER },
    { "CARRIER 9600", WS_HAYES_OTHER },
    { "NO CARRIER", WS_HAYES_NO_CARRIER },
    { "3", WS_HAYES_NO_CARRIER },
    { "4", WS_HAYES_ERROR },
    { "NO DIAL TONE", WS_HAYES_NO_DIALTONE },
    { "6", WS_HAYES_NO_DIALTONE },
    { "7", WS_HAYES_BUSY },
    { "8", WS_HAYES_NO_ANSWER },
    { "ATDT5550100", WS_HAYES_OTHER },
    { "NMBR = 6045550100", WS_HAYES_CALLER_ID },
    { "NAME = OK", WS_HAYES_OTHER },
  };
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++)
    g_assert_cmpint(ws_hayes_parse(rows[i].line), ==, rows[i].result);
}

static void
test_numbers_as_typed(void)
{
  static const char *const rows[][2] = {
    { "555-0100", "5550100" },
    { "(604) 555.0100", "6045550100" },
    { " +1 604 555 0100 ", "16045550100" },
    { "9,w555\u20110100,,12#", "9,W5550100,,12#" },
    { "\u202A604\u00A0555\u20130100\u202C", "6045550100" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autofree char *dialled = ws_hayes_dial_string(rows[i][0], NULL);
    g_assert_cmpstr(dialled, ==, rows[i][1]);
  }
}

static void
test_no_command_in_a_number(void)
{
  static const char *const rows[] = {
    "",
    "--",
    "5550100;H0",
    "5550100\rATZ",
    "5550100\nATZ",
    "555+++0100",
    "5550100&W",
    "S=1",
    "L",
    "555\b\b\b911",
    "555-FLOWERS",
    "555\xFF",
    "123456789012345678901234567890123456789",
  };
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(ws_hayes_dial_string(rows[i], &error));
    assert_fails(error, WS_ERROR_INVALID);
  }
}

static void
test_init_string(void)
{
  g_assert_true(ws_hayes_check_init("at &F Q0 E0 V1 X4", NULL));
  g_assert_true(ws_hayes_check_init("", NULL));
  g_assert_false(ws_hayes_check_init("&F", NULL));
  g_assert_false(ws_hayes_check_init("ATZ\rATD911", NULL));
}

static void
test_caller_id(void)
{
  g_assert_true(ws_phone_matches_caller("555-0100", "6045550100"));
  g_assert_true(ws_phone_matches_caller("9, 1 (604) 555-0100", "6045550100"));
  g_assert_true(ws_phone_matches_caller("204", "204"));
  g_assert_false(ws_phone_matches_caller("100", "6045550100"));
  g_assert_false(ws_phone_matches_caller("", "6045550100"));
  g_assert_false(ws_phone_matches_caller("250 555-0100", "6045550100"));
  g_assert_null(ws_hayes_parse_caller("NMBR = P"));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/hayes/results", test_results);
  g_test_add_func("/hayes/numbers-as-typed", test_numbers_as_typed);
  g_test_add_func("/hayes/no-command-in-a-number", test_no_command_in_a_number);
  g_test_add_func("/hayes/init-string", test_init_string);
  g_test_add_func("/hayes/caller-id", test_caller_id);
  return g_test_run();
}
