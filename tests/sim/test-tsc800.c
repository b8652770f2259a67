/* Status codes are the manual's: 32 is "Src1 normal, Src2 auto", 29 "Src1 failed, Src2 running". */
#include "bench.h"

#define PAIR "site A\nmec20 1\ntsc800 3\nsteady 1 on\nsteady 3 on\n"

enum {
  FLAGS = 0x405,
  TEST_AND_STATUS = 0x406,
  FAULTS = 0x408,
};

enum {
  LAMP_TEST = 1,
  NEXT = 5,
  NO_TEST,
  OFFLOAD_TEST,
  ONLOAD_TEST,
};

static void
press(Bench *b, guint key)
{
  bench_press(b, 3, 0x400, key);
}

static const char *
statuses(Bench *b, double seconds)
{
  return bench_follow(b, 3, TEST_AND_STATUS, seconds);
}

static const char *
lcd(Bench *b)
{
  return bench_get_text(b, 3, 0x419, 16);
}

static void
test_normal(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR);
  assert_registers(b, 3, 0x401, 3, 0x0001, 0x0100);
  assert_registers(b, 3, FLAGS, 0x00A0, 32, 0, 0x0050, 0x000F, 0x010E, 0x0316);
  assert_registers(b, 3, 0x40C, 0x8000, 480, 480, 480, 600, 0, 0, 0, 0, 480, 0, 0, 600);
  press(b, NEXT);
  g_assert_cmpstr(lcd(b), ==, "Util     60.0 Hz480  480  480  V");
  bench_run(b, "phases 3 1");
  assert_registers(b, 3, 0x40C, 0, 240, 120, 120, 600);
}

static void
test_clock(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "clock 3 saturday 23:59:58");
  assert_registers(b, 3, 0x40A, 0x0617, 0x3B3A);
  bench_wait(b, 3);
  assert_registers(b, 3, 0x40A, 0x0000, 0x0001);
}

static void
test_outage(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "utility fail");
  g_assert_cmpstr(statuses(b, 20), ==, "32 1 30 3 5 6 7 9 29");
  assert_registers(b, 3, FLAGS, 0x0450, 29, 0, 0x0005, 0x00FF);
  assert_registers(b, 3, 0x40D, 0, 0, 0, 0, 480, 480, 480, 600, 480, 0, 0, 600);
  assert_registers(b, 1, 0x216, 240, 240, 240, 240);

  bench_run(b, "utility restore");
  g_assert_cmpstr(statuses(b, 260), ==, "29 10 4 5 6 7 9 13 37");
  assert_register(b, 1, 0x206, 0x0208);
  assert_register(b, 1, 0x219, 0);
  g_assert_cmpstr(statuses(b, 300), ==, "37 32");
}

static void
test_demo_is_brisk(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\nsteady 1 on\nutility fail");
  bench_wait(b, 15);
  assert_registers(b, 3, FLAGS, 0x0450, 29);
  assert_register(b, 1, 0x219, 120);
  bench_run(b, "fault 2 overspeed");
  bench_wait(b, 2);
  assert_register(b, 1, 0x219, 240);
  bench_run(b, "utility restore");
  bench_wait(b, 35);
  assert_registers(b, 3, FLAGS, 0x00A0, 32);
  assert_register(b, 1, 0x206, 0x0202);
}

static void
test_short_dip_starts_nothing(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "utility fail\nat 2 utility restore");
  g_assert_cmpstr(statuses(b, 10), ==, "32 1 32");
  assert_register(b, 1, 0x206, 0x0202);
}

static void
test_dropout_and_pickup(void)
{
  static const struct {
    const char *statement;
    guint faults;
  } steps[] = {
    { "utility percent 81", 0 },
    { "utility percent 80", 1 },
    { "utility percent 89", 1 },
    { "utility percent 90", 0 },
    { "fault 3 source1.frequency.high", 8 },
    { "fault 3 source1.voltage.high", 10 },
    { "clear all", 0 },
  };
  g_autoptr(Bench) b = bench_new_open(PAIR);
  for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
    bench_run(b, steps[i].statement);
    bench_wait(b, 0.1);
    assert_register(b, 3, FAULTS, 0x50 | steps[i].faults);
  }
}

static void
test_generator_fails_to_start(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "mode 1 off\nutility fail");
  g_assert_cmpstr(statuses(b, 30), ==, "32 1 30 24");
  assert_registers(b, 3, FLAGS, 0x04A0, 24, 0, 0x0055, 0x00FF);
}

static void
test_tests(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR);
  press(b, OFFLOAD_TEST);
  g_assert_cmpstr(statuses(b, 20), ==, "39 35");
  assert_registers(b, 3, FLAGS, 0x04A0, 0x0423);
  press(b, ONLOAD_TEST);
  g_assert_cmpstr(statuses(b, 20), ==, "3 4 5 6 7 9 36");
  assert_registers(b, 3, FLAGS, 0x0450, 0x0524);
  g_assert_cmpstr(lcd(b), ==, "Util Normal     Gen Onload Test ");
  press(b, NO_TEST);
  g_assert_cmpstr(statuses(b, 20), ==, "4 5 6 7 9 13");
}

static void
test_load_test_key_moves_load(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "mode 1 test");
  bench_wait(b, 20);
  assert_registers(b, 3, FLAGS, 0x0450, 0x0224);
  bench_run(b, "fault 1 overspeed");
  bench_wait(b, 10);
  assert_registers(b, 3, FLAGS, 0x04A0, 0x0221);
}

static void
test_selector_off(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "selector 3 off\nutility fail");
  g_assert_cmpstr(statuses(b, 30), ==, "40 31");
  assert_registers(b, 3, FLAGS, 0x00A0, 0x031F);
}

static void
test_transfer_failure(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "fault 3 transfer.failed\nutility fail");
  g_assert_cmpstr(statuses(b, 20), ==, "8");
  assert_register(b, 3, FLAGS, 0x94A0);
  g_assert_cmpstr(lcd(b), ==, "Transfer Failed Press Lamp Test ");
  press(b, LAMP_TEST);
  g_assert_cmpstr(statuses(b, 20), ==, "3 5 8");
  bench_run(b, "clear 3 transfer.failed");
  g_assert_cmpstr(statuses(b, 5), ==, "8");
  press(b, LAMP_TEST);
  g_assert_cmpstr(statuses(b, 20), ==, "3 5 6 7 9 29");
}

static void
test_dual_prime(void)
{
  g_autoptr(Bench) b = bench_new_open(PAIR "dual-prime 3 source1");
  bench_wait(b, 1);
  assert_registers(b, 3, FLAGS, 0x48A0, 32);
  bench_run(b, "dual-prime 3 source2");
  g_assert_cmpstr(statuses(b, 300), ==, "75 11 4 5 6 7 9 12 61 16");
  assert_register(b, 3, FLAGS, 0x6450);
}

static void
test_wiring(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\nwire 3 2\nutility fail");
  bench_wait(b, 30);
  assert_register(b, 1, 0x206, 0x0202);
  assert_register(b, 2, 0x206, 0x0207);
}

static void
test_without_mec20(void)
{
  g_autoptr(Bench) b = bench_new_open("site A\ntsc800 3\nutility fail");
  g_assert_cmpstr(statuses(b, 20), ==, "32 1 30 3 5 6 7 9 29");
}

int
main(int argc, char **argv)
{
  g_setenv("TZ", "UTC", TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sim/tsc800/normal", test_normal);
  g_test_add_func("/sim/tsc800/clock", test_clock);
  g_test_add_func("/sim/tsc800/outage", test_outage);
  g_test_add_func("/sim/tsc800/demo-is-brisk", test_demo_is_brisk);
  g_test_add_func("/sim/tsc800/short-dip-starts-nothing", test_short_dip_starts_nothing);
  g_test_add_func("/sim/tsc800/dropout-and-pickup", test_dropout_and_pickup);
  g_test_add_func("/sim/tsc800/generator-fails-to-start", test_generator_fails_to_start);
  g_test_add_func("/sim/tsc800/tests", test_tests);
  g_test_add_func("/sim/tsc800/load-test-key-moves-load", test_load_test_key_moves_load);
  g_test_add_func("/sim/tsc800/selector-off", test_selector_off);
  g_test_add_func("/sim/tsc800/transfer-failure", test_transfer_failure);
  g_test_add_func("/sim/tsc800/dual-prime", test_dual_prime);
  g_test_add_func("/sim/tsc800/wiring", test_wiring);
  g_test_add_func("/sim/tsc800/without-mec20", test_without_mec20);
  return g_test_run();
}
