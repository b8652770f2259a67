#include "sim/console.h"

#include <errno.h>
#include <glib-unix.h>
#include <unistd.h>

/* Longer than any statement, so a line that is cut here is refused, or loses only its comment. */
#define MAX_KEPT_BYTES 4096

struct WsSimConsole {
  const GPtrArray *worlds;
  GString *line;
  guint source;
};

static void
run_line(WsSimConsole *self)
{
  g_autoptr(GError) error = NULL;
  for (guint i = 0; i < self->worlds->len; i++)
    ws_sim_world_run(self->worlds->pdata[i], self->line->str, error == NULL ? &error : NULL);
  if (error == NULL)
    g_print("ok\n");
  else
    g_print("error: %s\n", error->message);
  g_string_truncate(self->line, 0);
}

static gboolean
on_input(int fd, GIOCondition condition, gpointer data)
{
  WsSimConsole *self = data;
  char bytes[1024];
  gssize length = read(fd, bytes, sizeof bytes);
  if (length < 0 && (errno == EINTR || errno == EAGAIN))
    return G_SOURCE_CONTINUE;

  for (gssize i = 0; i < length; i++) {
    if (bytes[i] == '\n')
      run_line(self);
    else if (self->line->len < MAX_KEPT_BYTES)
      g_string_append_c(self->line, bytes[i]);
  }
  if (length > 0)
    return G_SOURCE_CONTINUE;

  if (self->line->len > 0)
    run_line(self);
  self->source = 0;
  return G_SOURCE_REMOVE;
}

WsSimConsole *
ws_sim_console_new(const GPtrArray *worlds)
{
  WsSimConsole *self = g_new(WsSimConsole, 1);
  *self = (WsSimConsole){ .worlds = worlds, .line = g_string_new(NULL) };
  /* After the timers, so that a flood of statements cannot hold up the line. */
  self->source =
      g_unix_fd_add_full(G_PRIORITY_DEFAULT_IDLE, STDIN_FILENO, G_IO_IN, on_input, self, NULL);
  return self;
}

void
ws_sim_console_free(WsSimConsole *self)
{
  g_clear_handle_id(&self->source, g_source_remove);
  g_string_free(self->line, TRUE);
  g_free(self);
}
