#include "app/recording/scratch.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define JOURNAL "demo.db"

struct WsScratch {
  char *folder;
  int lock; /* or -1 */
};

static char *
dup_parent(void)
{
  return g_build_filename(g_get_user_cache_dir(), "watchstand", NULL);
}

/* Returns the descriptor that holds the lock, or -1. */
static int
lock_folder(const char *folder)
{
  int fd = open(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (fd < 0 || flock(fd, LOCK_EX | LOCK_NB) == 0)
    return fd;
  close(fd);
  return -1;
}

static void
delete_folder(const char *folder)
{
  g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
  for (const char *name; files != NULL && (name = g_dir_read_name(files)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_unlink(path);
  }
  g_rmdir(folder);
}

WsScratch *
ws_scratch_new(void)
{
  g_autofree char *parent = dup_parent();
  g_autofree char *unique = g_uuid_string_random();
  WsScratch *self = g_new(WsScratch, 1);
  self->folder = g_build_filename(parent, unique, NULL);
  self->lock = g_mkdir_with_parents(self->folder, S_IRWXU) == 0 ? lock_folder(self->folder) : -1;
  return self;
}

char *
ws_scratch_dup_journal_path(const WsScratch *self)
{
  return g_build_filename(self->folder, JOURNAL, NULL);
}

void
ws_scratch_free(WsScratch *self)
{
  delete_folder(self->folder);
  if (self->lock >= 0)
    close(self->lock);
  g_free(self->folder);
  g_free(self);
}

/* A folder with no journal yet may be about to be locked. */
static void
delete_if_abandoned(const char *folder)
{
  g_autofree char *journal = g_build_filename(folder, JOURNAL, NULL);
  int lock = g_file_test(journal, G_FILE_TEST_EXISTS) ? lock_folder(folder) : -1;
  if (lock < 0)
    return;
  delete_folder(folder);
  close(lock);
}

void
ws_scratch_sweep(void)
{
  g_autofree char *parent = dup_parent();
  g_autoptr(GDir) folders = g_dir_open(parent, 0, NULL);
  for (const char *name; folders != NULL && (name = g_dir_read_name(folders)) != NULL;) {
    g_autofree char *folder = g_build_filename(parent, name, NULL);
    if (g_uuid_string_is_valid(name))
      delete_if_abandoned(folder);
  }
}
