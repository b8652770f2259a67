/* Print, Print Preview, Page Setup and Export as PDF, for what is in view. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/dialogs/message.h"
#include "app/printing/page-setup-dialog.h"
#include "app/printing/paper.h"
#include "app/printing/preview-window.h"
#include "app/widgets.h"
#include "reports/site-reports.h"
#include "sites/files.h"

#define PAPER_KEY "print-paper"
#define BACKENDS "gtk-print-backends"
#define SETTINGS_KEY "print-settings"
#define PRINTOUT_KEY "printout"

enum {
  MAX_NAME_LENGTH = 50
}; /* characters, so that any script fits a file name */

/* A dialog's answer can come after the window has closed. */
static gboolean
is_closed(WsWindow *self)
{
  return gtk_window_get_application(GTK_WINDOW(self)) == NULL;
}

static GtkPageSetup *
get_paper(WsWindow *self)
{
  if (g_object_get_data(G_OBJECT(self), PAPER_KEY) == NULL)
    g_object_set_data_full(G_OBJECT(self), PAPER_KEY, ws_paper_recall(), g_object_unref);
  return g_object_get_data(G_OBJECT(self), PAPER_KEY);
}

static void
set_paper(WsWindow *self, GtkPageSetup *paper)
{
  ws_paper_remember(paper);
  g_object_set_data_full(G_OBJECT(self), PAPER_KEY, gtk_page_setup_copy(paper), g_object_unref);
}

/* The printer carries over to the next job. The pages and copies do not, and the paper is that of
 * the page setup, which these settings would overrule. */
static void
keep_settings(WsWindow *self, GtkPrintSettings *used)
{
  static const char *const dropped[] = {
    GTK_PRINT_SETTINGS_N_COPIES,     GTK_PRINT_SETTINGS_PRINT_PAGES,
    GTK_PRINT_SETTINGS_PAGE_RANGES,  GTK_PRINT_SETTINGS_PAGE_SET,
    GTK_PRINT_SETTINGS_PAPER_FORMAT, GTK_PRINT_SETTINGS_PAPER_WIDTH,
    GTK_PRINT_SETTINGS_PAPER_HEIGHT, GTK_PRINT_SETTINGS_ORIENTATION,
  };
  GtkPrintSettings *settings = gtk_print_settings_copy(used);
  for (gsize i = 0; i < G_N_ELEMENTS(dropped); i++)
    gtk_print_settings_unset(settings, dropped[i]);
  g_object_set_data_full(G_OBJECT(self), SETTINGS_KEY, settings, g_object_unref);
}

static WsPrintout *
take_snapshot(WsWindow *self)
{
  g_autoptr(GPtrArray) readings = g_ptr_array_new();
  for (guint i = 0; i < self->site->controllers->len; i++) {
    WsReading *reading =
        ws_live_sites_get_reading(self->live, self->site->name, self->site->controllers->pdata[i]);
    if (reading != NULL)
      g_ptr_array_add(readings, reading);
  }
  WsSiteSnapshot snapshot = {
    .site = self->site,
    .readings = readings,
    .utc = g_get_real_time(),
    .disconnected = ws_window_get_live_site(self)->link != WS_LINK_CONNECTED,
    .simulated = ws_document_get_demo(self->document) != NULL,
  };
  return ws_printout_new(self->address != 0 ? ws_report_new_for_controller(&snapshot, self->address)
                                            : ws_report_new_for_site(&snapshot));
}

/* Printing and the preview */

static void run(WsWindow *self, WsPrintout *printout, GtkPrintOperationAction action);

static void
on_preview_print(WsWindow *self, WsPrintout *printout)
{
  run(self, printout, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG);
}

/* The preview window draws for itself, so the operation is ended as soon as it is ready. */
static void
on_preview_ready(GtkPrintOperationPreview *operation, GtkPrintContext *context, WsWindow *self)
{
  g_autoptr(WsPrintout) printout =
      g_object_ref(ws_printout_from_operation(GTK_PRINT_OPERATION(operation)));
  g_autoptr(GtkPageSetup) paper = gtk_page_setup_copy(gtk_print_context_get_page_setup(context));
  gtk_print_operation_preview_end_preview(operation);
  if (is_closed(self))
    return;
  WsPreviewWindow *preview = ws_preview_window_new(printout, paper);
  g_signal_connect_swapped(preview, "print", G_CALLBACK(on_preview_print), self);
  ws_dialog_present(preview, self);
}

static gboolean
on_preview(GtkPrintOperation *operation, GtkPrintOperationPreview *preview,
           GtkPrintContext *context, GtkWindow *parent, WsWindow *self)
{
  /* GTK insists on something to draw on. */
  cairo_surface_t *surface = cairo_recording_surface_create(CAIRO_CONTENT_COLOR, NULL);
  cairo_t *cr = cairo_create(surface);
  gtk_print_context_set_cairo_context(context, cr, 72, 72);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  g_signal_connect_object(preview, "ready", G_CALLBACK(on_preview_ready), self, G_CONNECT_DEFAULT);
  return TRUE;
}

static void
on_done(GtkPrintOperation *operation, GtkPrintOperationResult result, WsWindow *self)
{
  if (is_closed(self))
    return;
  if (result == GTK_PRINT_OPERATION_RESULT_APPLY) {
    set_paper(self, gtk_print_operation_get_default_page_setup(operation));
    keep_settings(self, gtk_print_operation_get_print_settings(operation));
  } else if (result == GTK_PRINT_OPERATION_RESULT_ERROR) {
    g_autoptr(GError) error = NULL;
    gtk_print_operation_get_error(operation, &error);
    if (error != NULL)
      ws_message_show_error(self, _("The pages were not printed"), error);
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
run(WsWindow *self, WsPrintout *printout, GtkPrintOperationAction action)
{
  g_autoptr(GtkPrintOperation) operation = ws_printout_new_operation(printout, get_paper(self));
  gtk_print_operation_set_print_settings(operation,
                                         g_object_get_data(G_OBJECT(self), SETTINGS_KEY));
  g_signal_connect_object(operation, "preview", G_CALLBACK(on_preview), self, G_CONNECT_DEFAULT);
  g_signal_connect_object(operation, "done", G_CALLBACK(on_done), self, G_CONNECT_DEFAULT);
  offer_print_to_file(ws_access_may_choose_files(self));
  gtk_print_operation_run(operation, action, GTK_WINDOW(self), NULL);
}

static void
print(WsWindow *self)
{
  g_autoptr(WsPrintout) printout = take_snapshot(self);
  run(self, printout, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG);
}

static void
preview(WsWindow *self)
{
  g_autoptr(WsPrintout) printout = take_snapshot(self);
  run(self, printout, GTK_PRINT_OPERATION_ACTION_PREVIEW);
}

/* Page Setup */

static void
on_paper_chosen(WsWindow *self, WsPageSetupDialog *dialog)
{
  g_autoptr(GtkPageSetup) paper = ws_page_setup_dialog_dup_paper(dialog);
  set_paper(self, paper);
}

static void
set_up_page(WsWindow *self)
{
  WsPageSetupDialog *dialog = ws_page_setup_dialog_new(get_paper(self));
  g_signal_connect_swapped(dialog, "accepted", G_CALLBACK(on_paper_chosen), self);
  ws_dialog_present(dialog, self);
}

/* Export */

static void
on_exported(GObject *printout, GAsyncResult *result, gpointer data)
{
  g_autoptr(WsWindow) self = data;
  g_autoptr(GError) error = NULL;
  g_autofree char *path = ws_printout_export_finish(WS_PRINTOUT(printout), result, &error);
  if (is_closed(self))
    return;
  if (path == NULL) {
    ws_message_show_error(self, _("The PDF was not saved"), error);
    return;
  }
  g_autofree char *file = g_path_get_basename(path);
  g_autofree char *name = ws_file_display_name(file);
  g_autofree char *message = g_strdup_printf(_("Saved %s."), name);
  ws_status_bar_say(self->status_bar, message);
}

static void
on_export_chosen(WsWindow *self, int response)
{
  g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
  g_autofree char *path = ws_chooser_dup_path(chooser, response);
  if (path == NULL)
    return;
  ws_printout_export_async(g_object_get_data(G_OBJECT(chooser), PRINTOUT_KEY), get_paper(self),
                           path, on_exported, g_object_ref(self));
}

/* "EastWing-1-2026-01-05-1403.pdf" */
static char *
suggest_name(WsWindow *self)
{
  const char *site = self->site->name;
  g_autofree char *stem = g_utf8_substring(site, 0, MIN(g_utf8_strlen(site, -1), MAX_NAME_LENGTH));
  g_strdelimit(stem, "/\\:*?\"<>|.", '-');
  g_autoptr(GDateTime) now = g_date_time_new_now_local();
  g_autofree char *time = g_date_time_format(now, "%F-%H%M");
  if (self->address == 0)
    return g_strdup_printf("%s-%s.pdf", stem, time);
  return g_strdup_printf("%s-%u-%s.pdf", stem, self->address, time);
}

static void
export_to_documents(WsWindow *self)
{
  const char *documents = g_get_user_special_dir(G_USER_DIRECTORY_DOCUMENTS);
  g_autofree char *name = suggest_name(self);
  g_autofree char *path =
      g_build_filename(documents != NULL ? documents : g_get_home_dir(), name, NULL);
  g_autoptr(WsPrintout) printout = take_snapshot(self);
  ws_printout_export_async(printout, get_paper(self), path, on_exported, g_object_ref(self));
}

static void
export_pdf(WsWindow *self)
{
  if (!ws_access_may_choose_files(self)) {
    export_to_documents(self);
    return;
  }
  self->chooser = gtk_file_chooser_native_new(_("Export as PDF"), GTK_WINDOW(self),
                                              GTK_FILE_CHOOSER_ACTION_SAVE, _("_Export"), NULL);
  g_autofree char *name = suggest_name(self);
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), name);
  g_object_set_data_full(G_OBJECT(self->chooser), PRINTOUT_KEY, take_snapshot(self),
                         g_object_unref);
  g_signal_connect_object(self->chooser, "response", G_CALLBACK(on_export_chosen), self,
                          G_CONNECT_SWAPPED);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

void
ws_window_init_printing(WsWindow *self)
{
  static const WsAction actions[] = {
    { "print", print, WS_IF_NO_DIALOG | WS_IF_SITE_SHOWN | WS_IF_LOGGED_ON, "<Control>p" },
    { "print-preview", preview, WS_IF_NO_DIALOG | WS_IF_SITE_SHOWN | WS_IF_LOGGED_ON },
    { "export-pdf", export_pdf, WS_IF_NO_DIALOG | WS_IF_SITE_SHOWN | WS_IF_LOGGED_ON },
    { "page-setup", set_up_page, WS_IF_NO_DIALOG | WS_IF_LOGGED_ON },
  };
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));
}
