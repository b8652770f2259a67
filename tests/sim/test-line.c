/* Framing and pace. The CRCs of the literal frames were computed with pymodbus. */
#include "bench.h"

#define READ_ABOUT "01 03 01 A0 00 03 04 15"
#define ABOUT "01 03 06 C5 3A 43 49 4D 33 59 32"
#define PRESS_RUN "01 10 02 00 00 01 02 08 01 43 90"

#define assert_arrival(bench, piece, microseconds)                                                 \
  g_assert_cmpfloat_with_epsilon(g_array_index((bench)->arrivals, GTimeSpan, piece), microseconds, \
                                 2)

static void
test_frames(void)
{
  g_autoptr(Bench) b = bench_new("demo");
  g_assert_cmpstr(bench_exchange(b, READ_ABOUT), ==, ABOUT);
  g_assert_cmpstr(bench_exchange(b, "01 03 05 00 00 01 84 C6"), ==, "01 83 01 80 F0");
  g_assert_cmpstr(bench_exchange(b, "01 10 01 80 00 0B 16 00 01 00 01 55 53 45 52 00 00 00 00 00 "
                                    "00 00 00 00 00 00 00 00 00 F4 DC"),
                  ==, "01 10 01 80 00 0B 81 DA");
  g_assert_cmpstr(bench_exchange(b, "01 03 05 00 00 01 84 C6"), ==, "01 03 02 00 00 B8 44");
  g_assert_cmpstr(bench_exchange(b, PRESS_RUN), ==, "01 10 02 00 00 01 00 71");
  g_assert_cmpstr(bench_exchange(b, "01 06 02 00 08 01 4E 72"), ==, "01 86 01 83 A0");
  g_assert_cmpstr(bench_exchange(b, "01 03 02 01 00 7E 95 92"), ==, "01 83 03 01 31");
  g_assert_cmpstr(bench_exchange(b, "01 10 02 00 00 02 02 08 01 43 D4"), ==, "01 90 03 0C 01");
}

static void
test_damaged_frames(void)
{
  g_autoptr(Bench) b = bench_new("demo");
  g_assert_cmpstr(bench_exchange(b, "01 03 01 A0 00 03 00 00"), ==, "");
  g_assert_cmpstr(bench_exchange(b, "01 03 01 A0"), ==, "");
  g_assert_cmpstr(bench_exchange(b, "01 10 02 00 00 01 FF"), ==, "");
  g_assert_cmpstr(bench_exchange(b, "09 03 01 A0 00 03 05 5D"), ==, "");
  g_assert_cmpstr(bench_exchange(b, READ_ABOUT), ==, ABOUT);
}

static void
test_request_in_pieces(void)
{
  g_autoptr(Bench) b = bench_new("demo");
  bench_send(b, "01 03 01 A0");
  bench_wait(b, 0.015);
  g_assert_cmpstr(bench_exchange(b, &READ_ABOUT[12]), ==, ABOUT);
  bench_send(b, "01 03 01 A0");
  bench_wait(b, 0.03);
  g_assert_cmpstr(bench_exchange(b, &READ_ABOUT[12]), ==, "");
}

static void
test_noise(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(Bench) b = bench_new("demo");
  for (int burst = 0; burst < 500; burst++) {
    guint8 bytes[1500];
    for (gsize i = 0; i < sizeof bytes; i++)
      bytes[i] = g_rand_int_range(random, 0, 20);
    ws_sim_world_receive(b->world, bytes, g_rand_int_range(random, 0, sizeof bytes));
    bench_wait(b, g_rand_double(random));
  }
  bench_wait(b, 2);
  g_assert_cmpstr(bench_exchange(b, READ_ABOUT), ==, ABOUT);
}

/* A byte takes 1041.67 µs. The request has 8, then come 20 + 30 ms, then the reply's 37. */
static void
test_pieces(void)
{
  g_autoptr(Bench) b = bench_new("demo");
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 16), ==, DONE);
  g_assert_cmpint(b->arrivals->len, ==, 3);
  assert_arrival(b, 0, 75000);
  assert_arrival(b, 1, 91667);
  assert_arrival(b, 2, 96875);

  bench_run(b, "gap 25");
  bench_run(b, "speed 100");
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 16), ==, DONE);
  assert_arrival(b, 0, 75000);
  assert_arrival(b, 2, 146875);

  bench_run(b, "pacing off");
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 16), ==, DONE);
  assert_arrival(b, 2, 0);
}

/* 10 x 80 ms, and 10 x 8 + 5 x 89 + 5 x 85 bytes. */
static void
test_sweep(void)
{
  g_autoptr(Bench) b =
      bench_new("site A\nfixed-modbus on\nstrict on\nmec20 1\nmec20 2\nmec20 3\nmec20 4\nmec20 5\n"
                "tsc800 6\ntsc800 7\ntsc800 8\ntsc800 9\ntsc800 10");
  gint64 start = ws_clock_now(b->clock);
  for (guint unit = 1; unit <= 10; unit++) {
    bench_wait(b, 0.03);
    g_assert_cmpint(bench_read(b, unit, unit <= 5 ? 0x201 : 0x401, unit <= 5 ? 42 : 40), ==, DONE);
  }
  g_assert_cmpfloat_with_epsilon(ws_clock_now(b->clock) - start, 1789583, 150);
  g_assert_cmpint(ws_sim_world_get_early_requests(b->world), ==, 0);
}

static void
test_early_requests(void)
{
  g_autoptr(Bench) b = bench_new("demo\nbaud 2400");
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, DONE);
  bench_wait(b, 0.079);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, DONE);
  g_assert_cmpint(ws_sim_world_get_early_requests(b->world), ==, 1);

  bench_run(b, "strict on");
  bench_wait(b, 0.08);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, SILENCE);
  g_assert_cmpint(ws_sim_world_get_early_requests(b->world), ==, 2);
}

/* At 1200 baud with parity a byte takes 9166.67 µs. */
static void
test_port_settings_wait_for_power_cycle(void)
{
  g_autoptr(Bench) b = bench_new("demo");
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, DONE);
  g_assert_cmpint(bench_write(b, 1, 0x100, 5, (const guint16[]){ 7, 8, 1, 1, 40 }), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, DONE);
  assert_arrival(b, 0, 65625);
  bench_run(b, "power-cycle");
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, DONE);
  assert_arrival(b, 0, 207500);
  g_assert_cmpint(bench_read(b, 1, 0x500, 1), ==, 1);
}

static void
test_hang_up(void)
{
  g_autoptr(Bench) b = bench_new("demo\nfixed-modbus on");
  bench_send(b, PRESS_RUN);
  ws_sim_world_hang_up(b->world);
  bench_wait(b, 1);
  g_assert_cmpint(b->reply->len, ==, 0);
  assert_register(b, 1, 0x206, 0x0004);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sim/line/frames", test_frames);
  g_test_add_func("/sim/line/damaged-frames", test_damaged_frames);
  g_test_add_func("/sim/line/request-in-pieces", test_request_in_pieces);
  g_test_add_func("/sim/line/noise", test_noise);
  g_test_add_func("/sim/line/pieces", test_pieces);
  g_test_add_func("/sim/line/sweep", test_sweep);
  g_test_add_func("/sim/line/early-requests", test_early_requests);
  g_test_add_func("/sim/line/port-settings-wait-for-power-cycle",
                  test_port_settings_wait_for_power_cycle);
  g_test_add_func("/sim/line/hang-up", test_hang_up);
  return g_test_run();
}
