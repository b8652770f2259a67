#include "bench.h"

#include "model/error.h"
#include "sim/server.h"

#include <string.h>

static void
test_errors(void)
{
  static const struct {
    const char *scenario;
    const char *message;
  } cases[] = {
    { "# nothing", "*has no site*" },
    { "mec20 1", "Line 1: *“site NAME”*" },
    { "demo\r\n\r\nexplode", "Line 3: *no statement “explode”*" },
    { "demo\rutility", "Line 2: *utility fail|restore*" },
    { "demo\ndemo", "Line 2: *already*" },
    { "demo\nmec20 3", "Line 2: Address 3 is taken*" },
    { "demo\nmec20 256", "Line 2: *from 1 to 255*" },
    { "demo\nmec20 4.5", "Line 2: *whole number*" },
    { "demo\nspeed nan", "Line 2: *from 0 to 1000*" },
    { "demo\nspeed 1,5", "Line 2: *comma*" },
    { "demo\nfault 4 overspeed", "Line 2: *no controller at address 4*" },
    { "demo\nat 9 fault 3 overspeed", "Line 2: *TSC 800 has no fault “overspeed”*" },
    { "demo\nunits 3 us", "Line 2: *for a MEC 20*" },
    { "demo\ndelay 1 warmup 2", "Line 2: *start, crank, rest, bypass, cooldown*" },
    { "demo\nset 1 battery.voltage -1", "Line 2: *from 0 to*" },
    { "demo\nregister 1 0x2F0 1", "Line 2: *no register*" },
    { "demo\nclock 3 monday 24:00:00", "Line 2: *not a time*" },
    { "demo\nat 5 mec20 4", "Line 2: *cannot wait*" },
    { "demo\nat -1 utility fail", "Line 2: *not a number*" },
    { "demo\nat 5", "Line 2: *at SECONDS STATEMENT*" },
    { "demo\nsite B\ncim-id 1", "Line 3: *CIM ID 1*" },
    { "site nineteen-bytes-long", "Line 1: *1 to 18 bytes*" },
    { "site \"A", "Line 1: *not closed*" },
    { "site Caf\xE9", "Line 1: *not UTF-8*" },
    { "site A\x1B[2J", "Line 1: *control character*" },
    { "demo\nmec20 4\nmec20 5\nmec20 6\nmec20 7\nmec20 8\nmec20 9\nmec20 10\nmec20 11",
      "Line 9: *ten controllers*" },
  };
  g_autoptr(WsClock) clock = ws_clock_new_manual(0);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(ws_sim_world_new(clock, cases[i].scenario, &error));
    g_assert_error(error, WS_ERROR, WS_ERROR_INVALID);
    if (!g_pattern_match_simple(cases[i].message, error->message))
      g_test_fail_printf("Expected %s, got %s", cases[i].message, error->message);
  }
}

static void
test_words(void)
{
  g_autoptr(Bench) b = bench_new_open("\xEF\xBB\xBF SITE\tPump#2   East # caf\xE9\r\n"
                                      "Mec20\xC2\xA0"
                                      "1\nlabel 1 digital.1 “Tank #1”\nlabel 1 digital.2 \"\"");
  g_assert_cmpstr(bench_get_text(b, 1, 0x150, 9), ==, "Pump#2 East");
  g_assert_cmpstr(bench_get_text(b, 1, 0x22D, 16), ==, "Tank #1                         ");
}

static void
test_timeline(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\nspeed 10\nat 30 mode 1 auto\nat 20 mode 1 test\nat 20 "
                                      "mode 1 manual\nat 20 mode 1 off");
  bench_wait(b, 1.99);
  assert_register(b, 1, 0x206, 0x0202);
  bench_wait(b, 0.01);
  assert_register(b, 1, 0x206, 0x0100);
  bench_run(b, "at 5 mode 2 off");
  bench_wait(b, 0.4);
  assert_register(b, 2, 0x206, 0x0202);
  bench_wait(b, 0.6);
  assert_register(b, 2, 0x206, 0x0100);
  assert_register(b, 1, 0x206, 0x0202);
}

static gpointer
run_many(gpointer server)
{
  for (int i = 0; i < 100; i++) {
    g_autoptr(GError) error = NULL;
    g_assert_true(ws_sim_server_run(server, "utility fail", NULL));
    g_assert_false(ws_sim_server_run(server, "fault 9 overspeed", &error));
    g_assert_nonnull(strstr(error->message, "address 9"));
  }
  return NULL;
}

static void
test_server(void)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSimServer) server = ws_sim_server_new_demo(&error);
  g_assert_no_error(error);
  g_assert_true(g_file_test(ws_sim_server_get_port(server), G_FILE_TEST_EXISTS));
  GThread *thread = g_thread_new("other", run_many, server);
  run_many(server);
  g_thread_join(thread);

  ws_sim_server_free(ws_sim_server_new_demo(NULL));
  g_assert_null(ws_sim_server_new("nonsense", &error));
  g_assert_error(error, WS_ERROR, WS_ERROR_INVALID);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sim/scenario/errors", test_errors);
  g_test_add_func("/sim/scenario/words", test_words);
  g_test_add_func("/sim/scenario/timeline", test_timeline);
  g_test_add_func("/sim/scenario/server", test_server);
  return g_test_run();
}
