/* Makes libserialport take a pseudo-terminal for a real port. It wants an entry in sysfs and modem
 * pins, and this supplies both by standing in for functions of the C library. */
#pragma once

#include <glib.h>
#include <termios.h>

typedef struct {
  int pins;          /* TIOCM_ bits */
  int pins_at_write; /* as they stood when bytes were last written to a terminal */
  int unsent;        /* what the kernel is to report as still waiting to go out */
  guint pin_reads;   /* only libserialport makes these */
  gboolean exclusive;
  tcflag_t cflag; /* as last asked for; a pseudo-terminal would drop its size and parity */
} FakeUart;

extern FakeUart fake_uart;
