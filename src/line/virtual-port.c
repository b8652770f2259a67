#include "line/virtual-port.h"

/* The kernel's own termios, because the C library's has no 14400 baud. */
#include <asm/termbits.h>
#include <errno.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "line/fd-line.h"
#include "line/port-lock.h"

static void
virtual_port_free(WsLine *line)
{
  WsFdLine *self = (WsFdLine *) line;
  ws_fd_line_clear(self);
  ioctl(self->fd, TCFLSH, TCOFLUSH);
  close(self->fd);
  g_free(self);
}

static tcflag_t
speed_flag(guint baud)
{
  static const tcflag_t flags[WS_N_BAUD_RATES] = { B1200, B2400, B4800, B9600, BOTHER, B19200 };
  for (guint i = 0; i < WS_N_BAUD_RATES; i++) {
    if (ws_baud_rates[i] == baud)
      return flags[i];
  }
  return BOTHER;
}

static gboolean
make_raw(int fd, const WsPortSettings *settings)
{
  static const tcflag_t parities[] = {
    [WS_PARITY_EVEN] = PARENB,
    [WS_PARITY_ODD] = PARENB | PARODD,
    [WS_PARITY_MARK] = PARENB | CMSPAR | PARODD,
    [WS_PARITY_SPACE] = PARENB | CMSPAR,
  };
  struct termios2 raw = {
    .c_cflag = CLOCAL | CREAD | HUPCL | speed_flag(settings->baud) | parities[settings->parity] |
               (settings->data_bits == 7 ? CS7 : CS8) | (settings->stop_bits == 2 ? CSTOPB : 0),
    .c_cc[VMIN] = 1,
    .c_ispeed = settings->baud,
    .c_ospeed = settings->baud,
  };
  return ioctl(fd, TCSETS2, &raw) == 0 && ioctl(fd, TCFLSH, TCIFLUSH) == 0;
}

WsLine *
ws_virtual_port_new(int fd, const char *name, const WsPortSettings *settings, GError **error)
{
  static const WsLineClass klass = { .write = ws_fd_line_write, .free = virtual_port_free };
  if (!make_raw(fd, settings)) {
    ws_port_set_open_error(error, name, errno);
    close(fd);
    return NULL;
  }
  WsFdLine *self = g_new(WsFdLine, 1);
  ws_fd_line_init(self, &klass, fd, name);
  return &self->line;
}
