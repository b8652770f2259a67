#include "app/printing/export.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/dialogs/message.h"
#include "app/printing/printer.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "reports/csv.h"
#include "reports/pdf.h"
#include "sites/files.h"

#define JOB_KEY "export-job"

enum {
  MAX_NAME_LENGTH = 40 /* characters, so that any script fits a file name */
};

static const struct {
  const char *extension;
  const char *title;
  const char *failure;
} formats[] = {
  [WS_EXPORT_PDF] = { "pdf", N_("Export as PDF"), N_("The PDF was not saved") },
  [WS_EXPORT_CSV] = { "csv", N_("Export as CSV"), N_("The CSV file was not saved") },
};

typedef struct {
  WsWindow *window;  /* weak */
  GtkWidget *parent; /* weak */
  WsPrintout *printout;
  WsExportFormat format;
  void (*saved)(gpointer parent, const char *message);
  gboolean asked;
  char *path;
  GBytes *pdf;
} Job;

static void
free_job(gpointer data)
{
  Job *job = data;
  g_clear_weak_pointer(&job->window);
  g_clear_weak_pointer(&job->parent);
  g_object_unref(job->printout);
  g_clear_pointer(&job->pdf, g_bytes_unref);
  g_free(job->path);
  g_free(job);
}

static gboolean
is_open(gpointer window)
{
  return window != NULL && gtk_widget_get_realized(window);
}

static char *
describe_success(const Job *job)
{
  g_autofree char *file = g_path_get_basename(job->path);
  g_autofree char *name = ws_file_display_name(file);
  if (job->asked)
    return g_strdup_printf(_("Saved %s."), name);
  g_autofree char *path = g_path_get_dirname(job->path);
  g_autofree char *folder = ws_file_display_name(path);
  /* Translators: a file, and a folder. */
  return g_strdup_printf(_("Saved %s in %s."), name, folder);
}

static void
finish(Job *job, const GError *error)
{
  gpointer asker = is_open(job->parent) ? (gpointer) job->parent : job->window;
  if (error != NULL && is_open(asker)) {
    ws_message_show_error(asker, _(formats[job->format].failure), error);
  } else if (error == NULL && is_open(job->parent)) {
    g_autofree char *message = describe_success(job);
    job->saved(job->parent, message);
  }
  free_job(job);
}

/* Every report's CSV begins with the same two titles, and a callout log or a table of sites does
 * not. */
static gboolean
save_csv(const WsReport *report, const char *path, GError **error)
{
  g_autofree char *text = ws_report_to_csv(report);
  g_autoptr(GBytes) contents = g_bytes_new_static(text, strlen(text));
  gsize length = strcspn(text, ",");
  if (text[length] != '\0')
    length += 1 + strcspn(text + length + 1, ",");
  g_autofree char *mark = g_strndup(text, length);
  return ws_file_check_same_kind(path, mark, error) &&
         ws_file_replace_private(path, contents, error);
}

static void
save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Job *job = data;
  GError *error = NULL;
  if (job->format == WS_EXPORT_PDF
          ? ws_pdf_save(job->pdf, job->path, &error)
          : save_csv(ws_printout_get_report(job->printout), job->path, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

static void
on_saved(GObject *source, GAsyncResult *result, gpointer job)
{
  g_autoptr(GError) error = NULL;
  g_task_propagate_boolean(G_TASK(result), &error);
  finish(job, error);
}

/* Takes the job. */
static void
save(Job *job)
{
  g_autoptr(GError) error = NULL;
  if (job->format == WS_EXPORT_PDF)
    job->pdf = ws_printout_to_pdf(job->printout, ws_printer_get_paper(ws_printer_get(job->window)),
                                  &error);
  if (error != NULL) {
    finish(job, error);
    return;
  }
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_saved, job);
  g_task_set_task_data(task, job, NULL);
  g_task_run_in_thread(task, save_in_thread);
}

static void
on_chosen(WsWindow *window, int response)
{
  g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&window->chooser);
  char *path = ws_chooser_dup_path(chooser, response);
  if (path == NULL)
    return;
  Job *job = g_object_steal_data(G_OBJECT(chooser), JOB_KEY);
  job->path = path;
  save(job);
}

/* The main window holds the chooser, and so closes it when it is locked. */
static void
ask(Job *job, const char *name)
{
  GtkFileChooserNative *chooser =
      gtk_file_chooser_native_new(_(formats[job->format].title), GTK_WINDOW(job->parent),
                                  GTK_FILE_CHOOSER_ACTION_SAVE, _("_Export"), NULL);
  job->window->chooser = chooser;
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), name);
  g_object_set_data_full(G_OBJECT(chooser), JOB_KEY, job, free_job);
  g_signal_connect_object(chooser, "response", G_CALLBACK(on_chosen), job->window,
                          G_CONNECT_SWAPPED);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

/* "EastWing-1-2026-01-05-1403.pdf" */
static char *
suggest_name(const WsExport *export)
{
  const char *subject = export->subject;
  g_autofree char *stem =
      g_utf8_substring(subject, 0, MIN(g_utf8_strlen(subject, -1), MAX_NAME_LENGTH));
  g_strdelimit(stem, "/\\:*?\"<>|.", '-');
  g_autoptr(GDateTime) now = g_date_time_new_now_local();
  g_autofree char *time = g_date_time_format(now, "%F-%H%M");
  const char *extension = formats[export->format].extension;
  if (export->detail == NULL)
    return g_strdup_printf("%s-%s.%s", stem, time, extension);
  return g_strdup_printf("%s-%s-%s.%s", stem, export->detail, time, extension);
}

void
ws_export_start(WsWindow *window, gpointer parent, const WsExport *export)
{
  if (window->chooser != NULL)
    return;
  Job *job = g_new(Job, 1);
  *job = (Job){
    .printout = g_object_ref(export->printout),
    .format = export->format,
    .saved = export->saved,
    .asked = ws_access_may_choose_files(window),
  };
  g_set_weak_pointer(&job->window, window);
  g_set_weak_pointer(&job->parent, parent);
  g_autofree char *name = suggest_name(export);
  if (job->asked) {
    ask(job, name);
    return;
  }
  job->path = ws_documents_dup_path(name);
  save(job);
}
