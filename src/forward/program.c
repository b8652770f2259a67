#include "forward/program.h"

#include "model/error.h"
#include "model/text.h"
#include "sites/files.h"

#include <errno.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  LOOK_MS = 20,
  KEPT_BYTES = 4096,
  SHOWN_CHARACTERS = 200,
  PIPE_BYTES = 65536,
};

/* From SIGTERM to SIGKILL. */
#define GRACE G_TIME_SPAN_SECOND

typedef struct {
  GPid pid;      /* and its process group */
  int errors_fd; /* -1 once it has been closed */
  GString *errors;
} Child;

char *
ws_program_summarize(const WsProgramFacts *facts)
{
  const WsAlarm *alarm = facts->alarm;
  if (*alarm->name == '\0')
    return g_strdup(alarm->label);
  g_autofree char *place = ws_alarm_describe_place(alarm);
  /* Translators: a place, an alarm, and its severity. */
  return g_strdup_printf(_("%s: %s (%s)"), place, alarm->label, ws_severity_label(alarm->severity));
}

/* Takes over `value`. */
static void
add_variable(GStrvBuilder *variables, const char *name, char *value)
{
  g_autofree char *variable = g_strconcat("WATCHSTAND_", name, "=", value, NULL);
  g_strv_builder_add(variables, variable);
  g_free(value);
}

static char *
format_local_time(gint64 utc)
{
  g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc / G_TIME_SPAN_SECOND);
  return g_date_time_format(time, "%Y-%m-%d %H:%M:%S %:z");
}

/* Our own WATCHSTAND_ variables, the operator's password among them, are not handed on. */
static GStrv
make_environment(const WsProgramFacts *facts)
{
  g_autoptr(GStrvBuilder) variables = g_strv_builder_new();
  g_auto(GStrv) inherited = g_get_environ();
  for (char **variable = inherited; *variable != NULL; variable++) {
    if (!g_str_has_prefix(*variable, "WATCHSTAND_"))
      g_strv_builder_add(variables, *variable);
  }

  const WsAlarm *alarm = facts->alarm;
  add_variable(variables, "EVENT", g_strdup(facts->event));
  add_variable(variables, "SUMMARY", ws_program_summarize(facts));
  add_variable(variables, "TIME", ws_format_timestamp(facts->time));
  add_variable(variables, "LOCAL_TIME", format_local_time(facts->time));
  add_variable(variables, "SITE", g_strdup(alarm->site));
  add_variable(variables, "ADDRESS", g_strdup_printf("%u", alarm->address));
  add_variable(variables, "CONTROLLER", g_strdup(alarm->controller));
  add_variable(variables, "ALARM", g_strdup(alarm->name));
  add_variable(variables, "LABEL", g_strdup(alarm->label));
  add_variable(variables, "SEVERITY", g_strdup(ws_severity_id(alarm->severity)));
  add_variable(variables, "SKIPPED", g_strdup_printf("%u", facts->skipped));
  return g_strv_builder_end(variables);
}

/* A session of its own is a process group to end, and has no terminal to write to. The command
 * line blocks SIGTERM, which the program would inherit. */
static void
set_up_child(gpointer unused)
{
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  setsid();
}

static gboolean
start(Child *child, const WsProgramSettings *program, const WsProgramFacts *facts, GError **error)
{
  g_autoptr(GStrvBuilder) words = g_strv_builder_new();
  g_strv_builder_add(words, program->path);
  g_strv_builder_addv(words, (const char **) program->arguments);
  g_auto(GStrv) argv = g_strv_builder_end(words);
  g_auto(GStrv) environment = make_environment(facts);

  /* GLib closes every other descriptor, and gives it /dev/null to read. */
  const GSpawnFlags flags =
      G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_CLOEXEC_PIPES;
  return g_spawn_async_with_pipes("/", argv, environment, flags, set_up_child, NULL, &child->pid,
                                  NULL, NULL, &child->errors_fd, error);
}

static void
close_errors(Child *child)
{
  if (child->errors_fd >= 0)
    close(child->errors_fd);
  child->errors_fd = -1;
}

/* Keeps the end of what it writes. */
static void
read_errors(Child *child, int wait_ms)
{
  if (poll(&(struct pollfd){ child->errors_fd, POLLIN }, 1, wait_ms) <= 0)
    return;
  char chunk[PIPE_BYTES];
  ssize_t count = TEMP_FAILURE_RETRY(read(child->errors_fd, chunk, sizeof chunk));
  if (count <= 0) {
    close_errors(child);
    return;
  }
  for (ssize_t i = 0; i < count; i++)
    g_string_append_c(child->errors, chunk[i] == '\r' || chunk[i] == '\0' ? '\n' : chunk[i]);
  if (child->errors->len > KEPT_BYTES)
    g_string_erase(child->errors, 0, (gssize) child->errors->len - KEPT_BYTES);
}

/* It is left unreaped, so that its number cannot go to another process group. */
static gboolean
has_ended(const Child *child)
{
  siginfo_t info = { 0 };
  return waitid(P_PID, child->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* The end of its pipe would not do as a sign: a mailer may leave a child to deliver. */
static gboolean
wait_for_end(Child *child, GTimeSpan limit, GCancellable *cancellable)
{
  gint64 deadline = g_get_monotonic_time() + limit;
  while (!has_ended(child)) {
    if (g_get_monotonic_time() >= deadline || g_cancellable_is_cancelled(cancellable))
      return FALSE;
    read_errors(child, LOOK_MS);
  }
  read_errors(child, 0);
  return TRUE;
}

static void
end_group(Child *child)
{
  killpg(child->pid, SIGTERM);
  wait_for_end(child, GRACE, NULL);
  killpg(child->pid, SIGKILL);
}

static char *
dup_last_line(GString *errors)
{
  const char *newline = strrchr(g_strchomp(errors->str), '\n');
  char *line = ws_text_printable(newline != NULL ? newline + 1 : errors->str);
  if (g_utf8_strlen(line, -1) > SHOWN_CHARACTERS)
    *g_utf8_offset_to_pointer(line, SHOWN_CHARACTERS) = '\0';
  return g_strstrip(line);
}

/* NULL if it went well. */
static char *
see_through(Child *child, const char *name, guint seconds, GCancellable *cancellable)
{
  gboolean in_time = wait_for_end(child, seconds * G_TIME_SPAN_SECOND, cancellable);
  if (!in_time)
    end_group(child);

  int status = 0;
  if (TEMP_FAILURE_RETRY(waitpid(child->pid, &status, 0)) < 0)
    return g_strdup_printf(_("How the alarm program %s ended is unknown: %s."), name,
                           g_strerror(errno));
  if (!in_time && g_cancellable_is_cancelled(cancellable))
    return g_strdup_printf(_("The alarm program %s was stopped before it had finished."), name);
  if (!in_time)
    return g_strdup_printf(_("The alarm program %s was stopped at its time limit of %u s."), name,
                           seconds);
  if (WIFSIGNALED(status))
    return g_strdup_printf(_("The alarm program %s was ended by a signal: %s."), name,
                           g_strsignal(WTERMSIG(status)));
  if (WEXITSTATUS(status) != 0)
    return g_strdup_printf(_("The alarm program %s ended with status %d."), name,
                           WEXITSTATUS(status));
  return NULL;
}

static gboolean
fail_to_start(const char *name, const GError *cause, GError **error)
{
  if (g_error_matches(cause, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT))
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The alarm program %s was not found. Check its path, and the #! line of a "
                  "script."),
                name);
  else if (g_error_matches(cause, G_SPAWN_ERROR, G_SPAWN_ERROR_ACCES))
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The alarm program %s may not be run. Make it executable, with chmod +x."), name);
  else {
    g_autofree char *reason = ws_text_printable(cause->message);
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The alarm program %s could not be started: %s."), name, reason);
  }
  return FALSE;
}

gboolean
ws_program_run(const WsProgramSettings *program, const WsProgramFacts *facts,
               GCancellable *cancellable, GError **error)
{
  g_autofree char *name = ws_file_display_name(program->path);
  g_autoptr(GString) errors = g_string_new(NULL);
  g_autoptr(GError) cause = NULL;
  Child child = { .errors = errors };
  if (!start(&child, program, facts, &cause))
    return fail_to_start(name, cause, error);

  g_autofree char *problem = see_through(&child, name, program->timeout_seconds, cancellable);
  close_errors(&child);
  if (problem == NULL)
    return TRUE;

  g_autofree char *line = dup_last_line(errors);
  if (*line == '\0')
    g_set_error_literal(error, WS_ERROR, WS_ERROR_FAILED, problem);
  else
    /* Translators: a sentence on how a program ended, and the last line that it wrote. */
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED, _("%s It said: “%s”"), problem, line);
  return FALSE;
}
