#include "app/printing/printer.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/dialogs/message.h"
#include "app/printing/page-setup-dialog.h"
#include "app/printing/paper.h"
#include "app/printing/preview-window.h"

#define PRINTER_KEY "printer"
#define BACKENDS "gtk-print-backends"

struct _WsPrinter {
  GObject parent_instance;
  WsWindow *window;
  GtkPageSetup *paper;
  GtkPrintSettings *settings; /* or NULL */
};

G_DEFINE_FINAL_TYPE(WsPrinter, ws_printer, G_TYPE_OBJECT)

static guint paper_changed_signal;

static void
finalize(GObject *object)
{
  WsPrinter *self = WS_PRINTER(object);
  g_object_unref(self->paper);
  g_clear_object(&self->settings);
  G_OBJECT_CLASS(ws_printer_parent_class)->finalize(object);
}

static void
ws_printer_class_init(WsPrinterClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  paper_changed_signal = g_signal_new("paper-changed", WS_TYPE_PRINTER, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 0);
}

static void
ws_printer_init(WsPrinter *self)
{
  self->paper = ws_paper_recall();
}

WsPrinter *
ws_printer_get(WsWindow *window)
{
  WsPrinter *self = g_object_get_data(G_OBJECT(window), PRINTER_KEY);
  if (self == NULL) {
    self = g_object_new(WS_TYPE_PRINTER, NULL);
    self->window = window;
    g_object_set_data_full(G_OBJECT(window), PRINTER_KEY, self, g_object_unref);
  }
  return self;
}

/* The printer that `parent` has used. A dialog's answer can come after it has closed: then NULL. */
static WsPrinter *
find_printer(GtkWidget *parent)
{
  return gtk_widget_get_realized(parent) ? g_object_get_data(G_OBJECT(parent), PRINTER_KEY) : NULL;
}

/* Page Setup */

GtkPageSetup *
ws_printer_get_paper(WsPrinter *self)
{
  return self->paper;
}

static void
set_paper(WsPrinter *self, GtkPageSetup *paper)
{
  ws_paper_remember(paper);
  g_autoptr(GtkPageSetup) copy = gtk_page_setup_copy(paper);
  g_set_object(&self->paper, copy);
  g_signal_emit(self, paper_changed_signal, 0);
}

static void
on_paper_chosen(WsPrinter *self, WsPageSetupDialog *dialog)
{
  g_autoptr(GtkPageSetup) paper = ws_page_setup_dialog_dup_paper(dialog);
  set_paper(self, paper);
}

void
ws_printer_set_up_page(WsPrinter *self, gpointer parent)
{
  WsPageSetupDialog *dialog = ws_page_setup_dialog_new(self->paper);
  g_signal_connect_swapped(dialog, "accepted", G_CALLBACK(on_paper_chosen), self);
  ws_dialog_present(dialog, parent);
}

/* Printing and the preview */

/* The printer carries over to the next job. The pages and copies do not, and the paper is that of
 * the page setup, which these settings would overrule. */
static void
keep_settings(WsPrinter *self, GtkPrintSettings *used)
{
  static const char *const dropped[] = {
    GTK_PRINT_SETTINGS_N_COPIES,     GTK_PRINT_SETTINGS_PRINT_PAGES,
    GTK_PRINT_SETTINGS_PAGE_RANGES,  GTK_PRINT_SETTINGS_PAGE_SET,
    GTK_PRINT_SETTINGS_PAPER_FORMAT, GTK_PRINT_SETTINGS_PAPER_WIDTH,
    GTK_PRINT_SETTINGS_PAPER_HEIGHT, GTK_PRINT_SETTINGS_ORIENTATION,
  };
  g_autoptr(GtkPrintSettings) settings = gtk_print_settings_copy(used);
  for (gsize i = 0; i < G_N_ELEMENTS(dropped); i++)
    gtk_print_settings_unset(settings, dropped[i]);
  g_set_object(&self->settings, settings);
}

static void
on_preview_print(GtkWidget *parent, WsPrintout *printout)
{
  ws_printer_print(find_printer(parent), parent, printout);
}

/* The preview window draws for itself, so the operation is ended as soon as it is ready. */
static void
on_preview_ready(GtkPrintOperationPreview *operation, GtkPrintContext *context, GtkWidget *parent)
{
  g_autoptr(WsPrintout) printout =
      g_object_ref(ws_printout_from_operation(GTK_PRINT_OPERATION(operation)));
  g_autoptr(GtkPageSetup) paper = gtk_page_setup_copy(gtk_print_context_get_page_setup(context));
  gtk_print_operation_preview_end_preview(operation);
  if (find_printer(parent) == NULL)
    return;
  WsPreviewWindow *preview = ws_preview_window_new(printout, paper);
  g_signal_connect_swapped(preview, "print", G_CALLBACK(on_preview_print), parent);
  ws_dialog_present(preview, parent);
}

static gboolean
on_preview(GtkPrintOperation *operation, GtkPrintOperationPreview *preview,
           GtkPrintContext *context, GtkWindow *over, GtkWidget *parent)
{
  /* GTK insists on something to draw on. */
  cairo_surface_t *surface = cairo_recording_surface_create(CAIRO_CONTENT_COLOR, NULL);
  cairo_t *cr = cairo_create(surface);
  gtk_print_context_set_cairo_context(context, cr, 72, 72);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  g_signal_connect_object(preview, "ready", G_CALLBACK(on_preview_ready), parent,
                          G_CONNECT_DEFAULT);
  return TRUE;
}

static void
on_done(GtkPrintOperation *operation, GtkPrintOperationResult result, GtkWidget *parent)
{
  WsPrinter *self = find_printer(parent);
  if (self == NULL)
    return;
  if (result == GTK_PRINT_OPERATION_RESULT_APPLY) {
    set_paper(self, gtk_print_operation_get_default_page_setup(operation));
    keep_settings(self, gtk_print_operation_get_print_settings(operation));
  } else if (result == GTK_PRINT_OPERATION_RESULT_ERROR) {
    g_autoptr(GError) error = NULL;
    gtk_print_operation_get_error(operation, &error);
    if (error != NULL)
      ws_message_show_error(parent, _("The pages were not printed"), error);
  }
}

/* Print to File has a dialog for saving. The print dialog reads this setting each time it opens. */
static void
offer_print_to_file(gboolean offered)
{
  GObject *settings = G_OBJECT(gtk_settings_get_default());
  char *all = g_object_get_data(settings, BACKENDS);
  if (all == NULL) {
    g_object_get(settings, BACKENDS, &all, NULL);
    g_object_set_data_full(settings, BACKENDS, all, g_free);
  }

  g_auto(GStrv) names = g_strsplit(all, ",", -1);
  g_autoptr(GString) kept = g_string_new(NULL);
  for (char **name = names; *name != NULL; name++) {
    if (offered || !g_str_equal(g_strstrip(*name), "file"))
      g_string_append_printf(kept, "%s%s", kept->len > 0 ? "," : "", *name);
  }
  g_object_set(settings, BACKENDS, kept->str, NULL);
}

static void
run(WsPrinter *self, gpointer parent, WsPrintout *printout, GtkPrintOperationAction action)
{
  g_autoptr(GtkPrintOperation) operation = ws_printout_new_operation(printout, self->paper);
  g_object_set_data_full(parent, PRINTER_KEY, g_object_ref(self), g_object_unref);
  gtk_print_operation_set_print_settings(operation, self->settings);
  g_signal_connect_object(operation, "preview", G_CALLBACK(on_preview), parent, G_CONNECT_DEFAULT);
  g_signal_connect_object(operation, "done", G_CALLBACK(on_done), parent, G_CONNECT_DEFAULT);
  offer_print_to_file(ws_access_may_choose_files(self->window));
  gtk_print_operation_run(operation, action, parent, NULL);
}

void
ws_printer_print(WsPrinter *self, gpointer parent, WsPrintout *printout)
{
  run(self, parent, printout, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG);
}

void
ws_printer_preview(WsPrinter *self, gpointer parent, WsPrintout *printout)
{
  run(self, parent, printout, GTK_PRINT_OPERATION_ACTION_PREVIEW);
}
