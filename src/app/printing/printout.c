#include "app/printing/printout.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "model/error.h"
#include "reports/pages.h"

#define OPERATION_KEY "printout"
#define PAGINATION_KEY "pagination"

struct _WsPrintout {
  GObject parent_instance;
  WsReport *report;
};

struct WsPagination {
  WsPrintout *printout;
  WsPages *pages;
  double left, top;
};

G_DEFINE_FINAL_TYPE(WsPrintout, ws_printout, G_TYPE_OBJECT)

static void
finalize(GObject *object)
{
  ws_report_free(WS_PRINTOUT(object)->report);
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

const WsReport *
ws_printout_get_report(WsPrintout *self)
{
  return self->report;
}

/* The paper's own margins are the least that the printer can do, and too narrow to punch. */
static double
widen(double margin)
{
  return MAX(margin, WS_PAGE_MARGIN);
}

WsPagination *
ws_pagination_new(WsPrintout *printout, GtkPageSetup *paper)
{
  WsPagination *self = g_new(WsPagination, 1);
  self->printout = g_object_ref(printout);
  self->left = widen(gtk_page_setup_get_left_margin(paper, GTK_UNIT_POINTS));
  self->top = widen(gtk_page_setup_get_top_margin(paper, GTK_UNIT_POINTS));
  double width = gtk_page_setup_get_paper_width(paper, GTK_UNIT_POINTS) - self->left -
                 widen(gtk_page_setup_get_right_margin(paper, GTK_UNIT_POINTS));
  double height = gtk_page_setup_get_paper_height(paper, GTK_UNIT_POINTS) - self->top -
                  widen(gtk_page_setup_get_bottom_margin(paper, GTK_UNIT_POINTS));
  self->pages = ws_pages_new(printout->report, width, height);
  return self;
}

void
ws_pagination_free(WsPagination *self)
{
  ws_pages_free(self->pages);
  g_object_unref(self->printout);
  g_free(self);
}

guint
ws_pagination_count(const WsPagination *self)
{
  return ws_pages_count(self->pages);
}

void
ws_pagination_draw(const WsPagination *self, cairo_t *cr, guint page)
{
  cairo_save(cr);
  cairo_translate(cr, self->left, self->top);
  ws_pages_draw(self->pages, cr, page);
  cairo_restore(cr);
}

static void
on_begin_print(GtkPrintOperation *operation, GtkPrintContext *context, WsPrintout *self)
{
  WsPagination *pagination = ws_pagination_new(self, gtk_print_context_get_page_setup(context));
  g_object_set_data_full(G_OBJECT(operation), PAGINATION_KEY, pagination,
                         (GDestroyNotify) ws_pagination_free);
  gtk_print_operation_set_n_pages(operation, (int) ws_pagination_count(pagination));
}

static void
on_draw_page(GtkPrintOperation *operation, GtkPrintContext *context, int page, WsPrintout *self)
{
  ws_pagination_draw(g_object_get_data(G_OBJECT(operation), PAGINATION_KEY),
                     gtk_print_context_get_cairo_context(context), page);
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

GBytes *
ws_printout_to_pdf(WsPrintout *self, GtkPageSetup *paper, GError **error)
{
  g_autoptr(GError) cause = NULL;
  GBytes *pdf = render_pdf(self, paper, &cause);
  if (pdf == NULL)
    g_set_error(error, WS_ERROR, WS_ERROR_FAILED,
                _("The PDF could not be made: %s. Check the folder for temporary files."),
                cause->message);
  return pdf;
}
