#include "sim/terminal-speed.h"

#include <asm/termbits.h>
#include <sys/ioctl.h>

guint
ws_sim_terminal_read_speed(int fd)
{
  struct termios2 settings;
  return ioctl(fd, TCGETS2, &settings) == 0 ? settings.c_ospeed : 0;
}
