#include "line/fd-watch.h"

#include <errno.h>
#include <sys/epoll.h>
#include <unistd.h>

enum {
  BATCH = 64,
};

/* One for each thread, for as long as it has a watch. */
typedef struct {
  GSource source;
  int epoll;
  guint watches;
  struct epoll_event ready[BATCH];
  int n_ready;
} Set;

struct WsFdWatch {
  Set *set;
  int fd;
  WsFdFunc func;
  gpointer data;
};

static GPrivate thread_set;

static gboolean
dispatch(GSource *source, GSourceFunc unused, gpointer unused_data)
{
  Set *set = (Set *) source;
  set->n_ready = epoll_wait(set->epoll, set->ready, BATCH, 0);
  for (int i = 0; i < set->n_ready; i++) {
    const WsFdWatch *watch = set->ready[i].data.ptr;
    if (watch != NULL)
      watch->func((set->ready[i].events & (EPOLLHUP | EPOLLERR)) != 0, watch->data);
  }
  set->n_ready = 0;
  return G_SOURCE_CONTINUE;
}

static void
finalize(GSource *source)
{
  close(((Set *) source)->epoll);
}

static Set *
get_set(void)
{
  static GSourceFuncs funcs = { .dispatch = dispatch, .finalize = finalize };
  Set *set = g_private_get(&thread_set);
  int epoll = set == NULL ? epoll_create1(EPOLL_CLOEXEC) : -1;
  if (epoll < 0)
    return set;

  set = (Set *) g_source_new(&funcs, sizeof(Set));
  set->epoll = epoll;
  g_source_add_unix_fd(&set->source, epoll, G_IO_IN);
  g_source_attach(&set->source, g_main_context_get_thread_default());
  g_private_set(&thread_set, set);
  return set;
}

WsFdWatch *
ws_fd_watch_new(int fd, WsFdFunc func, gpointer data)
{
  Set *set = get_set();
  if (set == NULL)
    return NULL;

  WsFdWatch *self = g_new(WsFdWatch, 1);
  *self = (WsFdWatch){ set, fd, func, data };
  set->watches++;
  if (epoll_ctl(set->epoll, EPOLL_CTL_ADD, fd, &(struct epoll_event){ EPOLLIN, { self } }) == 0)
    return self;
  int failure = errno;
  ws_fd_watch_free(self);
  errno = failure;
  return NULL;
}

void
ws_fd_watch_free(WsFdWatch *self)
{
  Set *set = self->set;
  epoll_ctl(set->epoll, EPOLL_CTL_DEL, self->fd, NULL);
  for (int i = 0; i < set->n_ready; i++) {
    if (set->ready[i].data.ptr == self)
      set->ready[i].data.ptr = NULL;
  }
  if (--set->watches == 0) {
    g_private_set(&thread_set, NULL);
    g_source_destroy(&set->source);
    g_source_unref(&set->source);
  }
  g_free(self);
}
