/* The part that all lines on a file descriptor share. It runs in the thread's default context. */
#pragma once

#include "line/fd-watch.h"
#include "line/line.h"

typedef struct {
  WsLine line;
  char *name;
  int fd;
  gboolean is_socket;
  WsFdWatch *watch;
  GSource *loss; /* waits to report it */
  int failure;   /* an errno, once the line is lost */
} WsFdLine;

/* `fd` is non-blocking, and stays the caller's to close after ws_fd_line_clear(). If it is -1, give
 * it later to ws_fd_line_start(). */
void ws_fd_line_init(WsFdLine *self, const WsLineClass *klass, int fd, const char *name);
void ws_fd_line_start(WsFdLine *self, int fd);
void ws_fd_line_clear(WsFdLine *self);

void ws_fd_line_write(WsLine *line, const guint8 *bytes, gsize length);

/* Loses the line. The listener hears of it from the main loop. */
void ws_fd_line_fail(WsFdLine *self, int failure);
