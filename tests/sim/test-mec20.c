#include "bench.h"

#define ONE "site A\nmec20 1\nsteady 1 on\n"

enum {
  FLAGS = 0x205,
  MODE_AND_STATUS = 0x206,
};

enum {
  LAMP_TEST = 1,
  SILENCE_HORN,
  RESET,
  ESCAPE,
  DECREMENT,
  INCREMENT,
  ENTER,
  RUN,
  OFF,
  AUTO,
  LOAD_TEST,
  EMERGENCY_STOP,
  LEAVE_PROGRAM,
};

static void
press(Bench *b, guint key)
{
  bench_press(b, 1, 0x200, key);
}

static const char *
lcd(Bench *b)
{
  return bench_get_text(b, 1, 0x21B, 16);
}

static void
test_ready(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE);
  assert_registers(b, 1, 0x201, 3, 0x0000, 0x0100);
  assert_registers(b, 1, FLAGS, 0x0800, 0x0202, 0, 0, 0, 0, 0xE000, 274, 0);
  assert_registers(b, 1, 0x22B, 0x407F, 0x0001);
  g_assert_cmpstr(bench_get_text(b, 1, 0x380, 8), ==, "Low Oil 2       ");
  g_assert_cmpstr(bench_get_text(b, 1, 0x285, 8), ==, "                ");
  g_assert_cmpstr(lcd(b), ==, "Unit Ready      Mode: Auto      ");
}

static void
test_run_and_stop(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE);
  press(b, RUN);
  assert_registers(b, 1, FLAGS, 0x1000, 0x0004, 10);
  g_assert_cmpstr(bench_follow(b, 1, MODE_AND_STATUS, 13), ==, "4 6 7");
  assert_register(b, 1, 0x20D, 1800);
  assert_registers(b, 1, 0x212, 480, 480, 480, 480, 0, 0, 0, 0, 600);
  guint hours = bench_get(b, 1, 0x20F);
  bench_wait(b, 3600);
  assert_register(b, 1, 0x20F, hours + 1);

  press(b, OFF);
  g_assert_cmpstr(bench_follow(b, 1, MODE_AND_STATUS, 2), ==, "0");
  assert_registers(b, 1, FLAGS, 0, 0x0100);
}

static void
test_readings_wander(void)
{
  g_autoptr(Bench) b = bench_new_open("site A\nmec20 1\nmode 1 manual");
  guint lowest = G_MAXUINT;
  guint highest = 0;
  bench_wait(b, 10);
  for (int i = 0; i < 30; i++) {
    guint rpm = bench_get(b, 1, 0x20D);
    lowest = MIN(lowest, rpm);
    highest = MAX(highest, rpm);
    bench_wait(b, 1);
  }
  g_assert_cmpuint(lowest, <, highest);
  g_assert_cmpuint(lowest, >=, 1790);
  g_assert_cmpuint(highest, <=, 1810);
}

static void
test_remote_start_and_cooldown(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE "remote-start 1 on");
  g_assert_cmpstr(bench_follow(b, 1, MODE_AND_STATUS, 20), ==, "2 3 4 6 7");
  assert_register(b, 1, FLAGS, 0x1900);
  bench_run(b, "remote-start 1 off");
  bench_wait(b, 0.1);
  assert_registers(b, 1, MODE_AND_STATUS, 0x0208, 300);
  g_assert_cmpstr(bench_follow(b, 1, MODE_AND_STATUS, 301), ==, "8 2");
}

static void
test_overcrank(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE "no-start 1 on");
  press(b, LOAD_TEST);
  g_assert_cmpstr(bench_follow(b, 1, MODE_AND_STATUS, 60), ==, "3 4 5 4 5 4 9");
  assert_registers(b, 1, FLAGS, 0xC200, 0x0309, 0, 0, 0x0002);
  g_assert_cmpstr(lcd(b), ==, "Unit Shutdown   Overcrank       ");
}

static void
test_shutdown_and_reset(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE "mode 1 manual");
  bench_wait(b, 20);
  bench_run(b, "fault 1 oil-pressure.low.2");
  assert_registers(b, 1, FLAGS, 0xD200, 0x0009, 0, 0x0001, 0);
  press(b, SILENCE_HORN);
  bench_run(b, "clear 1 oil-pressure.low.2");
  press(b, OFF);
  press(b, RESET); /* still turning */
  assert_registers(b, 1, FLAGS, 0xD000, 0x0109);

  bench_wait(b, 3);
  press(b, AUTO);
  press(b, RESET); /* not in OFF */
  assert_register(b, 1, MODE_AND_STATUS, 0x0209);

  press(b, OFF);
  bench_run(b, "fault 1 overspeed");
  press(b, RESET); /* one cause is still there */
  assert_registers(b, 1, FLAGS, 0xC200, 0x0109, 0, 0, 0x0004);

  bench_run(b, "clear all");
  press(b, RESET);
  assert_registers(b, 1, FLAGS, 0, 0x0100, 0, 0, 0);
}

static void
test_emergency_stop(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE);
  press(b, EMERGENCY_STOP);
  press(b, RUN);
  bench_wait(b, 5);
  assert_registers(b, 1, FLAGS, 0xC600, 0x0009, 0, 0, 0x0001);
}

static void
test_alarm_label_and_class(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE "label 1 digital.8 \"Door #2\"\nfault 1 digital.8");
  g_assert_cmpstr(bench_get_text(b, 1, 0x265, 8), ==, "Door #2         ");
  assert_registers(b, 1, FLAGS, 0xAA00, 0x0202, 0, 0x0100, 0, 1);
  bench_run(b, "clear 1 digital.8");
  assert_register(b, 1, FLAGS, 0x0800);

  bench_run(b, "class 1 digital.12 shutdown");
  bench_run(b, "class 1 overspeed alarm");
  assert_registers(b, 1, 0x22B, 0x407B, 0x1001);
  assert_register(b, 1, 0x20A, 3);
}

static void
test_one_phase_and_us_units(void)
{
  g_autoptr(Bench) b =
      bench_new_open(ONE "phases 1 1\nunits 1 us\nmode 1 manual\n"
                         "set 1 generator.current.a 30\nset 1 generator.current.b 50");
  bench_wait(b, 600);
  assert_register(b, 1, 0x20B, 0);
  assert_registers(b, 1, 0x210, 180, 59, 240, 120, 120, 240, 0, 30, 50, 40, 600);
}

static void
test_set_values(void)
{
  g_autoptr(Bench) b = bench_new_open(
      ONE "set 1 battery.voltage 12.6\nset 1 engine.hours 70000\nset 1 engine.temperature -15");
  assert_registers(b, 1, 0x20C, 126, 0, 0x0001, 0x1170, 0xFFF1);
  bench_run(b, "sender 1 temperature failed");
  bench_run(b, "set 1 battery.voltage auto");
  bench_run(b, "register 1 0x206 0x0763");
  assert_register(b, 1, 0x210, 9999);
  assert_register(b, 1, 0x20C, 274);
  assert_register(b, 1, MODE_AND_STATUS, 0x0763);
}

static void
test_display_follows_key(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE);
  g_assert_cmpint(bench_put(b, 1, 0x200, 0x0605), ==, DONE); /* Increment, five times */
  bench_wait(b, 0.049);
  assert_register(b, 1, 0x201, 1);
  g_assert_cmpstr(lcd(b), ==, "Unit Ready      Mode: Auto      ");
  bench_wait(b, 0.002);
  assert_register(b, 1, 0x201, 3);
  g_assert_cmpstr(lcd(b), ==, "Battery Voltage 27.4 Vdc        ");

  press(b, LAMP_TEST);
  g_assert_cmpstr(lcd(b), ==, "Lamp Test       ################");
  bench_wait(b, 2);
  press(b, ESCAPE);
  g_assert_cmpstr(lcd(b), ==, "Unit Ready      Mode: Auto      ");
}

static void
test_program_menu(void)
{
  g_autoptr(Bench) b = bench_new_open(ONE);
  press(b, DECREMENT);
  press(b, ENTER);
  press(b, INCREMENT);
  g_assert_cmpstr(lcd(b), ==, "Start Delay     2 sec           ");
  assert_register(b, 1, 0x20A, 0);
  press(b, ENTER);
  assert_register(b, 1, 0x20A, 1);
  press(b, LEAVE_PROGRAM);
  press(b, LOAD_TEST);
  g_assert_cmpstr(lcd(b), ==, "Start Delay     2 sec           ");
  assert_registers(b, 1, MODE_AND_STATUS, 0x0303, 2);
}

static void
test_menus_start_nothing(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  g_autoptr(Bench) b = bench_new_open("demo");
  for (int i = 0; i < 3000; i++) {
    press(b, g_rand_int_range(random, ESCAPE, ENTER + 1));
    bench_press(b, 3, 0x400, g_rand_int_range(random, 2, 6));
    assert_registers(b, 1, FLAGS, 0x0800, 0x0202);
    assert_registers(b, 3, 0x405, 0x00A0, 32);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sim/mec20/ready", test_ready);
  g_test_add_func("/sim/mec20/run-and-stop", test_run_and_stop);
  g_test_add_func("/sim/mec20/readings-wander", test_readings_wander);
  g_test_add_func("/sim/mec20/remote-start-and-cooldown", test_remote_start_and_cooldown);
  g_test_add_func("/sim/mec20/overcrank", test_overcrank);
  g_test_add_func("/sim/mec20/shutdown-and-reset", test_shutdown_and_reset);
  g_test_add_func("/sim/mec20/emergency-stop", test_emergency_stop);
  g_test_add_func("/sim/mec20/alarm-label-and-class", test_alarm_label_and_class);
  g_test_add_func("/sim/mec20/one-phase-and-us-units", test_one_phase_and_us_units);
  g_test_add_func("/sim/mec20/set-values", test_set_values);
  g_test_add_func("/sim/mec20/display-follows-key", test_display_follows_key);
  g_test_add_func("/sim/mec20/program-menu", test_program_menu);
  g_test_add_func("/sim/mec20/menus-start-nothing", test_menus_start_nothing);
  return g_test_run();
}
