#include "config.h"

#include "cli/logon.h"
#include "cli/output.h"
#include "cli/subcommand.h"
#include "cli/table.h"

#include <glib/gi18n.h>
#include <locale.h>

static const WsSubcommand *const subcommands[] = {
  &ws_subcommand_check,   &ws_subcommand_ports,  &ws_subcommand_read,      &ws_subcommand_watch,
  &ws_subcommand_command, &ws_subcommand_answer, &ws_subcommand_alarms,    &ws_subcommand_events,
  &ws_subcommand_report,  &ws_subcommand_import, &ws_subcommand_passwords, &ws_subcommand_diagnose,
};

static const WsSubcommand *
find_subcommand(const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS(subcommands); i++) {
    if (g_strcmp0(subcommands[i]->name, name) == 0)
      return subcommands[i];
  }
  return NULL;
}

static char *
format_usage(const WsSubcommand *subcommand)
{
  return g_strjoin(" ", "watchstand-cli", subcommand->name,
                   subcommand->usage != NULL ? _(subcommand->usage) : NULL, NULL);
}

static void
print_overview(void)
{
  ws_output_text(_("Usage: watchstand-cli SUBCOMMAND [OPTION…] [FILE]\n\n"
                   "Reads and commands the standby power sites of a .ths site list.\n\n"
                   "Subcommands:\n"));
  g_autoptr(WsTable) table = ws_table_new();
  for (guint i = 0; i < G_N_ELEMENTS(subcommands); i++)
    ws_table_add_row(table, "", subcommands[i]->name, _(subcommands[i]->summary), NULL);
  ws_table_print(table);

  ws_output_text(_("\nOptions:\n"));
  ws_options_print_help(WS_COMMON_OPTIONS);
  ws_output_text(_("\n“watchstand-cli SUBCOMMAND --help” shows a subcommand’s own options.\n"
                   "The operator’s password comes from WATCHSTAND_PASSWORD or a prompt.\n\n"
                   "Exit status: 0 done, 1 other failure, 2 bad usage or file,\n"
                   "3 site not reached, 4 refused, 5 command sent but outcome unknown.\n"));
}

static void
print_help(const WsSubcommand *subcommand)
{
  g_autofree char *usage = format_usage(subcommand);
  ws_output_line(_("Usage: %s"), usage);
  g_autofree char *details = g_strconcat("\n", _(subcommand->details), "\n", NULL);
  ws_output_text(details);
  ws_output_text(_("\nOptions:\n"));
  ws_options_print_help(subcommand->options | WS_COMMON_OPTIONS);
}

static WsExitStatus
fail_subcommand(const char *name)
{
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < G_N_ELEMENTS(subcommands); i++)
    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", subcommands[i]->name);
  if (name == NULL)
    ws_cli_remark(_("Give a subcommand: %s. See “watchstand-cli --help”."), names->str);
  else
    ws_cli_remark(_("There is no subcommand “%s”. Use one of these: %s."), name, names->str);
  return WS_EXIT_USAGE;
}

static WsExitStatus
run(const WsSubcommand *subcommand, const WsArguments *arguments)
{
  g_autofree char *usage = format_usage(subcommand);
  const char *stray = ws_arguments_find_stray(arguments, subcommand->options | WS_COMMON_OPTIONS);
  char **operands = arguments->words + 1;

  if (stray != NULL)
    ws_cli_remark(_("--%s does not apply here. Usage: %s"), stray, usage);
  else if (g_strv_length(operands) < subcommand->min_operands)
    ws_cli_remark(_("An argument is missing. Usage: %s"), usage);
  else if (g_strv_length(operands) > subcommand->max_operands)
    ws_cli_remark(_("There are too many arguments. Usage: %s"), usage);
  else
    return subcommand->run(arguments, operands);
  return WS_EXIT_USAGE;
}

static WsExitStatus
dispatch(char **argv)
{
  g_auto(WsArguments) arguments = { 0 };
  g_autoptr(GError) error = NULL;
  if (!ws_arguments_parse(&arguments, argv, &error))
    return ws_cli_fail(error);

  const char *name = arguments.words[0];
  const WsSubcommand *subcommand = find_subcommand(name);
  if (arguments.given[WS_OPTION_VERSION])
    ws_output_line("watchstand-cli %s", WS_VERSION);
  else if (arguments.given[WS_OPTION_HELP] && name == NULL)
    print_overview();
  else if (subcommand == NULL)
    return fail_subcommand(name);
  else if (arguments.given[WS_OPTION_HELP])
    print_help(subcommand);
  else
    return run(subcommand, &arguments);
  return WS_EXIT_DONE;
}

static void
set_up_locale(void)
{
  (void) setlocale(LC_ALL, "");
  /* cron and systemd often give no locale at all, while names and units are still UTF-8. */
  if (g_strcmp0(setlocale(LC_CTYPE, NULL), "C") == 0)
    (void) setlocale(LC_CTYPE, "C.UTF-8");
  bindtextdomain(GETTEXT_PACKAGE, WS_LOCALE_DIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}

int
main(int argc, char **argv)
{
  ws_output_init();
  set_up_locale();

  WsExitStatus status = dispatch(argv);
  ws_cli_record_logon(NULL);
  if (ws_output_get_failure() != 0) {
    ws_cli_remark(_("The output could not be written: %s. Check where it is sent."),
                  g_strerror(ws_output_get_failure()));
    if (status == WS_EXIT_DONE)
      status = WS_EXIT_FAILED;
  }
  return (int) status;
}
