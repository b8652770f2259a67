/* The part that all lines on a file descriptor share. It runs in the thread's default context. */
#pragma once

#include "line/line.h"

typedef struct {
  WsLine line;
  char *name;
  int fd;
  GSource *source;
  int failure; /* an errno, once the line is lost */
} WsFdLine;

/* `fd` is non-blocking, and stays the caller's to close after ws_fd_line_clear(). */
void ws_fd_line_init(WsFdLine *self, const WsLineClass *klass, int fd, const char *name);
void ws_fd_line_clear(WsFdLine *self);

void ws_fd_line_write(WsLine *line, const guint8 *bytes, gsize length);

/* Loses the line. The listener hears of it from the main loop. */
void ws_fd_line_fail(WsFdLine *self, int failure);
