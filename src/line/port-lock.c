#include "line/port-lock.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <grp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/error.h"

static void
set_denied_error(GError **error, const char *path)
{
  struct stat status;
  struct group entry;
  struct group *group = NULL;
  char strings[4096];
  if (stat(path, &status) == 0 && status.st_gid != 0 && (status.st_mode & S_IRGRP) != 0)
    getgrgid_r(status.st_gid, &entry, strings, sizeof strings, &group);

  if (group == NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_PORT_DENIED,
                _("You have no permission to use %s, and no group gives it. Ask an administrator "
                  "to put the port in the “dialout” group, and to add you to that group."),
                path);
  else
    g_set_error(error, WS_ERROR, WS_ERROR_PORT_DENIED,
                _("You have no permission to use %s, which belongs to the group “%s”. Join it with "
                  "“sudo adduser %s %s”, then log out and in again."),
                path, group->gr_name, g_get_user_name(), group->gr_name);
}

void
ws_port_set_open_error(GError **error, const char *path, int failure)
{
  switch (failure) {
  case ENOENT:
  case ENODEV:
  case ENXIO:
    g_set_error(error, WS_ERROR, WS_ERROR_PORT_MISSING,
                _("The port %s does not exist. Plug in the adapter, or choose another port under "
                  "Connect Using; “watchstand-cli ports” lists them."),
                path);
    break;
  case EACCES:
  case EPERM:
    set_denied_error(error, path);
    break;
  case EBUSY:
  case EWOULDBLOCK:
    g_set_error(error, WS_ERROR, WS_ERROR_PORT_BUSY,
                _("The port %s is busy: it is in use by another program, such as a second "
                  "Watchstand, a terminal or ModemManager. Close that program and try again."),
                path);
    break;
  case ENOTTY:
    g_set_error(error, WS_ERROR, WS_ERROR_PORT_MISSING,
                _("%s is not a serial port. Choose one under Connect Using; “watchstand-cli ports” "
                  "lists them."),
                path);
    break;
  default:
    g_set_error(error, WS_ERROR, WS_ERROR_PORT_MISSING,
                _("The port %s could not be opened (%s). Check the adapter, or choose another port "
                  "under Connect Using."),
                path, g_strerror(failure));
  }
}

/* minicom, pppd and other older programs claim a port with a file that holds their process ID. */
static gboolean
has_lock_file(const char *device)
{
  g_autofree char *name = g_path_get_basename(device);
  g_autofree char *path = g_strconcat("/run/lock/LCK..", name, NULL);
  g_autofree char *contents = NULL;
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
      !g_file_get_contents(path, &contents, NULL, NULL))
    return FALSE;
  pid_t owner = (pid_t) g_ascii_strtoll(contents, NULL, 10);
  return owner > 0 && (kill(owner, 0) == 0 || errno == EPERM);
}

/* Returns the descriptor, or minus an errno. */
static int
open_locked(const char *device)
{
  struct stat status;
  if (stat(device, &status) != 0)
    return -errno;
  if (!S_ISCHR(status.st_mode))
    return -ENOTTY;
  if (has_lock_file(device))
    return -EBUSY;

  int fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (fd < 0)
    return -errno;
  if (isatty(fd) && flock(fd, LOCK_EX | LOCK_NB) == 0)
    return fd;
  int failure = errno;
  close(fd);
  return -failure;
}

int
ws_port_lock(const char *path, char **device, GError **error)
{
  g_autofree char *resolved = realpath(path, NULL);
  int fd = resolved != NULL ? open_locked(resolved) : -errno;
  if (fd < 0) {
    ws_port_set_open_error(error, path, -fd);
    return -1;
  }
  *device = g_steal_pointer(&resolved);
  return fd;
}
