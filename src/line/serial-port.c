#include "line/serial-port.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <libserialport.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "line/fd-line.h"
#include "line/port-lock.h"
#include "model/error.h"

/* A USB adapter passes bytes on a frame or two after the kernel has let go of them. */
#define RTS_MARGIN (2 * WS_MSEC)
#define RTS_LONGEST_OVERRUN WS_SEC

typedef struct {
  WsFdLine base;
  struct sp_port *port;
  int locked;
  WsPortSettings settings;
  WsClock *clock;
  WsTimer *sent_timer;
  gint64 sent_at; /* when the last bit should have left */
} SerialPort;

static enum sp_rts
rts_level(const WsPortSettings *settings, gboolean sending)
{
  if (settings->signal != WS_SIGNAL_RS485)
    return SP_RTS_ON;
  return sending == (settings->rts == WS_RTS_HIGH) ? SP_RTS_ON : SP_RTS_OFF;
}

static void
switch_converter(SerialPort *self, gboolean sending)
{
  /* sp_set_rts() rewrites all the settings, on which some adapters drop the bytes in hand. */
  int bit = TIOCM_RTS;
  gboolean raised = rts_level(&self->settings, sending) == SP_RTS_ON;
  if (ioctl(self->base.fd, raised ? TIOCMBIS : TIOCMBIC, &bit) != 0)
    ws_fd_line_fail(&self->base, errno);
}

static gboolean
is_still_sending(const SerialPort *self)
{
  unsigned int status = 0;
  if (sp_output_waiting(self->port) > 0)
    return TRUE;
  return ioctl(self->base.fd, TIOCSERGETLSR, &status) == 0 && (status & TIOCSER_TEMT) == 0;
}

static void
on_sent(gpointer data)
{
  SerialPort *self = data;
  if (is_still_sending(self) && ws_clock_now(self->clock) < self->sent_at + RTS_LONGEST_OVERRUN)
    ws_timer_start(self->sent_timer, WS_MSEC);
  else
    switch_converter(self, FALSE);
}

static void
serial_port_write(WsLine *line, const guint8 *bytes, gsize length)
{
  SerialPort *self = (SerialPort *) line;
  gboolean half_duplex = self->settings.signal == WS_SIGNAL_RS485;
  if (half_duplex)
    switch_converter(self, TRUE);
  ws_fd_line_write(line, bytes, length);
  if (half_duplex) {
    self->sent_at = MAX(self->sent_at, ws_clock_now(self->clock)) +
                    ws_port_settings_wire_time(&self->settings, length);
    ws_timer_start_at(self->sent_timer, self->sent_at + RTS_MARGIN);
  }
}

static gboolean
serial_port_set_dtr(WsLine *line, gboolean raised)
{
  return sp_set_dtr(((SerialPort *) line)->port, raised ? SP_DTR_ON : SP_DTR_OFF) == SP_OK;
}

static void
serial_port_free(WsLine *line)
{
  SerialPort *self = (SerialPort *) line;
  ws_fd_line_clear(&self->base);
  ws_timer_free(self->sent_timer);
  ioctl(self->locked, TIOCNXCL);
  sp_flush(self->port, SP_BUF_OUTPUT); /* or close() would wait for it */
  sp_close(self->port);
  sp_free_port(self->port);
  close(self->locked);
  g_free(self);
}

/* libserialport 0.1.1 looks for CRTSCTS in the wrong word, so it cannot clear what an earlier
 * program left set. The CIM has no handshake, and nothing would be sent. */
static void
clear_handshake(int fd)
{
  struct termios settings;
  if (tcgetattr(fd, &settings) == 0 && (settings.c_cflag & CRTSCTS) != 0) {
    settings.c_cflag &= ~CRTSCTS;
    tcsetattr(fd, TCSANOW, &settings);
  }
}

static gboolean
configure(struct sp_port *port, const WsPortSettings *settings)
{
  static const enum sp_parity parities[] = {
    [WS_PARITY_NONE] = SP_PARITY_NONE,   [WS_PARITY_EVEN] = SP_PARITY_EVEN,
    [WS_PARITY_ODD] = SP_PARITY_ODD,     [WS_PARITY_MARK] = SP_PARITY_MARK,
    [WS_PARITY_SPACE] = SP_PARITY_SPACE,
  };
  struct sp_port_config *config = NULL;
  if (sp_new_config(&config) != SP_OK)
    return FALSE;
  sp_set_config_flowcontrol(config, SP_FLOWCONTROL_NONE);
  sp_set_config_baudrate(config, (int) settings->baud);
  sp_set_config_bits(config, (int) settings->data_bits);
  sp_set_config_parity(config, parities[settings->parity]);
  sp_set_config_stopbits(config, (int) settings->stop_bits);
  sp_set_config_rts(config, rts_level(settings, FALSE));
  sp_set_config_dtr(config, SP_DTR_ON);
  gboolean done = sp_set_config(port, config) == SP_OK;
  sp_free_config(config);
  return done;
}

/* Returns the library's descriptor, or -1. */
static int
open_port(struct sp_port *port, const char *name, const WsPortSettings *settings, GError **error)
{
  if (sp_open(port, SP_MODE_READ_WRITE) != SP_OK) {
    ws_port_set_open_error(error, name, sp_last_error_code());
    return -1;
  }

  int fd = -1;
  if (!configure(port, settings) || sp_get_port_handle(port, &fd) != SP_OK) {
    g_autofree char *wanted = ws_port_settings_describe(settings);
    g_set_error(error, WS_ERROR, WS_ERROR_PORT_MISSING,
                _("The port %s cannot be set to %s. Change the Port Settings, or use another "
                  "adapter."),
                name, wanted);
    sp_close(port);
    return -1;
  }
  fcntl(fd, F_SETFD, FD_CLOEXEC);
  ioctl(fd, TIOCEXCL); /* also keeps out programs that take no lock */
  sp_flush(port, SP_BUF_INPUT);
  return fd;
}

WsLine *
ws_serial_port_new(struct sp_port *port, int locked, const char *name,
                   const WsPortSettings *settings, WsClock *clock, GError **error)
{
  static const WsLineClass klass = { serial_port_write, serial_port_set_dtr, serial_port_free };

  clear_handshake(locked);
  int fd = open_port(port, name, settings, error);
  if (fd < 0) {
    sp_free_port(port);
    close(locked);
    return NULL;
  }

  SerialPort *self = g_new(SerialPort, 1);
  *self = (SerialPort){ .port = port, .locked = locked, .settings = *settings, .clock = clock };
  self->sent_timer = ws_timer_new(clock, on_sent, self);
  ws_fd_line_init(&self->base, &klass, fd, name);
  return &self->base.line;
}
