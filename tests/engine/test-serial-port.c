/* The libserialport path, on a pseudo-terminal dressed up as a UART. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "fake-uart.h"
#include "line/port.h"
#include "model/error.h"
#include "sim/server.h"
#include "watch/engine.h"

typedef struct {
  int master;
  char *path;
  WsClock *clock;
  WsPortSettings settings;
} Terminal;

static void
set_up(Terminal *self, gconstpointer unused)
{
  fake_uart = (FakeUart){ 0 };
  self->master = posix_openpt(O_RDWR | O_NOCTTY);
  g_assert_no_errno(unlockpt(self->master));
  self->path = g_strdup(ptsname(self->master));
  self->clock = ws_clock_new_manual(0);
  self->settings = ws_default_port_settings;
}

static void
tear_down(Terminal *self, gconstpointer unused)
{
  if (self->master >= 0)
    close(self->master);
  g_free(self->path);
  ws_clock_free(self->clock);
}

static WsLine *
open_port(Terminal *self)
{
  g_autoptr(GError) error = NULL;
  guint reads = fake_uart.pin_reads;
  WsLine *line = ws_port_open(self->path, &self->settings, self->clock, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(fake_uart.pin_reads, >, reads);
  return line;
}

/* The kernel's struct termios2, whose header clashes with the C library's. */
static guint
get_speed(int fd)
{
  struct {
    tcflag_t flags[4];
    cc_t characters[20];
    speed_t input;
    speed_t output;
  } settings;
  g_assert_no_errno(ioctl(fd, _IOR('T', 0x2A, __typeof__(settings)), &settings));
  return settings.output;
}

static void
test_speeds(Terminal *self, gconstpointer unused)
{
  static const guint speeds[] = { 1200, 2400, 4800, 14400, 9600, 19200 };
  for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++) {
    self->settings.baud = speeds[i];
    g_autoptr(WsLine) line = open_port(self);
    g_assert_true(ws_line_set_dtr(line, FALSE));
    g_assert_cmpuint(get_speed(self->master), ==, speeds[i]);
  }
}

static void
test_framing(Terminal *self, gconstpointer unused)
{
  static const struct {
    WsParity parity;
    guint data_bits;
    guint stop_bits;
    tcflag_t flags;
  } rows[] = {
    { WS_PARITY_EVEN, 7, 1, CS7 | PARENB },
    { WS_PARITY_ODD, 8, 2, CS8 | PARENB | PARODD | CSTOPB },
    { WS_PARITY_MARK, 8, 1, CS8 | PARENB | PARODD | CMSPAR },
    { WS_PARITY_SPACE, 7, 2, CS7 | PARENB | CMSPAR | CSTOPB },
    { WS_PARITY_NONE, 8, 1, CS8 },
  };
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    struct termios left_behind;
    g_assert_no_errno(tcgetattr(self->master, &left_behind));
    left_behind.c_cflag |= CRTSCTS;
    g_assert_no_errno(tcsetattr(self->master, TCSANOW, &left_behind));

    self->settings = (WsPortSettings){ 9600, rows[i].data_bits, rows[i].stop_bits, rows[i].parity };
    ws_line_free(open_port(self));
    g_assert_cmphex(fake_uart.cflag & (CSIZE | PARENB | PARODD | CMSPAR | CSTOPB | CRTSCTS), ==,
                    rows[i].flags);
  }
}

static void
test_rs485(Terminal *self, gconstpointer level)
{
  self->settings.signal = WS_SIGNAL_RS485;
  self->settings.rts = (WsRtsLevel) GPOINTER_TO_INT(level);
  int sending = self->settings.rts == WS_RTS_HIGH ? TIOCM_RTS : 0;
  g_autoptr(WsLine) line = open_port(self);
  g_assert_cmphex(fake_uart.pins & TIOCM_RTS, !=, sending);

  /* Eight bytes of ten bits take 8.3 ms at 9600 baud. */
  ws_line_write(line, (const guint8 *) "12345678", 8);
  g_assert_cmphex(fake_uart.pins_at_write & TIOCM_RTS, ==, sending);
  ws_clock_advance(self->clock, 8333);
  g_assert_cmphex(fake_uart.pins & TIOCM_RTS, ==, sending);

  fake_uart.unsent = 1;
  ws_clock_advance(self->clock, 10 * WS_MSEC);
  g_assert_cmphex(fake_uart.pins & TIOCM_RTS, ==, sending);
  fake_uart.unsent = 0;
  ws_clock_advance(self->clock, 2 * WS_MSEC);
  g_assert_cmphex(fake_uart.pins & TIOCM_RTS, !=, sending);
}

static void
test_lock(Terminal *self, gconstpointer unused)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
  g_autofree char *link = g_build_filename(folder, "by-id", NULL);
  g_assert_no_errno(symlink(self->path, link));

  WsLine *line = open_port(self);
  g_assert_true(fake_uart.exclusive);
  self->settings.baud = 1200;
  g_assert_null(ws_port_open(link, &self->settings, self->clock, &error));
  g_assert_error(error, WS_ERROR, WS_ERROR_PORT_BUSY);
  g_assert_cmpuint(get_speed(self->master), ==, 9600);
  ws_line_free(line);
  g_assert_false(fake_uart.exclusive);

  line = ws_port_open(link, &self->settings, self->clock, NULL);
  g_assert_nonnull(line);
  ws_line_free(line);
  g_assert_no_errno(g_unlink(link));
  g_assert_no_errno(g_rmdir(folder));
}

static void
on_nothing(const guint8 *bytes, gsize length, gpointer data)
{
  g_assert_not_reached();
}

static void
on_lost(const GError *error, gpointer data)
{
  g_assert_error(error, WS_ERROR, WS_ERROR_LINK_LOST);
  ++*(guint *) data;
}

static void
test_unplugged(Terminal *self, gconstpointer unused)
{
  static const WsLineListener listener = { on_nothing, on_lost };
  guint losses = 0;
  g_autoptr(WsLine) line = open_port(self);
  ws_line_listen(line, &listener, &losses);
  g_assert_no_errno(close(self->master));
  self->master = -1;
  while (losses == 0)
    g_main_context_iteration(NULL, TRUE);
  g_assert_false(g_main_context_pending(NULL));
}

static void
on_event(const WsEvent *event, gpointer data)
{
  g_assert_no_error(event->error);
  if (event->kind == WS_EVENT_READING && event->reading->address == 3)
    *(gboolean *) data = ws_reading_is_live(event->reading);
}

static void
test_engine_reads_a_site(void)
{
  fake_uart = (FakeUart){ 0 };
  gboolean live = FALSE;
  g_autoptr(WsSimServer) server = ws_sim_server_new_demo(NULL);
  g_autoptr(WsSite) site = ws_site_new("EastWing");
  g_autoptr(WsConnection) connection = ws_connection_new();
  g_free(connection->port);
  connection->port = g_strdup(ws_sim_server_get_port(server));
  connection->settings.signal = WS_SIGNAL_RS485;

  WsEngine *engine = ws_engine_new(on_event, &live);
  ws_engine_connect(engine, site, connection, WS_CONNECT_ADOPT);
  while (!live)
    g_main_context_iteration(NULL, TRUE);
  ws_engine_free(engine);
  g_assert_cmpuint(fake_uart.pin_reads, >, 0);
  g_assert_cmphex(fake_uart.pins_at_write, ==, TIOCM_RTS | TIOCM_DTR);
}

static void
add(const char *path, gconstpointer data, void (*test)(Terminal *, gconstpointer))
{
  g_test_add(path, Terminal, data, set_up, test, tear_down);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  add("/serial-port/speeds", NULL, test_speeds);
  add("/serial-port/framing", NULL, test_framing);
  add("/serial-port/rs485/high", GINT_TO_POINTER(WS_RTS_HIGH), test_rs485);
  add("/serial-port/rs485/low", GINT_TO_POINTER(WS_RTS_LOW), test_rs485);
  add("/serial-port/lock", NULL, test_lock);
  add("/serial-port/unplugged", NULL, test_unplugged);
  g_test_add_func("/serial-port/engine-reads-a-site", test_engine_reads_a_site);
  return g_test_run();
}
