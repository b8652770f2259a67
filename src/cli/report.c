#include "cli/output.h"
#include "cli/snapshot.h"
#include "cli/subcommand.h"
#include "reports/csv.h"
#include "reports/pdf.h"
#include "reports/plain-text.h"
#include "reports/site-reports.h"
#include "sites/files.h"

#include <glib/gi18n.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum {
  FORMAT_TEXT,
  FORMAT_CSV,
  FORMAT_PDF,
  N_FORMATS,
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
  static const char *const names[N_FORMATS] = { "text", "csv", "pdf" };
  for (guint i = 0; i < N_FORMATS; i++) {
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

  if (arguments->given[WS_OPTION_JSON])
    return fail_usage(error, _("A report is text, CSV or PDF. For JSON, use “read”."));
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
  g_autofree char *text = NULL;
  if (to->format != FORMAT_PDF)
    text = to->format == FORMAT_CSV ? ws_report_to_csv(report) : ws_report_to_text(report);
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

static WsExitStatus
report_status(const char *list_path, const WsArguments *arguments)
{
  g_autoptr(GError) error = NULL;
  g_auto(Destination) destination = { FORMAT_TEXT };
  if (!choose_destination(&destination, arguments, list_path, &error))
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

static WsExitStatus
run(const WsArguments *arguments, char **operands)
{
  if (operands[1] == NULL)
    return report_status(operands[0], arguments);
  if (g_str_equal(operands[0], "status"))
    return report_status(operands[1], arguments);
  ws_cli_remark(_("There is no report “%s”. Use “status”."), operands[0]);
  return WS_EXIT_USAGE;
}

const WsSubcommand ws_subcommand_report = {
  .name = "report",
  .usage = N_("[status] FILE [--site NAME] [--address N] [--format FORMAT] [--output PATH]"),
  .summary = N_("Report on a site or a controller, as text, CSV or PDF"),
  .details = N_("Reads a site once, and reports its list of controllers or, with --address, one\n"
                "controller’s state, faults, display and values. Without --format, an --output\n"
                "that ends in .csv or .pdf chooses the format."),
  .min_operands = 1,
  .max_operands = 2,
  .options =
      WS_TAKES(SITE) | WS_TAKES(ADDRESS) | WS_TAKES(FORMAT) | WS_TAKES(OUTPUT) | WS_TAKES(PAPER),
  .run = run,
};
