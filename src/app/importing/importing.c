/* Import Sites: a CSV file is read and shown, and joins the list whole or not at all. */
#include <glib/gi18n.h>

#include "app/dialogs/connection-dialog.h"
#include "app/dialogs/message.h"
#include "app/importing/preview.h"
#include "app/window-file.h"
#include "app/window-private.h"

/* What the worker thread is given. */
typedef struct {
  char *path;
  WsSiteList *list;
} Source;

static void
on_agreed(WsWindow *self, const char *response, GObject *dialog)
{
  const WsImport *import = g_object_get_data(dialog, "import");
  g_autoptr(GError) error = NULL;
  if (ws_document_get_list(self->document) == NULL)
    ws_document_start_empty(self->document);
  if (!ws_document_add_import(self->document, import, &error)) {
    ws_message_show_error(self, _("Nothing was imported"), error);
    return;
  }

  guint count = import->sites->len;
  g_autofree char *message =
      g_strdup_printf(ngettext("Imported %u site.", "Imported %u sites.", count), count);
  ws_status_bar_say(self->status_bar, message);
  if (ws_document_get_connection(self->document, NULL) == NULL)
    ws_dialog_present(ws_connection_dialog_new(self->document, NULL), self);
}

/* Takes `import`. */
static void
show_preview(WsWindow *self, WsImport *import, const char *path)
{
  AdwMessageDialog *dialog = ws_import_preview_new(self, import, path);
  g_object_set_data_full(G_OBJECT(dialog), "import", import, (GDestroyNotify) ws_import_free);
  g_signal_connect_swapped(dialog, "response::import", G_CALLBACK(on_agreed), self);
  ws_dialog_present(dialog, self);
}

static void
on_read(GObject *object, GAsyncResult *result, gpointer data)
{
  WsWindow *self = WS_WINDOW(object);
  const Source *source = g_task_get_task_data(G_TASK(result));
  g_autoptr(GError) error = NULL;
  g_autoptr(WsImport) import = g_task_propagate_pointer(G_TASK(result), &error);
  if (ws_window_is_closed(self))
    return;

  /* The window may have been locked meanwhile, or turned to something else. */
  if (!g_action_group_get_action_enabled(G_ACTION_GROUP(self), "import-sites") ||
      ws_window_has_dialog(self)) {
    ws_status_bar_say(self->status_bar, _("Nothing was imported. Finish here, then import again."));
    return;
  }
  ws_status_bar_say(self->status_bar, NULL);
  if (import != NULL)
    show_preview(self, g_steal_pointer(&import), source->path);
  else
    ws_message_show_error(self, _("Nothing was imported"), error);
}

static void
read_in_thread(GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Source *source = data;
  GError *error = NULL;
  WsImport *import = ws_import_load(source->path, source->list, &error);
  if (import != NULL)
    g_task_return_pointer(task, import, (GDestroyNotify) ws_import_free);
  else
    g_task_return_error(task, error);
}

static void
free_source(gpointer data)
{
  Source *source = data;
  g_free(source->path);
  ws_site_list_free(source->list);
  g_free(source);
}

static void
on_chosen(WsWindow *self, int response)
{
  char *path = ws_window_close_chooser(self, response);
  if (path == NULL)
    return;
  const WsSiteList *list = ws_document_get_list(self->document);
  Source source = { path, list != NULL ? ws_site_list_copy(list) : ws_site_list_new() };
  g_autoptr(GTask) task = g_task_new(self, NULL, on_read, NULL);
  g_task_set_task_data(task, g_memdup2(&source, sizeof source), free_source);
  g_task_run_in_thread(task, read_in_thread);
  ws_status_bar_say(self->status_bar, _("Reading the sites…"));
}

static void
choose_file(WsWindow *self)
{
  static const char *const patterns[] = { "*.[cCtT][sS][vV]", "*.[tT][xX][tT]", NULL };
  GtkFileChooser *chooser =
      ws_window_new_chooser(self, _("Open Sites to Import"), GTK_FILE_CHOOSER_ACTION_OPEN,
                            _("Spreadsheets saved as CSV"), patterns, G_CALLBACK(on_chosen));
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void
ws_window_init_importing(WsWindow *self)
{
  static const WsAction action = { "import-sites", choose_file, WS_IF_REAL | WS_IF_WRITER };
  ws_window_add_actions(self, &action, 1);
}
