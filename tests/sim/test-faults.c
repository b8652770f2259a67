/* Bad lines and the gateway. The CRCs of the literal frames were computed with pymodbus. */
#include "bench.h"
#include "sim/server.h"

#include <gio/gio.h>
#include <string.h>

#define READ_ABOUT "01 03 01 A0 00 03 04 15"
#define ABOUT "01 03 06 C5 3A 43 49 4D 33 59 32"
#define READ_NAME "01 03 01 50 00 02 C5 E6"
#define NAME "01 03 04 45 61 73 74 9B F6"
#define READ_NOBODY "09 03 01 A0 00 03 05 5D"
#define PRESS_RUN "01 10 02 00 00 01 02 08 01 43 90"
#define PRESSED "01 10 02 00 00 01 00 71"

/* The same in Modbus TCP, each after its transaction ID. */
#define TCP_READ_ABOUT " 00 00 00 06 01 03 01 A0 00 03"
#define TCP_ABOUT " 00 00 00 09 01 03 06 C5 3A 43 49 4D 33"
#define TCP_READ_NAME " 00 00 00 06 01 03 01 50 00 02"
#define TCP_NAME " 00 00 00 07 01 03 04 45 61 73 74"

/* Ten bits a byte at 9600 baud; the CIM waits 20 + 30 ms between the request and the reply. */
#define BYTE_MS (10 / 9.6)
#define ABOUT_MS ((8 + 11) * BYTE_MS + 50)

#define assert_exchange(bench, request, reply)                                                     \
  g_assert_cmpstr(bench_exchange(bench, request), ==, reply)

static double
arrival_ms(const Bench *b, guint piece)
{
  g_assert_cmpuint(piece, <, b->arrivals->len);
  return (double) g_array_index(b->arrivals, GTimeSpan, piece) / WS_MSEC;
}

#define assert_arrival(bench, piece, ms)                                                           \
  g_assert_cmpfloat_with_epsilon(arrival_ms(bench, piece), ms, 0.01)

static void
test_echo(void)
{
  g_autoptr(Bench) b = bench_new("line echo on\ndemo");
  assert_exchange(b, READ_ABOUT, READ_ABOUT " " ABOUT);
  assert_arrival(b, 0, 8 * BYTE_MS);
  assert_arrival(b, 1, ABOUT_MS);
  assert_exchange(b, READ_NOBODY, READ_NOBODY);
  bench_run(b, "pacing off");
  assert_exchange(b, READ_ABOUT, READ_ABOUT " " ABOUT);
  bench_run(b, "line echo off");
  assert_exchange(b, READ_ABOUT, ABOUT);
}

static void
test_stray(void)
{
  g_autoptr(Bench) b = bench_new("demo\nline stray before");
  assert_exchange(b, READ_ABOUT, "00 " ABOUT);
  bench_run(b, "line stray after");
  assert_exchange(b, READ_ABOUT, ABOUT " 00");
  bench_run(b, "line stray around");
  assert_exchange(b, READ_ABOUT, "00 " ABOUT " 00");
  assert_exchange(b, READ_NOBODY, "");
  bench_run(b, "line stray off");
  assert_exchange(b, READ_ABOUT, ABOUT);
}

static void
test_late(void)
{
  g_autoptr(Bench) b = bench_new("demo\nline late 1500");
  assert_exchange(b, READ_NOBODY, "");
  assert_exchange(b, READ_ABOUT, "");
  assert_exchange(b, READ_NAME, ABOUT " " NAME);
  assert_arrival(b, 0, 500 + ABOUT_MS);
  assert_arrival(b, 1, 500 + ABOUT_MS + 9 * BYTE_MS);
  g_assert_cmpuint(ws_sim_world_get_early_requests(b->world), ==, 0);
  assert_exchange(b, READ_ABOUT, ABOUT);
  assert_arrival(b, 0, ABOUT_MS);
}

static void
test_slow(void)
{
  g_autoptr(Bench) b = bench_new("demo\nline slow 800");
  for (int i = 0; i < 2; i++) {
    assert_exchange(b, READ_ABOUT, ABOUT);
    assert_arrival(b, 0, 800 + ABOUT_MS);
  }
  bench_run(b, "pacing off");
  assert_exchange(b, READ_ABOUT, ABOUT);
  assert_arrival(b, 0, 800);
}

static void
test_split(void)
{
  g_autoptr(Bench) b = bench_new("demo\nline split 50");
  for (int i = 0; i < 12; i++) {
    assert_exchange(b, READ_ABOUT, ABOUT);
    assert_arrival(b, 0, ABOUT_MS - (10 - i % 10) * BYTE_MS);
    assert_arrival(b, 1, ABOUT_MS + 50);
  }
  bench_run(b, "line split 0");
  assert_exchange(b, READ_ABOUT, ABOUT);
  g_assert_cmpuint(b->arrivals->len, ==, 1);
}

static void
test_stall(void)
{
  g_autoptr(Bench) b = bench_new("demo\nline stall 1700");
  assert_exchange(b, READ_ABOUT, "");
  assert_exchange(b, READ_NAME, ABOUT " " NAME);
  assert_arrival(b, 0, 700);
  g_assert_cmpuint(b->arrivals->len, ==, 1);

  bench_run(b, "line stall 1700");
  assert_exchange(b, READ_ABOUT, "");
  ws_sim_world_hang_up(b->world);
  assert_exchange(b, READ_NAME, NAME);
}

static guint
count_flipped_bits(const char *a, const char *b)
{
  guint count = 0;
  for (; *a != '\0'; a++, b++)
    count += __builtin_popcount(g_ascii_xdigit_value(*a) ^ g_ascii_xdigit_value(*b));
  return count;
}

/* Judges by what came, and by whether the key was pressed. */
static const char *
name_mishap(const Bench *b, const char *reply)
{
  if (*reply == '\0')
    return bench_count_logged(b, "\"key\",") == 0 ? "lost-request" : "lost-reply";
  if (g_str_equal(reply, PRESSED))
    return arrival_ms(b, 0) >= 100 ? "late" : NULL;
  if (g_str_equal(reply, PRESSED " " PRESSED))
    return "doubled";
  if (g_str_has_prefix(PRESSED, reply))
    return "truncated";
  if (g_str_has_prefix(reply, PRESSED) || g_str_has_suffix(reply, PRESSED))
    return "noise";
  g_assert_cmpuint(strlen(reply), ==, strlen(PRESSED));
  g_assert_cmpuint(count_flipped_bits(reply, PRESSED), ==, 1);
  return "flipped-bit";
}

static void
test_random(void)
{
  g_autoptr(Bench) b = bench_new_open("demo");
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  guint mishaps = 0;
  bench_run(b, "line random 25 7");
  for (int i = 0; i < 800; i++) {
    g_string_truncate(b->log, 0);
    bench_send(b, PRESS_RUN);
    const char *mishap = name_mishap(b, bench_listen(b, 2));
    assert_logged(b, "line-fault", mishap != NULL);
    if (mishap == NULL)
      continue;
    assert_logged(b, mishap, 1);
    g_hash_table_add(seen, (gpointer) mishap);
    mishaps++;
  }
  g_assert_cmpuint(g_hash_table_size(seen), ==, 7);
  g_assert_cmpfloat_with_epsilon(mishaps, 200, 50); /* four standard deviations */
}

static char *
record(Bench *b, const char *statement)
{
  GString *all = g_string_new(NULL);
  bench_run(b, statement);
  for (int i = 0; i < 30; i++) {
    bench_send(b, READ_ABOUT);
    g_string_append_printf(all, "%s\n", bench_listen(b, 2));
  }
  return g_string_free(all, FALSE);
}

static void
test_seed(void)
{
  g_autoptr(Bench) b = bench_new("demo");
  g_autofree char *clean = record(b, "");
  g_autofree char *first = record(b, "line random 50");
  g_autofree char *other = record(b, "line random 50 4294967295");
  g_autofree char *again = record(b, "line random 50 1");
  g_autofree char *ended = record(b, "line random 0");
  g_assert_cmpstr(first, ==, again);
  g_assert_cmpstr(first, !=, other);
  g_assert_cmpstr(ended, ==, clean);
}

static void
test_match_speed(void)
{
  g_autoptr(Bench) b = bench_new("demo\nbaud 4800");
  ws_sim_world_set_host_port(b->world, 9600, 'N');
  assert_exchange(b, READ_ABOUT, ABOUT);
  bench_run(b, "line match-speed on");
  assert_exchange(b, READ_ABOUT, "");
  ws_sim_world_set_host_port(b->world, 4800, 'E');
  assert_exchange(b, READ_ABOUT, "");
  ws_sim_world_set_host_port(b->world, 0, 0);
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, DONE);

  ws_sim_world_set_host_port(b->world, 4800, 'N');
  g_assert_cmpint(bench_put(b, 1, 0x103, 1), ==, DONE); /* even parity */
  bench_run(b, "power-cycle");
  assert_exchange(b, READ_ABOUT, "");
  ws_sim_world_set_host_port(b->world, 4800, 'E');
  assert_exchange(b, READ_ABOUT, ABOUT);
}

static void
test_missing(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\nmissing 1 0x20C on");
  g_assert_cmpint(bench_read(b, 1, 0x201, 42), ==, 2);
  g_assert_cmpint(bench_read(b, 1, 0x20C, 1), ==, 2);
  g_assert_cmpint(bench_read(b, 1, 0x201, 11), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x20D, 5), ==, DONE);
  g_assert_cmpint(bench_read(b, 2, 0x201, 42), ==, DONE);
  bench_run(b, "missing 1 0x20C off");
  g_assert_cmpint(bench_read(b, 1, 0x201, 42), ==, DONE);
}

static void
test_flip(void)
{
  g_autoptr(Bench) b = bench_new_open("site A\nmec20 1\nclass 1 overspeed alarm");
  g_autoptr(GString) seen = g_string_new(NULL);
  bench_run(b, "flip 1 overspeed 3 2");
  bench_wait(b, 0.5);
  for (int second = 0; second < 16; second++) {
    g_assert_cmpint(bench_read(b, 1, 0x208, 2), ==, DONE);
    g_string_append_c(seen, (b->values[0] | b->values[1]) != 0 ? '#' : '.');
    bench_wait(b, 1);
  }
  g_assert_cmpstr(seen->str, ==, "##..##..##......");
}

static void
test_label_bytes(void)
{
  g_autoptr(Bench) b = bench_new_open("demo");
  bench_run(b, "label 1 digital.1 \\x1b[2J\\xFF\\x0A \\x5Cx41\\xZ\\");
  g_assert_cmpstr(bench_get_text(b, 1, 0x22D, 8), ==, "\x1b[2J\xFF\n \\x41\\xZ\\ ");
}

static void
test_gateway(void)
{
  g_autoptr(Bench) b = bench_new("gateway modbus-tcp\ndemo\nline echo on\nline stray around");
  assert_exchange(b, "12 34" TCP_READ_ABOUT, "12 34" TCP_ABOUT);
  assert_arrival(b, 0, ABOUT_MS);
  assert_exchange(b, "00 00 00 00 00 06 01 03 05 00 00 01", "00 00 00 00 00 03 01 83 01");
  assert_exchange(b, "00 01 00 00 00 06 09 03 01 A0 00 03", "");
  assert_exchange(b, "FF FF" TCP_READ_ABOUT " 00 00" TCP_READ_NAME,
                  "FF FF" TCP_ABOUT " 00 00" TCP_NAME);

  assert_exchange(b, "00 02 00 00 00 06 01", "");
  assert_exchange(b, "03 01 A0 00 03", "00 02" TCP_ABOUT);
  assert_exchange(b, READ_ABOUT, "");
  assert_exchange(b, "00 03 00 00 00 06 01", "");
  ws_sim_world_hang_up(b->world);

  bench_run(b, "line late 1500");
  assert_exchange(b, "00 04" TCP_READ_ABOUT, "");
  assert_exchange(b, "00 05" TCP_READ_NAME, "00 04" TCP_ABOUT " 00 05" TCP_NAME);
}

/* Modbus TCP has no check of its own, so a damaged reply would pass for a true one. */
static void
test_gateway_drops_damage(void)
{
  g_autoptr(Bench) b = bench_new("gateway modbus-tcp\ndemo\nline random 100\nline split 20");
  const char *const allowed[] = { "", "00 01" TCP_ABOUT, "00 01" TCP_ABOUT " 00 01" TCP_ABOUT,
                                  NULL };
  guint answered = 0;
  for (int i = 0; i < 100; i++) {
    bench_send(b, "00 01" TCP_READ_ABOUT);
    g_assert_true(g_strv_contains(allowed, bench_listen(b, 2)));
    answered += b->reply->len > 0;
  }
  g_assert_cmpuint(answered, ==, bench_count_logged(b, "late") + bench_count_logged(b, "doubled"));
}

static void
test_cut_off(void)
{
  g_autoptr(Bench) b = bench_new("demo\ntcp silent on\nat 1.5 tcp silent off");
  assert_exchange(b, PRESS_RUN, "");
  assert_logged(b, "key", 0);
  bench_wait(b, 1);
  assert_exchange(b, READ_ABOUT, ABOUT);
}

static void
test_refusals(void)
{
  static const char *const cases[][2] = {
    { "line random 101", "from 0 to 100" },
    { "line random 5 1.5", "whole number" },
    { "line stray sideways", "written like this" },
    { "flip 1 overspeed 0 1", "whole number" },
    { "flip 1 overspeed 2 0.05", "0.1 or more" },
    { "missing 1 0x100 on", "no register" },
    { "label 1 overspeed a\\x00", "zero byte" },
    { "label 1 overspeed 0123456789ABCDEF\\x01", "does not fit" },
    { "copy 1 utility fail", "--copies" },
    { "at 1 gateway modbus-tcp", "cannot wait" },
    { "modem", "serial port" },
  };
  g_autoptr(Bench) b = bench_new("gateway modbus-tcp\ndemo");
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(ws_sim_world_run(b->world, cases[i][0], &error));
    g_assert_nonnull(strstr(error->message, cases[i][1]));
  }
}

static void
test_tcp_server(void)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(WsSimServer) server = ws_sim_server_new_tcp("demo", &error);
  g_assert_no_error(error);
  g_autoptr(GSocketAddress) address =
      g_inet_socket_address_new_from_string("127.0.0.1", ws_sim_server_get_tcp_port(server));
  g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
  g_socket_set_timeout(socket, 30);
  g_assert_true(g_socket_connect(socket, address, NULL, NULL));

  char reply[16];
  g_assert_cmpint(g_socket_send(socket, "\x01\x03\x01\x50\x00\x02\xC5\xE6", 8, NULL, NULL), ==, 8);
  g_assert_cmpint(g_socket_receive(socket, reply, sizeof reply, NULL, NULL), ==, 9);
  g_assert_cmpmem(&reply[3], 4, "East", 4);
  g_assert_true(ws_sim_server_run(server, "tcp drop", NULL));
  g_assert_cmpint(g_socket_receive(socket, reply, sizeof reply, NULL, NULL), ==, 0);
  g_assert_null(ws_sim_server_new_tcp("modem\ndemo", NULL));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sim/faults/echo", test_echo);
  g_test_add_func("/sim/faults/stray", test_stray);
  g_test_add_func("/sim/faults/late", test_late);
  g_test_add_func("/sim/faults/slow", test_slow);
  g_test_add_func("/sim/faults/split", test_split);
  g_test_add_func("/sim/faults/stall", test_stall);
  g_test_add_func("/sim/faults/random", test_random);
  g_test_add_func("/sim/faults/seed", test_seed);
  g_test_add_func("/sim/faults/match-speed", test_match_speed);
  g_test_add_func("/sim/faults/missing", test_missing);
  g_test_add_func("/sim/faults/flip", test_flip);
  g_test_add_func("/sim/faults/label-bytes", test_label_bytes);
  g_test_add_func("/sim/faults/gateway", test_gateway);
  g_test_add_func("/sim/faults/gateway-drops-damage", test_gateway_drops_damage);
  g_test_add_func("/sim/faults/cut-off", test_cut_off);
  g_test_add_func("/sim/faults/refusals", test_refusals);
  g_test_add_func("/sim/faults/tcp-server", test_tcp_server);
  return g_test_run();
}
