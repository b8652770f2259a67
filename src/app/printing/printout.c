#include "app/printing/printout.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "model/error.h"
#include "reports/pages.h"
#include "reports/pdf.h"

#define OPERATION_KEY "printout"

struct _WsPrintout {
  GObject parent_instance;
  WsReport *report;
  WsPages *pages; /* or NULL */
  double left, top;
};

G_DEFINE_FINAL_TYPE(WsPrintout, ws_printout, G_TYPE_OBJECT)

static void
finalize(GObject *object)
{
  WsPrintout *self = WS_PRINTOUT(object);
  g_clear_pointer(&self->pages, ws_pages_free);
  ws_report_free(self->report);
  G_OBJECT_CLASS(ws_printout_parent_class)->finalize(object);
}

static void
ws_printout_class_init(WsPrintoutClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
}

static void
ws_printout_init(WsPrintout *self)
{
}

WsPrintout *
ws_printout_new(WsReport *report)
{
  WsPrintout *self = g_object_new(WS_TYPE_PRINTOUT, NULL);
  self->report = report;
  return self;
}

/* The paper's own margins are the least that the printer can do, and too narrow to punch. */
static double
widen(double margin)
{
  return MAX(margin, WS_PAGE_MARGIN);
}

guint
ws_printout_paginate(WsPrintout *self, GtkPageSetup *paper)
{
  self->left = widen(gtk_page_setup_get_left_margin(paper, GTK_UNIT_POINTS));
  self->top = widen(gtk_page_setup_get_top_margin(paper, GTK_UNIT_POINTS));
  double width = gtk_page_setup_get_paper_width(paper, GTK_UNIT_POINTS) - self->left -
                 widen(gtk_page_setup_get_right_margin(paper, GTK_UNIT_POINTS));
  double height = gtk_page_setup_get_paper_height(paper, GTK_UNIT_POINTS) - self->top -
                  widen(gtk_page_setup_get_bottom_margin(paper, GTK_UNIT_POINTS));
  g_clear_pointer(&self->pages, ws_pages_free);
  self->pages = ws_pages_new(self->report, width, height);
  return ws_pages_count(self->pages);
}

void
ws_printout_draw(WsPrintout *self, cairo_t *cr, guint page)
{
  cairo_save(cr);
  cairo_translate(cr, self->left, self->top);
  ws_pages_draw(self->pages, cr, page);
  cairo_restore(cr);
}

static void
on_begin_print(GtkPrintOperation *operation, GtkPrintContext *context, WsPrintout *self)
{
  guint count = ws_printout_paginate(self, gtk_print_context_get_page_setup(context));
  gtk_print_operation_set_n_pages(operation, (int) count);
}

static void
on_draw_page(GtkPrintOperation *operation, GtkPrintContext *context, int page, WsPrintout *self)
{
  ws_printout_draw(self, gtk_print_context_get_cairo_context(context), page);
}

GtkPrintOperation *
ws_printout_new_operation(WsPrintout *self, GtkPageSetup *paper)
{
  GtkPrintOperation *operation = gtk_print_operation_new();
  g_autofree char *name = g_strdup_printf("%s – %s", self->report->subject, self->report->title);
  gtk_print_operation_set_job_name(operation, name);
  gtk_print_operation_set_default_page_setup(operation, paper);
  gtk_print_operation_set_embed_page_setup(operation, TRUE);
  gtk_print_operation_set_unit(operation, GTK_UNIT_POINTS);
  gtk_print_operation_set_use_full_page(operation, TRUE);
  gtk_print_operation_set_allow_async(operation, TRUE);
  g_object_set_data_full(G_OBJECT(operation), OPERATION_KEY, g_object_ref(self), g_object_unref);
  g_signal_connect(operation, "begin-print", G_CALLBACK(on_begin_print), self);
  g_signal_connect(operation, "draw-page", G_CALLBACK(on_draw_page), self);
  return operation;
}

WsPrintout *
ws_printout_from_operation(GtkPrintOperation *operation)
{
  return g_object_get_data(G_OBJECT(operation), OPERATION_KEY);
}

/* GTK can export only to a file, and reports success even if the disk fills. */
static GBytes *
render_pdf(WsPrintout *self, GtkPageSetup *paper, GError **error)
{
  g_autofree char *path = NULL;
  int fd = g_file_open_tmp("watchstand-XXXXXX.pdf", &path, error);
  if (fd < 0)
    return NULL;
  g_close(fd, NULL);

  g_autoptr(GtkPrintOperation) operation = ws_printout_new_operation(self, paper);
  gtk_print_operation_set_export_filename(operation, path);
  g_autoptr(GError) failure = NULL;
  gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_EXPORT, NULL, &failure);
  char *pdf = NULL;
  gsize size = 0;
  if (failure == NULL)
    g_file_get_contents(path, &pdf, &size, &failure);
  g_unlink(path);
  if (failure == NULL)
    return g_bytes_new_take(pdf, size);
  g_propagate_error(error, g_steal_pointer(&failure));
  return NULL;
}

typedef struct {
  GBytes *pdf;
  char *path;
} Export;

static void
free_export(gpointer data)
{
  Export *export = data;
  g_bytes_unref(export->pdf);
  g_free(export->path);
  g_free(export);
}

static void
save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Export *export = data;
  GError *error = NULL;
  if (ws_pdf_save(export->pdf, export->path, &error))
    g_task_return_pointer(task, g_strdup(export->path), g_free);
  else
    g_task_return_error(task, error);
}

void
ws_printout_export_async(WsPrintout *self, GtkPageSetup *paper, const char *path,
                         GAsyncReadyCallback callback, gpointer data)
{
  g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
  g_autoptr(GError) error = NULL;
  GBytes *pdf = render_pdf(self, paper, &error);
  if (pdf == NULL) {
    g_task_return_new_error(task, WS_ERROR, WS_ERROR_FAILED,
                            _("The PDF could not be made: %s. Check the folder for temporary "
                              "files."),
                            error->message);
    return;
  }
  /* The worker may be the last to hold the printout, and Pango's objects must die on this thread.
   */
  g_clear_pointer(&self->pages, ws_pages_free);
  Export *export = g_new(Export, 1);
  *export = (Export){ pdf, g_strdup(path) };
  g_task_set_task_data(task, export, free_export);
  g_task_run_in_thread(task, save_in_thread);
}

char *
ws_printout_export_finish(WsPrintout *self, GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer(G_TASK(result), error);
}
