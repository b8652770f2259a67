#include "bench.h"

#define NOT_LOGGED_IN 1
#define BAD_ADDRESS 2
#define BAD_VALUE 3

static void
test_factory_values(void)
{
  g_autoptr(Bench) b = bench_new_open("site site\nmec20 255\ntsc800 7");
  assert_registers(b, 1, 0x100, 4, 8, 1, 2, 20, 3);
  assert_register(b, 1, 0x124, 40);
  assert_registers(b, 1, 0x140, 1, 30, 0xFF00);
  assert_registers(b, 1, 0x150, 0x7369, 0x7465, 0);
  g_assert_cmpstr(bench_get_text(b, 1, 0x162, 9), ==, "user");
  assert_registers(b, 1, 0x501, 0x01FF, 0x0207, 0, 0, 0, 0, 0, 0, 0, 0);
  assert_register(b, 1, 0x611, 3);
  assert_register(b, 1, 0x623, 3);
  assert_register(b, 1, 0x635, 3);
  g_assert_cmpint(bench_read(b, 1, 0x105, 2), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_read(b, 1, 0xFFFF, 2), ==, BAD_ADDRESS);
}

static void
test_login_and_logoff(void)
{
  g_autoptr(Bench) b = bench_new("demo\npacing off\npassword eighteen-byte-word");
  g_assert_cmpstr(bench_get_text(b, 1, 0x150, 9), ==, "EastWing");
  g_assert_cmpint(bench_read(b, 1, 0x180, 1), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x150, 10), ==, NOT_LOGGED_IN);
  g_assert_cmpint(bench_read(b, 2, 0x201, 1), ==, NOT_LOGGED_IN);
  g_assert_cmpint(bench_put(b, 2, 0x200, 0x0801), ==, NOT_LOGGED_IN);
  g_assert_cmpint(bench_put(b, 1, 0x141, 5), ==, NOT_LOGGED_IN);
  g_assert_cmpint(bench_login(b, 1, 1, "eighteen-byte-wor"), ==, BAD_VALUE);
  g_assert_cmpint(bench_login(b, 1, 0, "eighteen-byte-word"), ==, BAD_VALUE);
  g_assert_cmpint(bench_login(b, 1, 1, "EIGHTEEN-byte-word"), ==, DONE);
  assert_register(b, 2, 0x206, 0x0202);
  assert_register(b, 1, 0x141, 30);
  g_assert_cmpint(bench_put(b, 1, 0x181, 0), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x500, 1), ==, NOT_LOGGED_IN);
}

static void
test_wrong_password(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\nwrong-password reply");
  g_assert_cmpint(bench_login(b, 1, 1, "guess"), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x500, 1), ==, NOT_LOGGED_IN);
  bench_run(b, "wrong-password silence");
  g_assert_cmpint(bench_login(b, 1, 1, "guess"), ==, SILENCE);
  g_assert_cmpint(bench_read(b, 1, 0x500, 1), ==, SILENCE);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, DONE);
}

static void
test_fixed_modbus(void)
{
  g_autoptr(Bench) b = bench_new_open("demo");
  g_assert_cmpint(bench_login(b, 1, 2, "user"), ==, DONE);
  bench_run(b, "power-cycle");
  assert_register(b, 1, 0x180, 2);
  g_assert_cmpint(bench_read(b, 1, 0x201, 42), ==, DONE);
  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, DONE);
  assert_register(b, 1, 0x180, 1);
  bench_run(b, "power-cycle");
  g_assert_cmpint(bench_read(b, 1, 0x201, 42), ==, NOT_LOGGED_IN);
}

static void
test_writes(void)
{
  g_autoptr(Bench) b = bench_new_open("demo");
  g_assert_cmpint(bench_write(b, 1, 0x623, 3, (const guint16[]){ 9, 0x3535, 0x3500 }), ==, DONE);
  g_assert_cmpstr(bench_get_text(b, 1, 0x624, 17), ==, "555");
  g_assert_cmpint(bench_write(b, 1, 0x100, 2, (const guint16[]){ 2, 9 }), ==, BAD_VALUE);
  assert_register(b, 1, 0x100, 4);
  g_assert_cmpint(bench_put(b, 1, 0x1A0, 0), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_put(b, 1, 0x22D, 0x4142), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_put(b, 1, 0x200, 0x0E01), ==, BAD_VALUE);

  g_assert_cmpint(bench_put(b, 1, 0x142, 0x0302), ==, DONE);
  assert_registers(b, 1, 0x501, 0x0102, 0x0203, 0);
  g_assert_cmpint(bench_read(b, 1, 0x201, 1), ==, SILENCE);

  g_assert_cmpint(bench_put(b, 1, 0x143, 1), ==, DONE);
  assert_register(b, 1, 0x1A3, 0);
  bench_run(b, "fault 2 overspeed");
  assert_register(b, 1, 0x1A3, 1);

  g_assert_cmpint(bench_put(b, 1, 0x140, 200), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, SILENCE);
  assert_register(b, 200, 0x1A0, 0xC53A);
}

/* The manual's tables of port, general and callout settings. */
static void
test_setting_ranges(void)
{
  static const struct {
    guint address;
    guint16 min;
    guint16 max;
  } settings[] = {
    { 0x100, 0, 7 },     { 0x101, 7, 8 },    { 0x102, 1, 2 },     { 0x103, 0, 4 },
    { 0x104, 0, 65535 }, { 0x105, 0, 3 },    { 0x120, 0, 7 },     { 0x121, 7, 8 },
    { 0x122, 1, 2 },     { 0x123, 0, 4 },    { 0x124, 0, 65535 }, { 0x125, 0, 2 },
    { 0x140, 0, 255 },   { 0x141, 0, 5000 }, { 0x142, 0, 65535 }, { 0x143, 0, 65535 },
    { 0x144, 0, 1 },     { 0x611, 0, 9 },    { 0x623, 0, 9 },     { 0x635, 0, 9 },
  };
  g_autoptr(Bench) b = bench_new_open("demo\ncim-id-change power-cycle");
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
    guint address = settings[i].address;
    g_assert_cmpint(bench_put(b, 1, address, settings[i].min), ==, DONE);
    assert_register(b, 1, address, settings[i].min);
    g_assert_cmpint(bench_put(b, 1, address, settings[i].max), ==, DONE);
    if (settings[i].min > 0)
      g_assert_cmpint(bench_put(b, 1, address, settings[i].min - 1), ==, BAD_VALUE);
    if (settings[i].max < 65535)
      g_assert_cmpint(bench_put(b, 1, address, settings[i].max + 1), ==, BAD_VALUE);
    assert_register(b, 1, address, settings[i].max);
  }
}

static void
test_text_settings(void)
{
  static const guint fields[][2] = { { 0x150, 9 },  { 0x159, 9 },  { 0x162, 9 },
                                     { 0x600, 17 }, { 0x612, 17 }, { 0x624, 17 } };
  guint16 text[17];
  for (gsize i = 0; i < G_N_ELEMENTS(text); i++)
    text[i] = 0x3132;
  g_autoptr(Bench) b = bench_new_open("demo");
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
    g_assert_cmpint(bench_write(b, 1, fields[i][0], fields[i][1], text), ==, DONE);
    g_assert_cmpint(bench_read(b, 1, fields[i][0], fields[i][1]), ==, DONE);
    g_assert_cmpmem(b->values, 2 * fields[i][1], text, 2 * fields[i][1]);
  }
  g_assert_cmpint(bench_put(b, 1, 0x500, 0), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_put(b, 1, 0x501, 0), ==, BAD_ADDRESS);

  g_assert_cmpint(bench_login(b, 1, 1, "user"), ==, BAD_VALUE);
  g_assert_cmpstr(bench_get_text(b, 1, 0x150, 9), ==, "121212121212121212");
  bench_run(b, "name-before-login off");
  g_assert_cmpint(bench_read(b, 1, 0x150, 9), ==, NOT_LOGGED_IN);
  g_assert_cmpint(bench_login(b, 1, 1, "121212121212121212"), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x150, 9), ==, DONE);
}

static void
test_id_waits(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\ncim-id-change power-cycle");
  g_assert_cmpint(bench_put(b, 1, 0x140, 200), ==, DONE);
  assert_register(b, 1, 0x140, 200);
  g_assert_cmpint(bench_read(b, 200, 0x1A0, 1), ==, SILENCE);
  bench_run(b, "power-cycle");
  assert_register(b, 200, 0x1A0, 0xC53A);
}

static void
test_address_zero(void)
{
  g_autoptr(Bench) b = bench_new_open("demo");
  assert_register(b, 0, 0x402, 1);
  g_assert_cmpint(b->reply->data[0], ==, 0);
  bench_run(b, "address-zero own");
  assert_register(b, 0, 0x402, 1);
  g_assert_cmpint(b->reply->data[0], ==, 3);
  g_assert_cmpint(bench_read(b, 0, 0x202, 1), ==, GARBLED);
}

static void
test_bypass(void)
{
  g_autoptr(Bench) b = bench_new("site A\nmec20 9\nbypass on\nbaud 4800");
  assert_register(b, 9, 0x201, 3);
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, SILENCE);
}

static void
test_blocks(void)
{
  g_autoptr(Bench) b = bench_new_open("demo");
  g_assert_cmpint(bench_read(b, 1, 0x22B, 98), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x22B, 99), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_read(b, 1, 0x401, 1), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_read(b, 3, 0x401, 41), ==, BAD_ADDRESS);
  bench_run(b, "across-blocks off");
  g_assert_cmpint(bench_read(b, 1, 0x201, 2), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_read(b, 1, 0x205, 6), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x380, 8), ==, DONE);
  g_assert_cmpint(bench_read(b, 1, 0x300, 9), ==, BAD_ADDRESS);
  g_assert_cmpint(bench_read(b, 3, 0x405, 7), ==, DONE);
}

static void
test_dead_and_silent(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\ndead 1 on\nsilent 2 on\nfault 1 overspeed");
  assert_register(b, 1, 0x201, 0);
  assert_register(b, 1, 0x206, 0x0202);
  g_assert_cmpint(bench_read(b, 2, 0x201, 1), ==, SILENCE);
  bench_press(b, 1, 0x200, 9);
  bench_run(b, "dead 1 off");
  assert_register(b, 1, 0x201, 3);
  assert_register(b, 1, 0x206, 0x0209);
  bench_run(b, "silent site on");
  g_assert_cmpint(bench_read(b, 1, 0x1A0, 1), ==, SILENCE);
  bench_run(b, "silent site off");
  g_assert_cmpint(bench_read(b, 3, 0x401, 1), ==, DONE);
}

static void
test_next_write(void)
{
  g_autoptr(Bench) b = bench_new_open("demo\nnext-write drop-reply");
  g_assert_cmpint(bench_put(b, 1, 0x200, 0x0901), ==, SILENCE);
  assert_register(b, 1, 0x206, 0x0100);

  bench_run(b, "next-write ignore");
  g_assert_cmpint(bench_put(b, 1, 0x200, 0x0A01), ==, DONE);
  bench_wait(b, 5);
  assert_register(b, 1, 0x201, 1);
  bench_run(b, "next-write lose");
  g_assert_cmpint(bench_put(b, 1, 0x200, 0x0A01), ==, SILENCE);
  assert_register(b, 1, 0x206, 0x0100);

  bench_press(b, 1, 0x200, 10);
  assert_register(b, 1, 0x201, 3);
  assert_register(b, 1, 0x206, 0x0202);
}

static void
test_log(void)
{
  g_autoptr(Bench) b = bench_new("site A\nmec20 4");
  bench_login(b, 1, 1, "user");
  bench_wait(b, 1);
  bench_press(b, 4, 0x200, 6);
  bench_run(b, "next-write ignore");
  bench_put(b, 1, 0x141, 50);
  bench_put(b, 1, 0x181, 0);
  g_assert_cmpstr(g_strdelimit(b->log->str, "\"", '\''), ==,
                  "'event':'login','site':'A','outcome':'done'}\n"
                  "'event':'key','site':'A','outcome':'done','address':4,'key':6,'count':1}\n"
                  "'event':'write','site':'A','outcome':'ignored','address':1,'register':321,"
                  "'values':[50]}\n"
                  "'event':'early-request'}\n"
                  "'event':'logoff','site':'A','outcome':'done'}\n");
}

static void
test_shared_line(void)
{
  g_autoptr(Bench) b = bench_new_open("site A\nmec20 5\nsite B\nmec20 5\nmode 5 off");
  g_assert_cmpstr(bench_get_text(b, 2, 0x150, 9), ==, "B");
  assert_register(b, 5, 0x206, 0x0202);
  g_assert_cmpint(bench_login(b, 2, 1, "user"), ==, DONE);
  g_assert_cmpint(bench_read(b, 5, 0x206, 1), ==, GARBLED);
  bench_run(b, "site a");
  bench_run(b, "power-cycle");
  assert_register(b, 5, 0x206, 0x0100);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sim/cim/factory-values", test_factory_values);
  g_test_add_func("/sim/cim/login-and-logoff", test_login_and_logoff);
  g_test_add_func("/sim/cim/wrong-password", test_wrong_password);
  g_test_add_func("/sim/cim/fixed-modbus", test_fixed_modbus);
  g_test_add_func("/sim/cim/writes", test_writes);
  g_test_add_func("/sim/cim/address-zero", test_address_zero);
  g_test_add_func("/sim/cim/bypass", test_bypass);
  g_test_add_func("/sim/cim/blocks", test_blocks);
  g_test_add_func("/sim/cim/dead-and-silent", test_dead_and_silent);
  g_test_add_func("/sim/cim/next-write", test_next_write);
  g_test_add_func("/sim/cim/log", test_log);
  g_test_add_func("/sim/cim/shared-line", test_shared_line);
  g_test_add_func("/cim/setting-ranges", test_setting_ranges);
  g_test_add_func("/cim/text-settings", test_text_settings);
  g_test_add_func("/cim/id-waits", test_id_waits);
  return g_test_run();
}
