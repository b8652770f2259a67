/* The modem and the phone network. The forms of the answers are those of ITU-T V.250. */
#include "bench.h"

#include "sim/server.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#define SITES                                                                                      \
  "modem\nsite North\nphone 555-0141\nmec20 1\nsite South\nphone 555-0142\ncim-id 1\ntsc800 1\n"
#define OK "\r\nOK\r\n"
#define REFUSED "\r\nERROR\r\n"
#define RING "\r\nRING\r\n"
#define CONNECT "\r\nCONNECT 9600\r\n"
#define NO_CARRIER "\r\nNO CARRIER\r\n"

static Bench *
new_quiet(void)
{
  Bench *b = bench_new(SITES);
  assert_says(b, "ATE0\r", 0, "ATE0\r" OK);
  return b;
}

static Bench *
new_connected(void)
{
  Bench *b = new_quiet();
  assert_says(b, "ATDT5550142\r", 2, CONNECT);
  return b;
}

static void
test_commands(void)
{
  g_autoptr(Bench) b = bench_new(SITES);
  assert_says(b, "AT\r", 0, "AT\r" OK);
  assert_says(b, "at &f e0 v1 q0 x4 &c1 &d2 l1 m0 &k3 s0=0 s7=60\r", 0,
              "at &f e0 v1 q0 x4 &c1 &d2 l1 m0 &k3 s0=0 s7=60\r" OK);
  assert_says(b, "ATS7?S12?\r", 0, "\r\n060\r\n\r\n050\r\n" OK);
  assert_says(b, "A/", 0, "\r\n060\r\n\r\n050\r\n" OK);
  assert_says(b, "\x01\x03noise\r\n", 1, "");
  assert_says(b, "\x01\x03+++ATJ\bI\r", 0, "\r\nWatchstand simulated modem\r\n" OK);
  assert_says(b, "AT Q0 E0 V1 X4 &K0 &D0 &M0 &B0 &H0 &R1 &N4\r", 0, OK); /* the manual's */
  assert_says(b, "AT+VCID=1;+VCID?\r", 0, "\r\n1\r\n" OK);

  const char *const bad[] = { "ATJ\r",         "ATE2\r",   "ATS7=256\r", "ATS100=1\r",
                              "AT+VCID=1E0\r", "AT+FOO\r", "ATS7\r",     "ATX99999999999\r" };
  for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
    assert_says(b, bad[i], 0, REFUSED);
  g_autofree char *padding = g_strnfill(300, 'M');
  g_autofree char *overlong = g_strconcat("AT", padding, "\r", NULL);
  assert_says(b, overlong, 0, REFUSED);

  assert_says(b, "ATV0S0?\r", 0, "000\r\n0\r");
  assert_says(b, "ATJV1\r", 0, "4\r");
  assert_says(b, "ATQ1\r", 0, "");
  assert_says(b, "ATZE0\r", 0, OK); /* the rest of the line is ignored */
  assert_says(b, "AT\r", 0, "AT\r" OK);
}

static void
test_dial(void)
{
  g_autoptr(Bench) b = new_quiet();
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, SILENCE);
  assert_says(b, "ATDP(555) 01,42\r\n", 3.9, "");
  assert_says(b, "", 0.1, CONNECT);
  g_assert_cmpstr(bench_get_text(b, 1, 0x150, 9), ==, "South");
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, DONE);
  assert_register(b, 1, 0x501, 0x0201);

  bench_wait(b, 1);
  assert_says(b, "+++", 1, OK);
  assert_says(b, "ATD5550141\r", 0, REFUSED);
  assert_says(b, "ATO\r", 0, CONNECT);
  assert_register(b, 1, 0x501, 0x0201);
  bench_wait(b, 1);
  assert_says(b, "+++", 1, OK);
  assert_says(b, "ATH\r", 0, OK);
  assert_says(b, "ATO\r", 0, NO_CARRIER);
  assert_logged(b, "\"at\",\"line\":\"ATDP(555) 01,42\"", 1);
  assert_logged(b, "\"dial\",\"number\":\"5550142\"", 1);
  assert_logged(b, "\"connect\",\"site\":\"South\",\"direction\":\"out\"", 1);
  assert_logged(b, "\"hangup\",\"site\":\"South\",\"how\":\"command\"", 1);

  assert_says(b, "ATD555;S7=30\r", 0, OK);
  assert_says(b, "ATD0142\r", 2, CONNECT);
  g_assert_cmpint(bench_read(b, 1, 0x501, 1), ==, 1); /* hanging up logged it off */
}

static void
test_failed_dials(void)
{
  g_autoptr(Bench) b = new_quiet();
  bench_run(b, "modem next-dial busy");
  bench_run(b, "modem next-dial no-answer");
  bench_run(b, "modem next-dial no-carrier");
  bench_run(b, "modem next-dial voice");
  bench_run(b, "modem next-dial busy");
  assert_says(b, "ATD5550142\r", 10, "\r\nBUSY\r\n");
  assert_says(b, "A/", 10, "\r\nNO ANSWER\r\n");
  assert_says(b, "A/", 10, NO_CARRIER);
  assert_says(b, "A/", 10, "\r\nVOICE\r\n");
  assert_says(b, "ATX2D5550142\r", 10, NO_CARRIER);
  assert_says(b, "ATX4D5550000\r", 10, "\r\nNO ANSWER\r\n");
  assert_says(b, "ATS7=1D5550142\r", 1, NO_CARRIER);
  assert_says(b, "ATS7=50D5550142\r", 1, "");
  assert_says(b, "x", 10, OK);

  bench_run(b, "modem dialtone off");
  assert_says(b, "ATD5550142\r", 10, "\r\nNO DIALTONE\r\n");
  bench_run(b, "modem dialtone on");
  bench_run(b, "fixed-modbus on");
  assert_says(b, "A/", 10, "\r\nNO ANSWER\r\n");
  bench_run(b, "bypass on");
  assert_says(b, "A/", 10, CONNECT);
  assert_register(b, 1, 0x401, 3);
}

static void
test_guard_times(void)
{
  g_autoptr(Bench) b = new_connected();
  assert_says(b, "x", 0.9, "");
  assert_says(b, "+++", 2, "");
  assert_says(b, "+++", 0.9, "");
  assert_says(b, "ATH\r", 2, "");
  assert_says(b, "++++", 2, "");
  assert_says(b, "++", 1.1, "");
  assert_says(b, "+", 2, "");
  bench_run(b, "modem escape ignore");
  assert_says(b, "+++", 2, "");
  bench_run(b, "modem escape normal");
  assert_says(b, "+", 0.5, "");
  assert_says(b, "++", 1, OK);
  assert_says(b, "ATS12=10O\r", 0.2, CONNECT);
  assert_says(b, "+++", 0.2, OK);
}

static void
pulse_dtr(Bench *b)
{
  ws_sim_world_set_dtr(b->world, FALSE);
  ws_sim_world_set_dtr(b->world, TRUE);
}

static void
test_dtr(void)
{
  g_autoptr(Bench) b = new_connected();
  bench_run(b, "modem dtr ignore");
  pulse_dtr(b);
  assert_register(b, 1, 0x1A0, 0xC53A);
  bench_run(b, "modem dtr normal");
  pulse_dtr(b);
  assert_says(b, "", 0, OK);
  assert_logged(b, "\"how\":\"dtr\"", 1);

  assert_says(b, "AT&D1D5550142\r", 2, CONNECT);
  pulse_dtr(b);
  assert_says(b, "AT&D0O\r", 0, OK CONNECT);
  ws_sim_world_hang_up(b->world);
  assert_register(b, 1, 0x1A0, 0xC53A);
  bench_wait(b, 1);
  assert_says(b, "+++", 1, OK);
  assert_says(b, "AT&D2S0=1O\r", 0, CONNECT);
  ws_sim_world_hang_up(b->world);
  assert_logged(b, "\"how\":\"dtr\"", 2);

  bench_run(b, "call modem");
  bench_wait(b, 5);
  assert_logged(b, "\"direction\":\"in\"", 0);
  ws_sim_world_set_dtr(b->world, TRUE);
  assert_says(b, "", 3, RING CONNECT);
}

static void
test_drops(void)
{
  g_autoptr(Bench) b = new_connected();
  bench_send(b, "01 03 01 A0 00 10 45 D8");
  bench_wait(b, 0.08);
  bench_run(b, "modem drop");
  bench_wait(b, 1);
  g_assert_cmpmem(b->reply->data + 16, b->reply->len - 16, NO_CARRIER, strlen(NO_CARRIER));
  assert_logged(b, "\"how\":\"remote\"", 1);

  bench_run(b, "modem drop-after 2");
  assert_says(b, "ATD5550142\r", 2, CONNECT);
  assert_register(b, 1, 0x1A0, 0xC53A);
  assert_register(b, 1, 0x1A0, 0xC53A);
  assert_says(b, "", 0.01, NO_CARRIER);

  bench_run(b, "modem drop-during 1");
  assert_says(b, "ATD5550142\r", 2, CONNECT);
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, GARBLED);
  g_assert_cmpmem(b->reply->data, b->reply->len, "\x01\x10\x01\x80" NO_CARRIER,
                  4 + strlen(NO_CARRIER));
  assert_logged(b, "\"login\"", 1);
}

static void
test_quirks(void)
{
  g_autoptr(Bench) b = new_quiet();
  bench_run(b, "modem connect \"14400/ARQ/V42BIS\"");
  assert_says(b, "ATD5550142\r", 2,
              "\r\nCARRIER 14400\r\n\r\nPROTOCOL: LAP-M\r\n\r\nCONNECT 14400/ARQ/V42BIS\r\n");
  bench_run(b, "modem power off");
  assert_logged(b, "\"how\":\"power\"", 1);
  bench_run(b, "call voice");
  assert_says(b, "AT\r", 60, "");
  bench_run(b, "modem power on");
  assert_says(b, "ATE0\r", 0, "ATE0\r" OK);
  bench_run(b, "modem power cycle");
  assert_says(b, "ATE0\r", 0, "ATE0\r" OK);

  bench_run(b, "modem echo stuck");
  bench_run(b, "modem results numeric");
  assert_says(b, "ATE0V1\r", 0, "ATE0V1\r0\r");
  assert_says(b, "ATX0D5550142\r", 2, "ATX0D5550142\r1\r");
}

static void
test_incoming(void)
{
  g_autoptr(Bench) b = new_quiet();
  bench_run(b, "call missed 555-0100");
  assert_says(b, "", 60, RING);

  assert_says(b, "AT+VCID=1\r", 0, OK);
  bench_run(b, "call voice 555-0100");
  g_assert_true(g_regex_match_simple(
      "^" RING "\r\nDATE = 010[56]\r\nTIME = \\d{4}\r\nNMBR = 5550100\r\n" RING "\\z",
      bench_say(b, "", 6), 0, 0));
  assert_says(b, "ATS1?\r", 0, "\r\n002\r\n" OK);
  assert_says(b, "ATA\r", 60, NO_CARRIER);

  bench_run(b, "modem caller-id off");
  assert_says(b, "ATS0=2\r", 0, OK);
  bench_run(b, "call modem 555-0100");
  assert_says(b, "", 8, RING RING CONNECT);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, SILENCE);
}

static void
test_refusals(void)
{
  const char *const cases[][2] = {
    { "demo\nmodem drop", "no modem yet" },           { "demo\nat 5 modem", "cannot wait" },
    { "demo\nphone home", "not a phone number" },     { "demo\nphone 555-0199", "is taken" },
    { SITES "phone (555) 0141", "is taken" },         { SITES "host-phone 5550141", "is taken" },
    { SITES "callout attempts 1 10", "from 0 to 9" },
  };
  g_autoptr(WsClock) clock = ws_clock_new_manual(0);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(ws_sim_world_new(clock, cases[i][0], &error));
    g_assert_nonnull(strstr(error->message, cases[i][1]));
  }
}

static void
test_demo_rings(void)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSimServer) server = ws_sim_server_new_demo_modem(&error);
  g_assert_no_error(error);
  struct pollfd port = { open(ws_sim_server_get_port(server), O_RDWR | O_NOCTTY), POLLIN };
  g_assert_cmpint(port.fd, >=, 0);
  g_assert_true(ws_sim_server_run(server, "fault 1 oil-pressure.low.2", NULL));

  char heard[sizeof RING] = "";
  g_assert_cmpint(poll(&port, 1, 30000), ==, 1);
  g_assert_cmpint(read(port.fd, heard, strlen(RING)), >, 0);
  g_assert_cmpstr(heard, ==, RING);
  close(port.fd);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/modem/commands", test_commands);
  g_test_add_func("/modem/dial", test_dial);
  g_test_add_func("/modem/failed-dials", test_failed_dials);
  g_test_add_func("/modem/guard-times", test_guard_times);
  g_test_add_func("/modem/dtr", test_dtr);
  g_test_add_func("/modem/drops", test_drops);
  g_test_add_func("/modem/quirks", test_quirks);
  g_test_add_func("/modem/incoming", test_incoming);
  g_test_add_func("/modem/refusals", test_refusals);
  g_test_add_func("/modem/demo-rings", test_demo_rings);
  return g_test_run();
}
