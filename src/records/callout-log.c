#include "records/callout-log.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/error.h"
#include "model/text.h"

enum {
  TAIL_BYTES = 256 * 1024,
};

typedef enum {
  COLUMN_TIME,
  COLUMN_CALLER,
  COLUMN_STATE,
  COLUMN_RESULT,
  COLUMN_NUMBER,
  COLUMN_DESCRIPTION,
  N_COLUMNS,
} Column;

char *
ws_callout_log_resolve(const char *log_file)
{
  if (g_path_is_absolute(log_file))
    return g_strdup(log_file);
  if (g_str_has_prefix(log_file, "~/"))
    return g_build_filename(g_get_home_dir(), log_file + 2, NULL);
  return g_build_filename(g_get_user_data_dir(), "watchstand",
                          *log_file != '\0' ? log_file : "callouts.log", NULL);
}

/* The file gets opened in spreadsheets, which would run a cell that starts like a formula. */
static void
append_cell(GString *line, const char *text)
{
  g_autofree char *printable = ws_text_printable(text);
  g_strchug(printable);
  gboolean formula = *printable != '\0' && strchr("=+-@\"", *printable) != NULL;
  g_string_append_printf(line, "\t%s%s", formula ? "'" : "", printable);
}

static GString *
format_line(const WsCallout *callout)
{
  g_autofree char *time = ws_format_timestamp(callout->time);
  g_autofree char *caller = ws_callout_describe_caller(callout);
  g_autofree char *description = ws_callout_describe(callout);
  GString *line = g_string_new(time);
  append_cell(line, caller);
  append_cell(line, ws_state_id(ws_callout_get_state(callout)));
  append_cell(line, ws_callout_result_id(callout->result));
  append_cell(line, callout->caller_number != NULL ? callout->caller_number : "");
  append_cell(line, description);
  return g_string_append_c(line, '\n');
}

/* As after a disk that filled up in the middle of a line. */
static gboolean
ends_mid_line(int fd)
{
  char last = '\n';
  off_t size = lseek(fd, 0, SEEK_END);
  return size > 0 && pread(fd, &last, 1, size - 1) == 1 && last != '\n';
}

/* Returns 0 or an errno. */
static int
write_line(int fd, const GString *line)
{
  if (ends_mid_line(fd) && write(fd, "\n", 1) != 1)
    return errno;
  gssize written = write(fd, line->str, line->len);
  if (written != (gssize) line->len)
    return written < 0 ? errno : ENOSPC;
  return fsync(fd) == 0 || errno == EINVAL ? 0 : errno;
}

static int
append_to(const char *path, const GString *line)
{
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700);
  int fd = open(path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0600);
  if (fd < 0)
    return errno;
  int failure = write_line(fd, line);
  close(fd);
  return failure;
}

gboolean
ws_callout_log_append(const char *log_file, const WsCallout *callout, GError **error)
{
  g_autoptr(GString) line = format_line(callout);
  g_autofree char *path = ws_callout_log_resolve(log_file);
  int failure = append_to(path, line);
  if (failure == 0)
    return TRUE;

  g_autofree char *fallback = ws_callout_log_resolve("");
  g_autofree char *shown = g_filename_display_name(path);
  g_autofree char *fallback_shown = g_filename_display_name(fallback);
  if (!g_str_equal(path, fallback) && append_to(fallback, line) == 0)
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The callout could not be written to %s (%s), so it went to %s. Check the log "
                  "file under Auto-answer Settings."),
                shown, g_strerror(failure), fallback_shown);
  else
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The callout could not be written to %s (%s). Free some space, or choose another "
                  "log file under Auto-answer Settings."),
                shown, g_strerror(failure));
  return FALSE;
}

static void
free_entry(gpointer data)
{
  WsCalloutLogEntry *entry = data;
  g_free(entry->caller);
  g_free(entry->description);
  g_free(entry);
}

static char *
read_cell(const char *cell)
{
  g_autofree char *text = g_strchomp(g_strdup(cell + (cell[0] == '\'' ? 1 : 0)));
  return ws_text_printable(text);
}

static WsCalloutLogEntry *
parse_line(const char *line)
{
  g_autofree char *valid = g_utf8_make_valid(line, -1);
  g_auto(GStrv) cells = g_strsplit(valid, "\t", N_COLUMNS);
  if (g_strv_length(cells) != N_COLUMNS)
    return NULL;
  g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(cells[COLUMN_TIME], NULL);
  if (time == NULL)
    return NULL;

  WsCalloutLogEntry *entry = g_new(WsCalloutLogEntry, 1);
  *entry = (WsCalloutLogEntry){ g_date_time_to_unix(time) * G_TIME_SPAN_SECOND +
                                    g_date_time_get_microsecond(time),
                                WS_STATE_OFFLINE, read_cell(cells[COLUMN_CALLER]),
                                read_cell(cells[COLUMN_DESCRIPTION]) };
  for (WsState state = WS_STATE_NORMAL; state <= WS_STATE_SHUTDOWN; state++) {
    if (g_str_equal(cells[COLUMN_STATE], ws_state_id(state)))
      entry->state = state;
  }
  return entry;
}

static char *
read_tail(const char *path)
{
  char *tail = g_malloc0(TAIL_BYTES + 1);
  int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  struct stat status;
  if (fd >= 0 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode)) {
    gssize length = pread(fd, tail, TAIL_BYTES, MAX(status.st_size - TAIL_BYTES, 0));
    for (gssize i = 0; i < length; i++) {
      if (tail[i] == '\0') /* a power cut can leave a run of these */
        tail[i] = '\n';
    }
  }
  if (fd >= 0)
    close(fd);
  return tail;
}

GPtrArray *
ws_callout_log_read(const char *log_file, guint most)
{
  g_autofree char *path = ws_callout_log_resolve(log_file);
  g_autofree char *tail = read_tail(path);
  g_auto(GStrv) lines =
      g_strsplit(g_str_has_prefix(tail, "\xEF\xBB\xBF") ? tail + 3 : tail, "\n", -1);
  GPtrArray *entries = g_ptr_array_new_with_free_func(free_entry);
  for (char **line = lines; *line != NULL; line++) {
    WsCalloutLogEntry *entry = parse_line(*line);
    if (entry != NULL)
      g_ptr_array_add(entries, entry);
  }
  if (entries->len > most)
    g_ptr_array_remove_range(entries, 0, entries->len - most);
  return entries;
}
