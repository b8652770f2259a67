#include "sites/guesses.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#define LONGEST_WAIT G_TIME_SPAN_MINUTE
/* Only master's logon clears the tally, and others' slips must not add up for ever. */
#define FORGOTTEN_AFTER G_TIME_SPAN_HOUR

enum {
  FREE_GUESSES = 2,
  MAX_DOUBLINGS = 8,
  MAX_COUNT = 1000000,
  RECORD_SIZE = 32, /* always the same, so that one write replaces it */
};

struct WsGuesses {
  const char *path;
  int fd;
  gint64 now;
  WsTally tally;
};

static GMutex lock;
static WsTally unsaved;
static char unsaved_path[PATH_MAX]; /* the file that `unsaved` stands in for */

static WsTally
read_tally(int fd)
{
  char record[RECORD_SIZE + 1] = "";
  if (pread(fd, record, RECORD_SIZE, 0) != RECORD_SIZE)
    return (WsTally){ 0 };
  char *rest = NULL;
  gint64 count = g_ascii_strtoll(record, &rest, 10);
  gint64 last = g_ascii_strtoll(rest, NULL, 10);
  return (WsTally){ CLAMP(count, 0, MAX_COUNT), MAX(last, 0) };
}

WsGuesses *
ws_guesses_open(const char *path, gint64 now)
{
  g_mutex_lock(&lock);
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700);

  WsGuesses *self = g_new0(WsGuesses, 1);
  self->path = path;
  self->now = now;
  self->fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600);
  if (self->fd >= 0)
    TEMP_FAILURE_RETRY(flock(self->fd, LOCK_EX));
  self->tally = g_str_equal(unsaved_path, path) ? unsaved : read_tally(self->fd);

  /* After the clock has been set back, the wait starts again from now. */
  if (self->tally.last > now)
    ws_guesses_set(self, (WsTally){ self->tally.count, now });
  else if (now - self->tally.last >= FORGOTTEN_AFTER)
    self->tally = (WsTally){ 0 };
  return self;
}

void
ws_guesses_close(WsGuesses *self)
{
  if (self->fd >= 0)
    close(self->fd);
  g_free(self);
  g_mutex_unlock(&lock);
}

WsTally
ws_guesses_get(const WsGuesses *self)
{
  return self->tally;
}

void
ws_guesses_set(WsGuesses *self, WsTally tally)
{
  self->tally = unsaved = tally;
  g_autofree char *record =
      g_strdup_printf("%10" G_GINT64_FORMAT " %20" G_GINT64_FORMAT "\n", tally.count, tally.last);
  gboolean saved = pwrite(self->fd, record, RECORD_SIZE, 0) == RECORD_SIZE;
  g_strlcpy(unsaved_path, saved ? "" : self->path, sizeof unsaved_path);
}

GTimeSpan
ws_guesses_get_wait(const WsGuesses *self)
{
  if (self->tally.count <= FREE_GUESSES)
    return 0;
  gint64 doublings = MIN(self->tally.count - FREE_GUESSES, MAX_DOUBLINGS);
  GTimeSpan delay = MIN(G_TIME_SPAN_SECOND << doublings, LONGEST_WAIT);
  return MAX(self->tally.last + delay - self->now, 0);
}
