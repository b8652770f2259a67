#include "config.h"

#include "model/error.h"
#include "sim/console.h"
#include "sim/scenario.h"
#include "sim/site-list.h"
#include "sim/statement.h"
#include "sim/tcp.h"
#include "sim/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <locale.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#define EXIT_BAD_INPUT 2
#define MAX_COPIES 2000
#define SPARE_DESCRIPTORS 16

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

typedef struct {
  const char *scenario;
  char *link;
  char *site_list;
  char *log;
  char *tcp;
  char *copies;
  guint tcp_port;
  guint n_copies; /* 0 for the scenario as it is */
  gboolean modbus_tcp;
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
  g_string_append(text, "\n  at SECONDS STATEMENT\n  copy K STATEMENT\n");
  for (const WsSimForm *form = ws_sim_form_next(NULL); form != NULL; form = ws_sim_form_next(form))
    g_string_append_printf(text, "  %s\n", form->pattern);
  return g_string_free(text, FALSE);
}

/* An option that was not given leaves `number` alone. */
static gboolean
parse_count(const char *option, const char *word, guint min, guint max, guint *number,
            GError **error)
{
  double value = *number;
  if (word != NULL && !ws_sim_parse_whole_number(word, min, max, &value, error)) {
    g_prefix_error(error, "%s: ", option);
    return FALSE;
  }
  *number = (guint) value;
  return TRUE;
}

static gboolean
check_tcp_options(Options *options, GError **error)
{
  if (options->tcp == NULL && (options->copies != NULL || options->modbus_tcp))
    return ws_sim_refuse(error, _("--copies and --modbus-tcp need a port. Add “--tcp 0”."));
  if (options->tcp != NULL && options->link != NULL)
    return ws_sim_refuse(error, _("A TCP port has no link. Leave out --link or --tcp."));
  return parse_count("--copies", options->copies, 1, MAX_COPIES, &options->n_copies, error) &&
         parse_count("--tcp", options->tcp, 0, G_MAXUINT16 + 1 - MAX(options->n_copies, 1),
                     &options->tcp_port, error);
}

static gboolean
parse_options(Options *options, int argc, char **argv, GError **error)
{
  const GOptionEntry entries[] = {
    { "link", 0, 0, G_OPTION_ARG_FILENAME, &options->link,
      N_("Also offer the port under this name"), N_("PATH") },
    { "tcp", 0, 0, G_OPTION_ARG_STRING, &options->tcp,
      N_("Serve on this TCP port of 127.0.0.1; 0 picks a free one"), N_("PORT") },
    { "modbus-tcp", 0, 0, G_OPTION_ARG_NONE, &options->modbus_tcp,
      N_("Speak Modbus TCP there, as a gateway does") },
    { "copies", 0, 0, G_OPTION_ARG_STRING, &options->copies,
      N_("Serve so many copies of the scenario, each on its own TCP port"), N_("N") },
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
  g_option_context_set_summary(context,
                               _("Serves simulated sites on a pseudo-terminal or a TCP port, and "
                                 "prints where.\nWith no scenario it serves the demo site."));
  g_option_context_set_description(context, statements);
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);

  if (!g_option_context_parse(context, &argc, &argv, &cause))
    return ws_sim_refuse(error, _("%s. Try “watchstand-sim --help”."), cause->message);
  if (argc > 2)
    return ws_sim_refuse(error, _("Give one scenario at most. Try “watchstand-sim --help”."));
  options->scenario = argc == 2 ? argv[1] : NULL;
  return check_tcp_options(options, error);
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

static GPtrArray *
make_worlds(WsClock *clock, const char *text, const Options *options, GError **error)
{
  g_autoptr(GPtrArray) worlds = g_ptr_array_new_with_free_func((GDestroyNotify) ws_sim_world_free);
  for (guint copy = options->n_copies > 0 ? 1 : 0; copy <= options->n_copies; copy++) {
    WsSimWorld *world = ws_sim_world_new_copy(clock, text, copy, options->n_copies, error);
    if (world == NULL)
      return NULL;
    g_ptr_array_add(worlds, world);
    if (options->modbus_tcp && !ws_sim_world_run(world, "gateway modbus-tcp", error))
      return NULL;
  }
  return g_steal_pointer(&worlds);
}

static GPtrArray *
load_worlds(WsClock *clock, const Options *options, GError **error)
{
  if (options->scenario == NULL)
    return make_worlds(clock, "demo", options, error);
  g_autofree char *text = read_scenario(options->scenario, error);
  GPtrArray *worlds = text != NULL ? make_worlds(clock, text, options, error) : NULL;
  if (worlds == NULL) {
    g_autofree char *name = g_filename_display_name(options->scenario);
    g_prefix_error(error, "%s: ", name);
  }
  return worlds;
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
run_until_signal(const GPtrArray *worlds, const char *port, const char *log_path, GError **error)
{
  g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
  g_autoptr(FILE) log = log_path != NULL ? fopen(log_path, "ae") : NULL;
  if (log_path != NULL && log == NULL)
    return fail_on_log(log_path, errno, error);

  Service service = { .loop = loop, .log = log };
  for (guint i = 0; i < worlds->len; i++)
    ws_sim_world_set_log(worlds->pdata[i], log != NULL ? write_log : NULL, &service);
  g_autoptr(WsSimConsole) console = ws_sim_console_new(worlds);
  const guint handlers[] = { g_unix_signal_add(SIGINT, on_signal, loop),
                             g_unix_signal_add(SIGTERM, on_signal, loop) };
  g_print("%s\n", port);
  g_main_loop_run(loop);

  for (guint i = 0; i < worlds->len; i++) {
    ws_sim_world_hang_up(worlds->pdata[i]);
    ws_sim_world_set_log(worlds->pdata[i], NULL, NULL);
  }
  for (gsize i = 0; i < G_N_ELEMENTS(handlers); i++)
    g_source_remove(handlers[i]);
  return service.log_errno == 0 || fail_on_log(log_path, service.log_errno, error);
}

static gboolean
write_site_list(const GArray *places, const Options *options, GError **error)
{
  return options->site_list == NULL || ws_sim_site_list_write(places, options->site_list, error);
}

static gboolean
serve_terminal(const GPtrArray *worlds, const Options *options, GError **error)
{
  g_autofree char *link =
      options->link != NULL ? g_canonicalize_filename(options->link, NULL) : NULL;
  g_autoptr(WsSimTerminal) terminal = ws_sim_terminal_new(worlds->pdata[0], NULL, link, error);
  if (terminal == NULL)
    return FALSE;
  const char *port = ws_sim_terminal_get_path(terminal);
  WsSimPlace place = { .world = worlds->pdata[0], .port = link != NULL ? link : port };
  g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof place);
  g_array_append_val(places, place);
  return write_site_list(places, options, error) &&
         run_until_signal(worlds, port, options->log, error);
}

/* Each world takes one descriptor to listen, and one for its client. */
static gboolean
reserve_descriptors(guint worlds, GError **error)
{
  guint needed = 2 * worlds + SPARE_DESCRIPTORS;
  struct rlimit limit = { 0 };
  if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    limit.rlim_cur = limit.rlim_max;
    if (setrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur >= needed)
      return TRUE;
  }
  g_set_error(
      error, WS_ERROR, WS_ERROR_FAILED,
      _("The limit on open files is below %u. Raise it with “ulimit -n”, or serve fewer copies."),
      needed);
  return FALSE;
}

static gboolean
serve_tcp(const GPtrArray *worlds, const Options *options, GError **error)
{
  if (!reserve_descriptors(worlds->len, error))
    return FALSE;
  g_autoptr(WsSimTcp) tcp = ws_sim_tcp_new(NULL, error);
  if (tcp == NULL)
    return FALSE;

  g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(WsSimPlace));
  for (guint i = 0; i < worlds->len; i++) {
    guint wanted = options->tcp_port != 0 ? options->tcp_port + i : 0;
    WsSimPlace place = { .world = worlds->pdata[i],
                         .tcp_port = ws_sim_tcp_serve(tcp, worlds->pdata[i], wanted, error) };
    if (place.tcp_port == 0)
      return FALSE;
    g_array_append_val(places, place);
  }
  g_autofree char *first =
      g_strdup_printf("%s:%u", WS_SIM_TCP_HOST, g_array_index(places, WsSimPlace, 0).tcp_port);
  return write_site_list(places, options, error) &&
         run_until_signal(worlds, first, options->log, error);
}

static gboolean
run(const Options *options, GError **error)
{
  if (options->version) {
    g_print("watchstand-sim %s\n", WS_VERSION);
    return TRUE;
  }
  g_autoptr(WsClock) clock = ws_clock_new(NULL);
  g_autoptr(GPtrArray) worlds = load_worlds(clock, options, error);
  if (worlds == NULL)
    return FALSE;
  if (!options->check)
    return (options->tcp != NULL ? serve_tcp : serve_terminal)(worlds, options, error);
  summarise(worlds->pdata[0]);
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
  g_free(options.tcp);
  g_free(options.copies);
  if (succeeded)
    return EXIT_SUCCESS;
  g_printerr("watchstand-sim: %s\n", error->message);
  return ws_error_is(error, WS_ERROR_INVALID) ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
