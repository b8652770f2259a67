#include "sites/files.h"

#include "model/error.h"
#include "model/text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  PRIVATE_MODE = 0600,
  MAX_LINKS = 40, /* as the kernel */
  CHUNK_SIZE = 16384,
};

char *
ws_file_display_name(const char *path)
{
  g_autofree char *name = g_filename_display_name(path);
  return ws_text_printable(name);
}

/* Stops once it has more than `limit`, as a file can be longer than it said. Returns an errno. */
static int
read_into(GByteArray *contents, const char *path, gsize limit)
{
  int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  if (fd < 0)
    return errno;

  guint8 chunk[CHUNK_SIZE];
  ssize_t count = 0;
  while (contents->len <= limit && (count = TEMP_FAILURE_RETRY(read(fd, chunk, sizeof chunk))) > 0)
    g_byte_array_append(contents, chunk, (guint) count);
  int failure = count < 0 ? errno : 0;
  close(fd);
  return failure;
}

static GBytes *
fail_to_read(const char *name, int failure, GError **error)
{
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("%s cannot be read: %s. Check the file’s name and its permissions."), name,
              g_strerror(failure));
  return NULL;
}

static GBytes *
fail_too_large(const char *name, gsize limit, GError **error)
{
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("%s is larger than the limit of %u MiB. Check that it is the right file, or split "
                "it into smaller ones."),
              name, (guint) (limit >> 20));
  return NULL;
}

GBytes *
ws_file_read(const char *path, gsize limit, GError **error)
{
  g_autofree char *name = ws_file_display_name(path);

  /* Look before opening: merely opening a serial port moves its control lines. */
  struct stat status;
  if (stat(path, &status) != 0)
    return fail_to_read(name, errno, error);
  if (!S_ISREG(status.st_mode)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s is a folder, a device or a pipe. Choose an ordinary file."), name);
    return NULL;
  }
  if ((guint64) status.st_size > limit)
    return fail_too_large(name, limit, error);

  g_autoptr(GByteArray) contents = g_byte_array_new();
  int failure = read_into(contents, path, limit);
  if (failure != 0)
    return fail_to_read(name, failure, error);
  if (contents->len > limit)
    return fail_too_large(name, limit, error);
  return g_byte_array_free_to_bytes(g_steal_pointer(&contents));
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *
follow_links(const char *path)
{
  char *target = g_strdup(path);
  for (guint i = 0; i < MAX_LINKS; i++) {
    g_autofree char *next = g_file_read_link(target, NULL);
    if (next == NULL)
      break;
    g_autofree char *folder = g_path_get_dirname(target);
    g_free(target);
    target = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
  }
  return target;
}

/* The functions from here on return 0 or an errno. */

static int
write_durably(int fd, GBytes *contents)
{
  gsize length = 0;
  const char *data = g_bytes_get_data(contents, &length);
  for (gsize done = 0; done < length;) {
    ssize_t count = TEMP_FAILURE_RETRY(write(fd, data + done, length - done));
    if (count < 0)
      return errno;
    done += count;
  }
  return fsync(fd) == 0 ? 0 : errno;
}

/* The rename has happened by now, and some file systems cannot sync a folder: so no failure. */
static void
sync_folder(const char *folder)
{
  int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd >= 0) {
    fsync(fd);
    close(fd);
  }
}

/* A private file that root saves would otherwise be lost to the user who owned it. */
static void
keep_owner(int fd, const char *target)
{
  struct stat old;
  if (geteuid() == 0 && stat(target, &old) == 0 && fchown(fd, old.st_uid, old.st_gid) != 0)
    g_debug("Cannot keep the owner of %s: %s", target, g_strerror(errno));
}

static int
replace(const char *target, GBytes *contents)
{
  /* A rename would get round a file's write protection. */
  if (access(target, W_OK) != 0 && errno != ENOENT)
    return errno;

  g_autofree char *folder = g_path_get_dirname(target);
  g_autofree char *temporary = g_build_filename(folder, ".watchstand-XXXXXX", NULL);
  int fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, PRIVATE_MODE);
  if (fd < 0)
    return errno;

  keep_owner(fd, target);
  int failure = write_durably(fd, contents);
  if (close(fd) != 0 && failure == 0)
    failure = errno;
  if (failure == 0 && rename(temporary, target) != 0)
    failure = errno;

  if (failure == 0)
    sync_folder(folder);
  else
    unlink(temporary);
  return failure;
}

gboolean
ws_file_replace_private(const char *path, GBytes *contents, GError **error)
{
  g_autofree char *name = ws_file_display_name(path);
  g_autofree char *target = follow_links(path);

  struct stat status;
  if (stat(target, &status) == 0 && !S_ISREG(status.st_mode)) {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("%s is a folder, a device or a pipe. Save under another name."), name);
    return FALSE;
  }

  int failure = replace(target, contents);
  if (failure != 0)
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("%s could not be saved: %s. Nothing on the disk has changed. Check the free "
                  "space and the permissions, or save somewhere else."),
                name, g_strerror(failure));
  return failure == 0;
}

gboolean
ws_file_check_same_kind(const char *path, const char *mark, GError **error)
{
  char start[256];
  int fd = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
  if (fd < 0)
    return TRUE;
  gssize length = read(fd, start, sizeof start);
  close(fd);
  if (length <= 0 || memmem(start, (gsize) length, mark, strlen(mark)) != NULL)
    return TRUE;

  g_autofree char *name = ws_file_display_name(path);
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("%s is another kind of file, so it was left as it is. Choose another name."), name);
  return FALSE;
}
