#include "config.h"

#include "model/error.h"
#include "sim/console.h"
#include "sim/scenario.h"
#include "sim/site-list.h"
#include "sim/statement.h"
#include "sim/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <stdio.h>
#include <unistd.h>

#define EXIT_BAD_INPUT 2

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

typedef struct {
  const char *scenario;
  char *link;
  char *site_list;
  char *log;
  gboolean check;
  gboolean version;
} Options;

typedef struct {
  GMainLoop *loop;
  FILE *log;
  int log_errno;
} Service;

static char *
describe_statements(void)
{
  GString *text = g_string_new(_("Statements, for the scenario and for standard input:"));
  g_string_append(text, "\n  at SECONDS STATEMENT\n");
  for (const WsSimForm *form = ws_sim_form_next(NULL); form != NULL; form = ws_sim_form_next(form))
    g_string_append_printf(text, "  %s\n", form->pattern);
  return g_string_free(text, FALSE);
}

static gboolean
parse_options(Options *options, int argc, char **argv, GError **error)
{
  const GOptionEntry entries[] = {
    { "link", 0, 0, G_OPTION_ARG_FILENAME, &options->link,
      N_("Also offer the port under this name"), N_("PATH") },
    { "site-list", 0, 0, G_OPTION_ARG_FILENAME, &options->site_list,
      N_("Write a site list that matches the scenario"), N_("FILE.ths") },
    { "log", 0, 0, G_OPTION_ARG_FILENAME, &options->log,
      N_("Append each login, write, key press and call, as JSON"), N_("FILE") },
    { "check", 0, 0, G_OPTION_ARG_NONE, &options->check,
      N_("Check the scenario, summarise it and exit") },
    { "version", 0, 0, G_OPTION_ARG_NONE, &options->version, N_("Print the version and exit") },
    { NULL },
  };
  g_autoptr(GOptionContext) context = g_option_context_new(_("[SCENARIO]"));
  g_autofree char *statements = describe_statements();
  g_autoptr(GError) cause = NULL;
  g_option_context_set_summary(context, _("Serves simulated sites on a pseudo-terminal, and prints "
                                          "its path.\nWith no scenario it serves the demo site."));
  g_option_context_set_description(context, statements);
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);

  if (!g_option_context_parse(context, &argc, &argv, &cause))
    return ws_sim_refuse(error, _("%s. Try “watchstand-sim --help”."), cause->message);
  if (argc > 2)
    return ws_sim_refuse(error, _("Give one scenario at most. Try “watchstand-sim --help”."));
  options->scenario = argc == 2 ? argv[1] : NULL;
  return TRUE;
}

static char *
read_scenario(const char *path, GError **error)
{
  g_autofree char *bytes = g_malloc(WS_SIM_MAX_SCENARIO_BYTES + 1);
  g_autoptr(FILE) file = fopen(path, "rbe");
  gsize length = file != NULL ? fread(bytes, 1, WS_SIM_MAX_SCENARIO_BYTES + 1, file) : 0;
  int code = errno;
  if (file == NULL || ferror(file))
    ws_sim_refuse(error, _("The scenario cannot be read: %s."), g_strerror(code));
  else if (length > WS_SIM_MAX_SCENARIO_BYTES)
    ws_sim_refuse(error, _("This is over 1 MiB, too large for a scenario. Check the name."));
  else
    return ws_sim_scenario_decode(bytes, length, error);
  return NULL;
}

static WsSimWorld *
load_world(WsClock *clock, const char *path, GError **error)
{
  if (path == NULL)
    return ws_sim_world_new(clock, "demo", error);
  g_autofree char *text = read_scenario(path, error);
  WsSimWorld *world = text != NULL ? ws_sim_world_new(clock, text, error) : NULL;
  if (world == NULL) {
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
  }
  return world;
}

static void
summarise(const WsSimWorld *world)
{
  for (guint i = 0; i < world->sites->len; i++) {
    const WsSimSite *site = world->sites->pdata[i];
    g_autofree char *name = ws_sim_cim_dup_name(site->cim);
    g_print(_("Site %s, CIM ID %u\n"), name, ws_sim_cim_get_id(site->cim));
    if (site->phone[0] != '\0')
      g_print(_("Phone %s\n"), site->phone);
    for (guint slot = 0; slot < site->plant.controllers->len; slot++) {
      const WsSimController *controller = site->plant.controllers->pdata[slot];
      g_print("%5u  %s\n", controller->address, controller->type->title);
    }
  }
  guint timed = (guint) g_sequence_get_length(world->timeline);
  g_print(ngettext("%u timed statement\n", "%u timed statements\n", timed), timed);
}

static gboolean
link_leads_to(const char *link, const char *port)
{
  g_autofree char *target = g_file_read_link(link, NULL);
  return g_strcmp0(target, port) == 0;
}

/* A link to a pseudo-terminal that has gone was left by a simulator that was killed. */
static gboolean
make_link(const char *link, const char *port, GError **error)
{
  g_autofree char *target = g_file_read_link(link, NULL);
  if (target != NULL && g_str_has_prefix(target, "/dev/pts/") &&
      (g_str_equal(target, port) || !g_file_test(target, G_FILE_TEST_EXISTS)))
    g_unlink(link);
  if (symlink(port, link) == 0)
    return TRUE;
  int code = errno;
  return ws_sim_refuse(error, _("The link “%s” cannot be made: %s. Choose another name."), link,
                       g_strerror(code));
}

/* A log with a gap would prove the wrong thing, so a failure ends the simulator. */
static void
write_log(const char *line, gpointer data)
{
  Service *service = data;
  if (fprintf(service->log, "%s\n", line) >= 0 && fflush(service->log) == 0)
    return;
  service->log_errno = errno;
  g_main_loop_quit(service->loop);
}

static gboolean
on_signal(gpointer loop)
{
  g_main_loop_quit(loop);
  return G_SOURCE_CONTINUE;
}

static gboolean
fail_on_log(const char *path, int code, GError **error)
{
  g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
              _("The log “%s” cannot be written: %s. Choose another place."), path,
              g_strerror(code));
  return FALSE;
}

static gboolean
run_until_signal(WsSimWorld *world, const char *port, const char *log_path, GError **error)
{
  g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
  g_autoptr(FILE) log = log_path != NULL ? fopen(log_path, "ae") : NULL;
  if (log_path != NULL && log == NULL)
    return fail_on_log(log_path, errno, error);

  Service service = { .loop = loop, .log = log };
  ws_sim_world_set_log(world, log != NULL ? write_log : NULL, &service);
  g_autoptr(WsSimConsole) console = ws_sim_console_new(world);
  const guint handlers[] = { g_unix_signal_add(SIGINT, on_signal, loop),
                             g_unix_signal_add(SIGTERM, on_signal, loop) };
  g_print("%s\n", port);
  g_main_loop_run(loop);

  ws_sim_world_hang_up(world);
  ws_sim_world_set_log(world, NULL, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(handlers); i++)
    g_source_remove(handlers[i]);
  return service.log_errno == 0 || fail_on_log(log_path, service.log_errno, error);
}

static gboolean
serve(WsSimWorld *world, const Options *options, GError **error)
{
  g_autoptr(WsSimTerminal) terminal = ws_sim_terminal_new(world, NULL, error);
  if (terminal == NULL)
    return FALSE;
  const char *port = ws_sim_terminal_get_path(terminal);
  g_autofree char *link =
      options->link != NULL ? g_canonicalize_filename(options->link, NULL) : NULL;
  if (link != NULL && !make_link(link, port, error))
    return FALSE;

  gboolean served =
      (options->site_list == NULL ||
       ws_sim_site_list_write(world, link != NULL ? link : port, options->site_list, error)) &&
      run_until_signal(world, port, options->log, error);
  if (link != NULL && link_leads_to(link, port))
    g_unlink(link);
  return served;
}

static gboolean
run(const Options *options, GError **error)
{
  if (options->version) {
    g_print("watchstand-sim %s\n", WS_VERSION);
    return TRUE;
  }
  g_autoptr(WsClock) clock = ws_clock_new(NULL);
  g_autoptr(WsSimWorld) world = load_world(clock, options->scenario, error);
  if (world == NULL)
    return FALSE;
  if (!options->check)
    return serve(world, options, error);
  summarise(world);
  return TRUE;
}

static void
prepare_process(void)
{
  (void) setlocale(LC_ALL, "");
  bindtextdomain(GETTEXT_PACKAGE, WS_LOCALE_DIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);

  /* Go on serving when nobody reads the answers, and as a shell's background job. */
  (void) signal(SIGPIPE, SIG_IGN);
  (void) signal(SIGTTIN, SIG_IGN);

  /* A closed standard stream would give its number to the pseudo-terminal. */
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    if (fcntl(fd, F_GETFD) < 0)
      open("/dev/null", O_RDWR);
}

int
main(int argc, char **argv)
{
  Options options = { 0 };
  g_autoptr(GError) error = NULL;
  prepare_process();
  gboolean succeeded = parse_options(&options, argc, argv, &error) && run(&options, &error);
  g_free(options.link);
  g_free(options.site_list);
  g_free(options.log);
  if (succeeded)
    return EXIT_SUCCESS;
  g_printerr("watchstand-sim: %s\n", error->message);
  return ws_error_is(error, WS_ERROR_INVALID) ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
