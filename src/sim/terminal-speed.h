/* In a file of its own, because the kernel's termios2 cannot be declared beside <termios.h>. */
#pragma once

#include <glib.h>

/* In baud, even if it is not a standard rate such as 9600. 0 if it cannot be read. */
guint ws_sim_terminal_read_speed(int fd);
