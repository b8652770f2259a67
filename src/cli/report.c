#include "cli/logon.h"
#include "cli/output.h"
#include "cli/report-json.h"
#include "cli/session.h"
#include "cli/snapshot.h"
#include "cli/subcommand.h"
#include "cli/times.h"
#include "reports/csv.h"
#include "reports/journal-reports.h"
#include "reports/months.h"
#include "reports/pdf.h"
#include "reports/plain-text.h"
#include "reports/site-reports.h"
#include "sites/files.h"

#include <glib/gi18n.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define PERIOD_OPTIONS (WS_TAKES(FROM) | WS_TAKES(TO) | WS_TAKES(MONTH))

typedef enum {
  FORMAT_TEXT,
  FORMAT_CSV,
  FORMAT_PDF,
  FORMAT_JSON, /* chosen by --json alone */
} Format;

typedef struct {
  Format format;
  WsPaper paper;
  char *path; /* NULL for standard output */
} Destination;

static void
destination_clear(Destination *self)
{
  g_free(self->path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Destination, destination_clear)

static gboolean
fail_usage(GError **error, const char *message)
{
  g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID, message);
  return FALSE;
}

static gboolean
find_format(const char *name, Format *format)
{
  static const char *const names[] = { "text", "csv", "pdf" };
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    if (g_ascii_strcasecmp(name, names[i]) == 0) {
      *format = i;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
choose_format(Destination *self, const WsArguments *arguments, GError **error)
{
  const char *format = arguments->text[WS_OPTION_FORMAT];
  const char *paper = arguments->text[WS_OPTION_PAPER];
  const char *extension = self->path != NULL ? strrchr(self->path, '.') : NULL;
  if (extension != NULL)
    find_format(extension + 1, &self->format);

  if (arguments->given[WS_OPTION_JSON] && format != NULL)
    return fail_usage(error, _("Give either --json or --format, but not both."));
  if (arguments->given[WS_OPTION_JSON])
    self->format = FORMAT_JSON;
  if (format != NULL && !find_format(format, &self->format))
    return fail_usage(error, _("--format takes text, csv or pdf."));
  if (self->format == FORMAT_PDF && self->path == NULL && isatty(STDOUT_FILENO))
    return fail_usage(error, _("A terminal cannot show a PDF. Name a file with --output."));
  self->paper = ws_paper_get_default();
  return paper == NULL || ws_paper_parse(paper, &self->paper, error);
}

static gboolean
is_same_file(const char *path, const char *other)
{
  struct stat a;
  struct stat b;
  return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
         a.st_ino == b.st_ino;
}

/* All is checked first, as a call to the site costs time and money. */
static gboolean
choose_destination(Destination *self, const WsArguments *arguments, const char *list_path,
                   GError **error)
{
  self->path = g_strdup(arguments->bytes[WS_OPTION_OUTPUT]);
  if (!choose_format(self, arguments, error))
    return FALSE;
  if (self->path == NULL)
    return TRUE;

  g_autofree char *folder = g_path_get_dirname(self->path);
  if (is_same_file(self->path, list_path))
    return fail_usage(error, _("The report would replace the site list. Give another --output."));
  if (*self->path == '\0' || !g_file_test(folder, G_FILE_TEST_IS_DIR) ||
      g_file_test(self->path, G_FILE_TEST_IS_DIR))
    return fail_usage(error, _("--output must name a file in a folder that exists."));
  return TRUE;
}

static gboolean
deliver(const WsReport *report, const Destination *to, GError **error)
{
  static char *(*const writers[])(const WsReport *) = {
    [FORMAT_TEXT] = ws_report_to_text,
    [FORMAT_CSV] = ws_report_to_csv,
    [FORMAT_JSON] = ws_report_to_json,
  };
  g_autofree char *text = to->format != FORMAT_PDF ? writers[to->format](report) : NULL;
  g_autoptr(GBytes) contents =
      text != NULL ? g_bytes_new(text, strlen(text)) : ws_report_to_pdf(report, to->paper, error);
  if (contents == NULL)
    return FALSE;
  if (to->path != NULL)
    return ws_file_replace_private(to->path, contents, error);

  if (to->format == FORMAT_TEXT)
    ws_output_text(text);
  else
    ws_output_bytes(contents);
  return TRUE;
}

static gboolean
check_status_options(const WsArguments *arguments, GError **error)
{
  if (arguments->given[WS_OPTION_JSON])
    return fail_usage(error, _("A status report is text, CSV or PDF. For JSON, use “read”."));
  if (ws_arguments_find_stray(arguments, ~PERIOD_OPTIONS) != NULL)
    return fail_usage(error, _("A status report is of the present. For a period, use “report "
                               "runs”, “report monthly-test” or “report outages”."));
  return TRUE;
}

static WsExitStatus
report_status(const char *list_path, const WsArguments *arguments)
{
  g_autoptr(GError) error = NULL;
  g_auto(Destination) destination = { FORMAT_TEXT };
  if (!check_status_options(arguments, &error) ||
      !choose_destination(&destination, arguments, list_path, &error))
    return ws_cli_fail(error);
  g_auto(WsSnapshot) snapshot = { 0 };
  WsExitStatus status = ws_snapshot_take(&snapshot, list_path, arguments);
  if (status != WS_EXIT_DONE)
    return status;

  const WsSiteSnapshot subject = { snapshot.site, snapshot.readings, g_get_real_time() };
  guint address = arguments->number[WS_OPTION_ADDRESS];
  g_autoptr(WsReport) report = address != 0 ? ws_report_new_for_controller(&subject, address)
                                            : ws_report_new_for_site(&subject);
  return deliver(report, &destination, &error) ? WS_EXIT_DONE : ws_cli_fail(error);
}

/* Without a start, it is that of the month in which the period ends. */
static gboolean
choose_period(WsReportRequest *request, const WsArguments *arguments, GError **error)
{
  WsPeriod *period = &request->period;
  if (!ws_arguments_get_period(arguments, request->now, period, error))
    return FALSE;
  if (period->from == 0)
    period->from = ws_local_month_of(period->to != 0 ? period->to - 1 : request->now).from;
  if (period->to == 0)
    period->to = G_MAXINT64;
  return TRUE;
}

static WsReport *
read_journal(const WsReportRequest *request, const char *output, GError **error)
{
  g_autofree char *path = ws_journal_dup_default_path();
  g_autoptr(WsJournal) journal = ws_journal_open(path, error);
  if (journal == NULL)
    return NULL;
  if (output != NULL && is_same_file(path, output)) {
    fail_usage(error, _("The report would replace the journal. Give another --output."));
    return NULL;
  }
  return ws_report_new_from_journal(journal, request, error);
}

static gboolean
report_from_journal(WsReportKind kind, const char *list_path, const WsArguments *arguments,
                    GError **error)
{
  g_auto(Destination) destination = { FORMAT_TEXT };
  WsReportRequest request = { kind, .site = arguments->text[WS_OPTION_SITE],
                              .now = g_get_real_time() };
  if (arguments->given[WS_OPTION_ADDRESS])
    return fail_usage(error, _("This report is of whole sites. Leave out --address."));
  if (!choose_destination(&destination, arguments, list_path, error) ||
      !choose_period(&request, arguments, error))
    return FALSE;

  g_autoptr(WsSiteList) list = ws_site_list_load(list_path, error);
  if (list == NULL || (request.site != NULL && ws_cli_choose_site(list, arguments, error) == NULL))
    return FALSE;
  if (!ws_cli_require_access(WS_ACCESS_READ_ONLY, error))
    return FALSE;
  request.list = list;
  g_autoptr(WsReport) report = read_journal(&request, destination.path, error);
  return report != NULL && deliver(report, &destination, error);
}

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  if (operands[1] == NULL)
    return report_status(operands[0], arguments);
  if (g_str_equal(operands[0], "status"))
    return report_status(operands[1], arguments);
  for (WsReportKind kind = 0; kind < WS_N_REPORT_KINDS; kind++) {
    g_autoptr(GError) error = NULL;
    if (g_str_equal(operands[0], ws_report_kind_id(kind)))
      return report_from_journal(kind, operands[1], arguments, &error) ? WS_EXIT_DONE
                                                                       : ws_cli_fail(error);
  }
  ws_cli_remark(_("There is no report “%s”. Use “status”, “runs”, “monthly-test” or “outages”."),
                operands[0]);
  return WS_EXIT_USAGE;
}

const WsSubcommand ws_subcommand_report = {
  .name = "report",
  .usage = N_("[status|runs|monthly-test|outages] FILE [--site NAME] [--output PATH]"),
  .summary = N_("Report on a site, its runs, tests or outages, as text, CSV or PDF"),
  .details = N_("“status” reads a site once, and reports its list of controllers or, with\n"
                "--address, one controller’s state, faults, display and values.\n"
                "The others read the journal and connect to nothing. They cover every site\n"
                "unless --site names one, and this month unless a period is given.\n"
                "Without --format, an --output that ends in .csv or .pdf chooses the format."),
  .min_operands = 1,
  .max_operands = 2,
  .options = WS_TAKES(SITE) | WS_TAKES(ADDRESS) | WS_TAKES(FORMAT) | WS_TAKES(OUTPUT) |
             WS_TAKES(PAPER) | PERIOD_OPTIONS,
  .run = run,
};
