#include "cli/output.h"

#include "cli/interrupt.h"
#include "model/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static int stdout_errno;

void
ws_output_init(void)
{
  /* If one of these were closed, a serial port could take its number and be sent our output. */
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
    if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) != fd)
      _exit(1);
  }

  /* Either signal would end the program without logging off. */
  const struct sigaction ignore = { .sa_handler = SIG_IGN };
  sigaction(SIGPIPE, &ignore, NULL);
  sigaction(SIGXFSZ, &ignore, NULL);
}

/* A reader that has stalled must not keep an interrupted program from ending. */
static gboolean
wait_until_writable(int fd)
{
  struct pollfd fds[] = { { fd, POLLOUT }, { ws_interrupt_get_fd(), POLLIN } };
  return TEMP_FAILURE_RETRY(poll(fds, G_N_ELEMENTS(fds), -1)) < 0 || fds[0].revents != 0;
}

/* Returns 0 or an errno. */
static int
write_all(int fd, const char *text, gsize length)
{
  for (gsize left = length; left > 0;) {
    if (!wait_until_writable(fd))
      return EPIPE;
    ssize_t count = write(fd, text, MIN(left, PIPE_BUF));
    if (count < 0 && errno != EINTR && errno != EAGAIN)
      return errno;
    text += MAX(count, 0);
    left -= MAX(count, 0);
  }
  return 0;
}

static void
write_output(const char *text, gsize length)
{
  if (stdout_errno == 0)
    stdout_errno = write_all(STDOUT_FILENO, text, length);
}

static char *
to_locale(const char *text)
{
  const char *charset = NULL;
  char *converted = g_get_charset(&charset) ? NULL
                                            : g_convert_with_fallback(text, -1, charset, "UTF-8",
                                                                      "?", NULL, NULL, NULL);
  return converted != NULL ? converted : g_strdup(text);
}

void
ws_output_text(const char *text)
{
  g_autofree char *local = to_locale(text);
  write_output(local, strlen(local));
}

void
ws_output_line(const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);

  g_autofree char *printable = ws_text_printable(text);
  g_autofree char *line = g_strconcat(printable, "\n", NULL);
  ws_output_text(line);
}

void
ws_output_json(json_object *object)
{
  g_autofree char *line = g_strconcat(ws_json_format_line(object), "\n", NULL);
  write_output(line, strlen(line));
  json_object_put(object);
}

void
ws_output_bytes(GBytes *bytes)
{
  write_output(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

gboolean
ws_output_is_closed(void)
{
  return stdout_errno != 0;
}

int
ws_output_get_failure(void)
{
  return stdout_errno != EPIPE ? stdout_errno : 0;
}

void
ws_cli_write_aside(const char *text, const char *ending)
{
  g_autofree char *printable = ws_text_printable(text);
  g_autofree char *line = g_strconcat(printable, ending, NULL);
  g_autofree char *local = to_locale(line);
  write_all(STDERR_FILENO, local, strlen(local));
}

void
ws_cli_remark(const char *format, ...)
{
  g_autoptr(GString) line = g_string_new("watchstand-cli: ");
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(line, format, arguments);
  va_end(arguments);
  ws_cli_write_aside(line->str, "\n");
}

char *
ws_cli_format_time(gint64 utc)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  return time != NULL ? g_date_time_format(time, "%F %T %Z") : g_strdup("?");
}
