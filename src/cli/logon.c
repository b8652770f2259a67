#include "cli/logon.h"

#include "cli/interrupt.h"
#include "cli/output.h"
#include "model/error.h"
#include "records/journal.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define VARIABLE "WATCHSTAND_PASSWORD"

enum {
  /* Of a longer line enough is kept for it to be refused, never to pass for a shorter one. */
  LINE_SIZE = 2 * WS_MAX_PASSWORD_BYTES,
};

static WsEntry *unrecorded_logon;

static WsSecret *
copy_as_utf8(const char *text)
{
  char *converted = g_get_charset(NULL) ? NULL : g_locale_to_utf8(text, -1, NULL, NULL, NULL);
  return converted != NULL ? converted : g_strdup(text);
}

/* A byte at a time, so that no buffer keeps a copy or takes the next line. FALSE if interrupted. */
static gboolean
read_line(char line[LINE_SIZE])
{
  struct pollfd fds[] = { { STDIN_FILENO, POLLIN }, { ws_interrupt_get_fd(), POLLIN } };
  gsize length = 0;
  for (;; length = MIN(length + 1, LINE_SIZE - 1)) {
    if (TEMP_FAILURE_RETRY(poll(fds, G_N_ELEMENTS(fds), -1)) < 0 || fds[1].revents != 0)
      return FALSE;
    if (read(STDIN_FILENO, line + length, 1) <= 0 || line[length] == '\n')
      break;
    if (line[length] == '\0')
      line[length] = '\a'; /* refused as a control character, where a NUL would cut it short */
  }
  if (length > 0 && line[length - 1] == '\r')
    length--;
  line[length] = '\0';
  return TRUE;
}

static gboolean
read_unseen(const char *prompt, const struct termios *usual, char line[LINE_SIZE])
{
  /* After Ctrl+Z and "fg" the terminal would echo again. */
  struct termios quiet = *usual;
  quiet.c_lflag &= ~(tcflag_t) (ECHO | ECHONL);
  quiet.c_cc[VSUSP] = _POSIX_VDISABLE;
  tcsetattr(STDIN_FILENO, TCSAFLUSH, &quiet);

  ws_cli_write_aside(prompt, " ");
  gboolean whole = read_line(line);
  tcsetattr(STDIN_FILENO, TCSAFLUSH, usual);
  ws_cli_write_aside("", "\n");
  return whole;
}

WsSecret *
ws_cli_read_secret(const char *prompt, GError **error)
{
  ws_interrupt_catch();
  char line[LINE_SIZE] = "";
  struct termios usual;
  gboolean whole =
      tcgetattr(STDIN_FILENO, &usual) == 0 ? read_unseen(prompt, &usual, line) : read_line(line);
  WsSecret *secret = whole ? copy_as_utf8(line) : NULL;
  explicit_bzero(line, sizeof line);
  if (!whole)
    g_set_error(error, WS_ERROR, WS_ERROR_CANCELLED, _("Interrupted. Nothing was done."));
  return secret;
}

/* Otherwise it could be read in /proc for as long as the program runs. */
static WsSecret *
take_from_environment(void)
{
  char *value = getenv(VARIABLE);
  if (value == NULL)
    return NULL;
  WsSecret *secret = copy_as_utf8(value);
  explicit_bzero(value, strlen(value));
  g_unsetenv(VARIABLE);
  return secret;
}

static WsSecret *
get_password(const WsPasswordStatus *status, WsAccess wanted, GError **error)
{
  WsSecret *given = take_from_environment();
  if (given != NULL)
    return given;
  if (!status->is_set[wanted == WS_ACCESS_READ_ONLY ? WS_ACCESS_READ_ONLY : WS_ACCESS_MASTER])
    return g_strdup("");
  if (isatty(STDIN_FILENO))
    return ws_cli_read_secret(_("Watchstand password:"), error);
  g_set_error(error, WS_ERROR, WS_ERROR_PASSWORD,
              _("An operator’s password is needed. Put it in %s, or run this on a terminal."),
              VARIABLE);
  return NULL;
}

void
ws_cli_record(const WsEntry *entry)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *path = ws_journal_dup_default_path();
  if (!ws_journal_note(path, entry, &error))
    ws_cli_remark(_("This was not recorded. %s"), error->message);
}

void
ws_cli_record_logon(WsEngine *engine)
{
  g_autoptr(WsEntry) entry = g_steal_pointer(&unrecorded_logon);
  if (entry != NULL && engine != NULL)
    ws_engine_note(engine, entry);
  else if (entry != NULL)
    ws_cli_record(entry);
}

static void
note_logon(gboolean accepted, WsAccess access)
{
  g_clear_pointer(&unrecorded_logon, ws_entry_free);
  unrecorded_logon = ws_entry_copy(
      &(WsEntry){ .kind = WS_ENTRY_LOGON,
                  .value = accepted ? "accepted" : "refused",
                  .access = accepted ? (char *) ws_access_id(access) : NULL,
                  .text = accepted ? _("Logged on at the command line.")
                                   : _("A password was refused at the command line.") });
}

gboolean
ws_cli_log_on(WsAccess wanted, WsAccess *access, GError **error)
{
  const WsPasswords *passwords = ws_passwords_get_default();
  WsPasswordStatus status;
  if (!ws_passwords_get_status(passwords, &status, error))
    return FALSE;
  g_autoptr(WsSecret) password = get_password(&status, wanted, error);
  if (password == NULL)
    return FALSE;
  gboolean accepted = ws_passwords_log_on(passwords, password, g_get_real_time(), access, error);
  if (*password != '\0')
    note_logon(accepted, *access);
  return accepted;
}

gboolean
ws_cli_require_access(WsAccess needed, GError **error)
{
  WsAccess access = WS_ACCESS_READ_ONLY;
  if (!ws_cli_log_on(needed, &access, error))
    return FALSE;
  if (access < needed)
    g_set_error(error, WS_ERROR, WS_ERROR_ACCESS,
                _("This needs the access level “%s”, and yours is “%s”. Use a higher password."),
                ws_access_label(needed), ws_access_label(access));
  return access >= needed;
}
