/* Its wrappers are inline functions, which could not be replaced. */
#undef _FORTIFY_SOURCE

#include "fake-uart.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

FakeUart fake_uart;

static gboolean
is_sysfs_entry(const char *path)
{
  return g_str_has_prefix(path, "/sys/class/tty/pts/");
}

static int
stat_link(const char *path, struct stat *status)
{
  return fstatat(AT_FDCWD, is_sysfs_entry(path) ? "/proc/self" : path, status, AT_SYMLINK_NOFOLLOW);
}

/* Builds against a C library before 2.33 call this one. */
int __lxstat(int version, const char *path, struct stat *status);

int
__lxstat(int version, const char *path, struct stat *status)
{
  return stat_link(path, status);
}

int
lstat(const char *path, struct stat *status)
{
  return stat_link(path, status);
}

ssize_t
readlink(const char *path, char *target, size_t size)
{
  if (is_sysfs_entry(path))
    return (ssize_t) g_strlcpy(target, "../../devices/platform/uart/tty/pts", size);
  return readlinkat(AT_FDCWD, path, target, size);
}

int
ioctl(int fd, unsigned long request, ...)
{
  va_list arguments;
  va_start(arguments, request);
  int *bits = va_arg(arguments, int *);
  va_end(arguments);

  switch (request) {
  case TIOCMGET:
    fake_uart.pin_reads++;
    *bits = fake_uart.pins;
    return 0;
  case TIOCMBIS:
    fake_uart.pins |= *bits;
    return 0;
  case TIOCMBIC:
    fake_uart.pins &= ~*bits;
    return 0;
  case TIOCOUTQ:
    *bits = fake_uart.unsent;
    return 0;
  case TIOCEXCL:
  case TIOCNXCL:
    fake_uart.exclusive = request == TIOCEXCL;
    return 0;
  default:
    return (int) syscall(SYS_ioctl, fd, request, bits);
  }
}

int
tcsetattr(int fd, int when, const struct termios *settings)
{
  int (*real)(int, int, const struct termios *) = dlsym(RTLD_NEXT, "tcsetattr");
  struct termios possible = *settings;
  fake_uart.cflag = settings->c_cflag;
  possible.c_cflag = (possible.c_cflag & ~(CSIZE | PARENB)) | CS8;
  return real(fd, when, &possible);
}

ssize_t
write(int fd, const void *bytes, size_t length)
{
  unsigned int number = 0;
  if (isatty(fd) && syscall(SYS_ioctl, fd, TIOCGPTN, &number) != 0)
    fake_uart.pins_at_write = fake_uart.pins;
  return syscall(SYS_write, fd, bytes, length);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
