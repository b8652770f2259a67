#include "cli/json-lines.h"
#include "cli/logon.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "cli/table.h"

#include <glib/gi18n.h>
#include <unistd.h>

static const char *const prompts[WS_N_ACCESS_LEVELS] = {
  N_("New read-only password:"),
  N_("New read/write password:"),
  N_("New master password:"),
};

/* What was typed is never repeated, as it may be a password in the wrong place. */
static gboolean
fail_usage(GError **error)
{
  g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
              _("Say “set LEVEL”, “clear LEVEL”, “clear all”, “show-site-password on” or “off”, or "
                "“admin-file PATH”. LEVEL is read-only, read-write or master."));
  return FALSE;
}

static gboolean
parse_level(const char *word, WsAccess *level, GError **error)
{
  for (*level = 0; *level < WS_N_ACCESS_LEVELS; (*level)++) {
    if (g_str_equal(word, ws_access_id(*level)))
      return TRUE;
  }
  return fail_usage(error);
}

static WsSecret *
read_new_password(WsAccess level, GError **error)
{
  g_autoptr(WsSecret) password = ws_cli_read_secret(_(prompts[level]), error);
  if (password == NULL || *password == '\0' || !isatty(STDIN_FILENO))
    return g_steal_pointer(&password);

  g_autoptr(WsSecret) again = ws_cli_read_secret(_("Once more:"), error);
  if (again != NULL && g_str_equal(password, again))
    return g_steal_pointer(&password);
  if (again != NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("The two passwords differ, so nothing was changed. Try again."));
  return NULL;
}

/* Logs on, and fills in a change that changes nothing. */
static gboolean
begin_change(WsPasswordChange *change, GError **error)
{
  WsPasswordStatus status;
  if (!ws_passwords_get_status(ws_passwords_get_default(), &status, error))
    return FALSE;
  *change = (WsPasswordChange){ .show_site_password = status.show_site_password };
  return ws_cli_require_access(WS_ACCESS_MASTER, error);
}

static gboolean
save(const WsPasswordChange *change, GError **error)
{
  if (!ws_passwords_change(ws_passwords_get_default(), WS_ACCESS_MASTER, change, error))
    return FALSE;
  ws_cli_record_logon(NULL);
  ws_cli_record(&(WsEntry){ .kind = WS_ENTRY_SETTING,
                            .name = "passwords",
                            .value = "confirmed",
                            .text = _("The operators’ passwords or their options were changed."),
                            .access = (char *) ws_access_id(WS_ACCESS_MASTER) });
  return TRUE;
}

static gboolean
set(const char *word, GError **error)
{
  WsAccess level = WS_ACCESS_READ_ONLY;
  WsPasswordChange change;
  if (!parse_level(word, &level, error) || !begin_change(&change, error))
    return FALSE;
  g_autoptr(WsSecret) password = read_new_password(level, error);
  if (password == NULL)
    return FALSE;
  if (*password == '\0') {
    g_set_error(error, WS_ERROR, WS_ERROR_INVALID,
                _("No new password was given, so nothing was changed. To remove one, use "
                  "“passwords clear”."));
    return FALSE;
  }
  change.passwords[level] = password;
  return save(&change, error);
}

static gboolean
clear(const char *word, GError **error)
{
  gboolean all = g_str_equal(word, "all");
  WsAccess level = WS_ACCESS_READ_ONLY;
  WsPasswordChange change;
  if ((!all && !parse_level(word, &level, error)) || !begin_change(&change, error))
    return FALSE;
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++)
    change.passwords[i] = all || i == level ? "" : NULL;
  return save(&change, error);
}

static gboolean
show_site_password(const char *word, GError **error)
{
  if (!g_str_equal(word, "on") && !g_str_equal(word, "off"))
    return fail_usage(error);
  WsPasswordChange change;
  if (!begin_change(&change, error))
    return FALSE;
  change.show_site_password = g_str_equal(word, "on");
  return save(&change, error);
}

/* It needs no logon: the file has no power until root installs it. */
static gboolean
write_admin_file(const char *path, GError **error)
{
  g_autoptr(WsSecret) master = read_new_password(WS_ACCESS_MASTER, error);
  g_autoptr(WsSecret) writer =
      master != NULL ? read_new_password(WS_ACCESS_READ_WRITE, error) : NULL;
  g_autoptr(WsSecret) reader =
      writer != NULL ? read_new_password(WS_ACCESS_READ_ONLY, error) : NULL;
  const WsPasswordChange change = { { reader, writer, master } };
  if (reader == NULL || !ws_passwords_write_admin_file(path, &change, error))
    return FALSE;
  ws_cli_remark(_("%s is written. It takes effect as %s, owned by root."), path,
                WS_ADMIN_PASSWORD_FILE);
  return TRUE;
}

static void
print_json(const WsPasswordStatus *status, const char *file)
{
  json_object *event = ws_json_new_event(g_get_real_time(), "passwords", NULL);
  json_object *levels = json_object_new_array();
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++) {
    if (status->is_set[i])
      json_object_array_add(levels, json_object_new_string(ws_access_id(i)));
  }
  ws_json_add_text(event, "file", file);
  json_object_object_add(event, "set", levels);
  ws_json_add_flag(event, "show_site_password", status->show_site_password);
  ws_json_add_flag(event, "managed", status->managed);
  ws_output_json(event);
}

static void
print_table(const WsPasswordStatus *status, const char *file)
{
  g_autoptr(WsTable) table = ws_table_new();
  for (guint i = 0; i < WS_N_ACCESS_LEVELS; i++)
    ws_table_add_row(table, ws_access_label(i),
                     status->is_set[i] ? _("Password set") : _("No password"), NULL);
  ws_table_add_row(table, _("Show site password"), status->show_site_password ? _("On") : _("Off"),
                   NULL);
  ws_table_add_row(table, _("File"), file, NULL);
  ws_table_print(table);
  if (!status->is_set[WS_ACCESS_MASTER])
    ws_output_line("%s", _("With no passwords, every operator is master."));
  else if (!status->is_set[WS_ACCESS_READ_ONLY])
    ws_output_line("%s", _("An operator who gives no password is read-only."));
}

static gboolean
print_status(gboolean json, GError **error)
{
  const WsPasswords *passwords = ws_passwords_get_default();
  WsPasswordStatus status;
  if (!ws_passwords_get_status(passwords, &status, error))
    return FALSE;
  const char *file = status.managed ? passwords->admin_file : passwords->user_file;
  (json ? print_json : print_table)(&status, file);
  return TRUE;
}

static gboolean
act(char **operands, gboolean json, GError **error)
{
  if (operands[0] == NULL)
    return print_status(json, error);
  if (operands[1] == NULL)
    return fail_usage(error);
  if (g_str_equal(operands[0], "set"))
    return set(operands[1], error) && print_status(json, error);
  if (g_str_equal(operands[0], "clear"))
    return clear(operands[1], error) && print_status(json, error);
  if (g_str_equal(operands[0], "show-site-password"))
    return show_site_password(operands[1], error) && print_status(json, error);
  if (g_str_equal(operands[0], "admin-file"))
    return write_admin_file(operands[1], error);
  return fail_usage(error);
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  g_autoptr(GError) error = NULL;
  return act(operands, arguments->given[WS_OPTION_JSON], &error) ? WS_EXIT_DONE
                                                                 : ws_cli_fail(error);
}

const WsSubcommand ws_subcommand_passwords = {
  .name = "passwords",
  .usage = N_("[ACTION]"),
  .summary = N_("Show, set or clear the operators’ passwords"),
  .details = N_("With no ACTION, shows which passwords are set. A change needs the master\n"
                "password. LEVEL is read-only, read-write or master; set master first.\n\n"
                "  set LEVEL                  Asks for the new password, or reads it from a pipe\n"
                "  clear LEVEL|all            Removes one password, or all three\n"
                "  show-site-password on|off  Whether the window shows the sites’ passwords\n"
                "  admin-file PATH            Writes a file for /etc/watchstand/passwords. It\n"
                "                             takes master, read/write and read-only in turn"),
  .max_operands = 2,
  .run = run,
};
