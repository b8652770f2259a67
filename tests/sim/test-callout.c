/* A CIM's callouts, by the manual's sections on auto-answer and troubleshooting. */
#include "bench.h"

#define SITE                                                                                       \
  "site Pumphouse\nphone 5550142\nmec20 1\nmec20 2\ncallout number 1 555-0199\ncallout on\n"
#define FAULT "fault 1 oil-pressure.low.2"
#define RING "\r\nRING\r\n"
#define CONNECT "\r\nCONNECT 9600\r\n"

enum {
  REQUESTED = 0x1A3,
  REASON = 0x500,
};

static Bench *
new_listening(void)
{
  Bench *b = bench_new("modem\n" SITE);
  assert_says(b, "ATE0\r", 5, "ATE0\r\r\nOK\r\n");
  return b;
}

static void
answer_within(Bench *b, double seconds)
{
  assert_says(b, "", seconds, RING);
  assert_says(b, "ATA\r", 2, CONNECT);
}

static void
log_in(Bench *b)
{
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, DONE);
}

static void
hang_up(Bench *b)
{
  ws_sim_world_hang_up(b->world);
}

static void
test_answered(void)
{
  g_autoptr(Bench) b = new_listening();
  bench_run(b, "callout number 2 5550199");
  bench_run(b, FAULT);
  answer_within(b, 2);
  assert_register(b, 1, REQUESTED, 1);
  g_assert_cmpstr(bench_get_text(b, 1, 0x150, 9), ==, "Pumphouse");
  assert_logged(b, "\"callout\"", 0);
  log_in(b);
  assert_register(b, 1, REASON, 0);
  assert_logged(
      b, "\"callout\",\"site\":\"Pumphouse\",\"outcome\":\"done\",\"number\":\"555-0199\"", 1);
  assert_says(b, "", 300, "");
  hang_up(b);
  assert_says(b, "", 300, "");
  assert_logged(b, "\"callout\"", 1);
}

static void
test_attempts(void)
{
  g_autoptr(Bench) b = new_listening();
  bench_run(b, "modem power off");
  bench_run(b, "callout number 2 5550170");
  bench_run(b, "callout number 3 5550171");
  bench_run(b, "callout attempts 2 0");
  bench_run(b, "callout attempts 3 2");
  bench_run(b, FAULT);
  bench_wait(b, 900);
  assert_logged(b, "\"no-answer\",\"number\":\"555-0199\"", 3);
  assert_logged(b, "\"no-answer\",\"number\":\"5550171\"", 2);
  assert_logged(b, "\"callout\"", 5);
}

static void
test_call_all(void)
{
  g_autoptr(Bench) b = new_listening();
  bench_run(b, "callout number 3 5550199");
  bench_run(b, "callout all on");
  bench_run(b, "callout pause 5");
  bench_run(b, FAULT);
  answer_within(b, 2);
  log_in(b);
  hang_up(b);
  assert_says(b, "ATD5550142\r", 5, "\r\nBUSY\r\n");
  answer_within(b, 2);
  log_in(b);
  hang_up(b);
  assert_says(b, "", 300, "");
  assert_logged(b, "\"done\",\"number\":\"5550199\",\"attempt\":1", 1);
}

static void
test_retries(void)
{
  g_autoptr(Bench) b = new_listening();
  assert_says(b, "ATH1\r", 0, "\r\nOK\r\n");
  bench_run(b, FAULT);
  assert_says(b, "", 10, "");
  assert_logged(b, "\"busy\"", 1);
  assert_says(b, "ATH\r", 0, "\r\nOK\r\n");

  answer_within(b, 23);
  g_assert_cmpint(bench_login(b, 1, 1, "guess"), ==, 3);
  assert_says(b, "", 60, "\r\nNO CARRIER\r\n");
  assert_logged(b, "\"no-login\"", 1);
  answer_within(b, 32);
  log_in(b);
  assert_logged(b, "\"done\",\"number\":\"555-0199\",\"attempt\":3", 1);
}

static void
test_waits_for_the_line(void)
{
  g_autoptr(Bench) b = new_listening();
  assert_says(b, "ATD5550142\r", 2, CONNECT);
  bench_run(b, FAULT);
  assert_says(b, "", 100, "");
  log_in(b);
  hang_up(b);
  answer_within(b, 2);
}

static void
test_reasons(void)
{
  const struct {
    const char *statement;
    guint reason;
  } cases[] = {
    { "dead 2 on", 1 }, { "dead 2 off", 2 }, { "fault 2 overspeed", 0 },
    { "tsc800 3", 2 },  { FAULT, 0 },        { "callout now bad-response", 3 },
  };
  g_autoptr(Bench) b = new_listening();
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    bench_run(b, cases[i].statement);
    answer_within(b, 2);
    log_in(b);
    assert_register(b, 1, REASON, cases[i].reason);
    hang_up(b);
  }
}

static void
test_host_settings(void)
{
  g_autoptr(Bench) b = bench_new("modem\nhost-phone 911\nsite A\nphone 2\nmec20 1");
  assert_says(b, "ATE0D2\r", 2, "ATE0D2\r" CONNECT);
  log_in(b);
  g_assert_cmpint(bench_write(b, 1, 0x612, 2, (const guint16[]){ 0x3931, 0x3100 }), ==, DONE);
  g_assert_cmpint(bench_put(b, 1, 0x143, 1), ==, DONE);
  hang_up(b);
  assert_says(b, "", 60, "");
  bench_run(b, FAULT);
  answer_within(b, 2);
}

static void
test_switched_off(void)
{
  g_autoptr(Bench) b = bench_new("modem\nsite A\nmec20 1\n" FAULT);
  assert_says(b, "ATE0\r", 60, "ATE0\r\r\nOK\r\n");
  bench_run(b, "fixed-modbus on");
  bench_run(b, "callout now");
  assert_says(b, "", 60, "");
  bench_run(b, "fixed-modbus off");
  bench_run(b, "callout now");
  answer_within(b, 2);
  hang_up(b);
  bench_run(b, "callout off");
  assert_says(b, "", 300, "");
}

static void
test_deaf_on_a_direct_line(void)
{
  g_autoptr(Bench) b = bench_new(SITE "fault 1 battery.low");
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, SILENCE);
  bench_run(b, "power-cycle");
  log_in(b);
  g_assert_cmpint(bench_put(b, 1, 0x181, 0), ==, DONE);
  bench_wait(b, 15);
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, SILENCE);

  bench_run(b, "clear all");
  bench_wait(b, 50); /* the attempt under way rings out */
  log_in(b);
  assert_register(b, 1, REQUESTED, 0);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/callout/answered", test_answered);
  g_test_add_func("/callout/attempts", test_attempts);
  g_test_add_func("/callout/call-all", test_call_all);
  g_test_add_func("/callout/retries", test_retries);
  g_test_add_func("/callout/waits-for-the-line", test_waits_for_the_line);
  g_test_add_func("/callout/reasons", test_reasons);
  g_test_add_func("/callout/host-settings", test_host_settings);
  g_test_add_func("/callout/switched-off", test_switched_off);
  g_test_add_func("/callout/deaf-on-a-direct-line", test_deaf_on_a_direct_line);
  return g_test_run();
}
