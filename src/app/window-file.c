/* The File menu. Nothing is dropped until the operator has agreed and its successor is in hand. */
#include "app/window-file.h"

#include <glib/gi18n.h>

#include "app/access/access.h"
#include "app/dialogs/message.h"
#include "app/settings.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "sites/files.h"

#define SUFFIX ".ths"

gboolean
ws_window_is_closed(WsWindow *self)
{
  return gtk_window_get_application(GTK_WINDOW(self)) == NULL;
}

static void
show_recent(WsWindow *self)
{
  g_auto(GStrv) paths =
      ws_access_is_logged_on(self) ? ws_settings_get_recent(self->settings) : g_new0(char *, 1);
  ws_start_page_set_recent(self->start_page, paths);
  g_menu_remove_all(self->recent_menu);
  for (guint i = 0; paths[i] != NULL; i++) {
    g_autofree char *name = g_filename_display_basename(paths[i]);
    g_autofree char *escaped = ws_escape_mnemonics(name);
    g_autofree char *label = g_strdup_printf("_%u %s", i + 1, escaped);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, "win.open-path", "^ay", paths[i]);
    g_menu_append_item(self->recent_menu, item);
  }
}

void
ws_window_init_files(WsWindow *self)
{
  g_signal_connect_swapped(self->settings, WS_RECENT_CHANGED, G_CALLBACK(show_recent), self);
  g_signal_connect_swapped(self->live, "access-changed", G_CALLBACK(show_recent), self);
  show_recent(self);
}

/* The file chooser */

static void
add_filter(GtkFileChooser *chooser, const char *name, const char *const *patterns)
{
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
  gtk_file_filter_set_name(filter, name);
  for (; *patterns != NULL; patterns++)
    gtk_file_filter_add_pattern(filter, *patterns);
  gtk_file_chooser_add_filter(chooser, filter);
}

GtkFileChooser *
ws_window_new_chooser(WsWindow *self, const char *title, GtkFileChooserAction action,
                      const char *kind, const char *const *patterns, GCallback on_response)
{
  self->chooser = gtk_file_chooser_native_new(title, GTK_WINDOW(self), action, NULL, NULL);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
  g_signal_connect_object(self->chooser, "response", on_response, self, G_CONNECT_SWAPPED);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER(self->chooser);
  add_filter(chooser, kind, patterns);
  add_filter(chooser, _("All files"), (const char *[]){ "*", NULL });
  return chooser;
}

static GtkFileChooser *
new_chooser(WsWindow *self, const char *title, GtkFileChooserAction action, GCallback on_response)
{
  return ws_window_new_chooser(self, title, action, _("Site lists"),
                               (const char *[]){ "*.[tT][hH][sS]", NULL }, on_response);
}

char *
ws_window_close_chooser(WsWindow *self, int response)
{
  g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
  return ws_chooser_dup_path(chooser, response);
}

/* Saving */

static void
on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr(WsWindow) self = data;
  g_autoptr(GError) error = NULL;
  WsWindowFunc next = self->after_save;
  self->after_save = NULL;
  if (!ws_document_save_finish(self->document, result, &error)) {
    ws_message_show_error(self, _("The site list was not saved"), error);
    return;
  }

  g_autofree char *name = ws_document_dup_title(self->document);
  g_autofree char *message = g_strdup_printf(_("Saved %s."), name);
  ws_status_bar_say(self->status_bar, message);
  ws_settings_add_recent(self->settings, ws_document_get_path(self->document));
  if (next != NULL)
    ws_window_settle_changes(self, next);
}

static void
save_to(WsWindow *self, const char *path)
{
  ws_document_save_async(self->document, path, on_saved, g_object_ref(self));
}

static void
on_replace_response(WsWindow *self, const char *response, GObject *dialog)
{
  if (g_str_equal(response, "replace"))
    save_to(self, g_object_get_data(dialog, "path"));
  else
    self->after_save = NULL;
}

static void
ask_to_replace(WsWindow *self, const char *path)
{
  g_autofree char *name = g_filename_display_basename(path);
  g_autofree char *body = g_strdup_printf(
      _("A file named “%s” is in that folder already. What it holds will be lost."), name);
  AdwMessageDialog *dialog = ws_message_new(self, _("Replace the file?"), body, _("_Cancel"));
  ws_message_add(dialog, "replace", _("_Replace"), ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full(G_OBJECT(dialog), "path", g_strdup(path), g_free);
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_replace_response), self);
  ws_dialog_present(dialog, self);
}

static void
on_suffixed_file_queried(GObject *file, GAsyncResult *result, gpointer data)
{
  g_autoptr(WsWindow) self = data;
  g_autoptr(GFileInfo) info = g_file_query_info_finish(G_FILE(file), result, NULL);
  if (ws_window_is_closed(self) || !ws_access_may_edit(self))
    return;
  if (info != NULL)
    ask_to_replace(self, g_file_peek_path(G_FILE(file)));
  else
    save_to(self, g_file_peek_path(G_FILE(file)));
}

/* The chooser has asked about replacing the name as typed, but not that name with the suffix. */
static void
save_with_suffix(WsWindow *self, const char *typed)
{
  g_autofree char *path = g_strconcat(typed, SUFFIX, NULL);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_file_query_info_async(file, G_FILE_ATTRIBUTE_STANDARD_TYPE, G_FILE_QUERY_INFO_NOFOLLOW_SYMLINKS,
                          G_PRIORITY_DEFAULT, NULL, on_suffixed_file_queried, g_object_ref(self));
}

static void
on_save_chosen(WsWindow *self, int response)
{
  g_autofree char *path = ws_window_close_chooser(self, response);
  if (path == NULL) {
    self->after_save = NULL;
    return;
  }
  g_autofree char *folded = g_ascii_strdown(path, -1);
  if (g_str_has_suffix(folded, SUFFIX))
    save_to(self, path);
  else
    save_with_suffix(self, path);
}

void
ws_window_save_as(WsWindow *self)
{
  GtkFileChooser *chooser = new_chooser(self, _("Save Site List"), GTK_FILE_CHOOSER_ACTION_SAVE,
                                        G_CALLBACK(on_save_chosen));
  const char *path = ws_document_get_path(self->document);
  if (path != NULL) {
    g_autoptr(GFile) file = g_file_new_for_path(path);
    gtk_file_chooser_set_file(chooser, file, NULL);
  } else {
    /* Translators: the name offered for a new file. Keep the suffix. */
    gtk_file_chooser_set_current_name(chooser, _("sites.ths"));
  }
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void
ws_window_save(WsWindow *self)
{
  if (ws_document_get_path(self->document) != NULL)
    save_to(self, NULL);
  else
    ws_window_save_as(self);
}

/* Unsaved changes */

static void
on_unsaved_response(WsWindow *self, const char *response)
{
  if (g_str_equal(response, "save")) {
    ws_window_save(self);
    return;
  }
  WsWindowFunc next = self->after_save;
  self->after_save = NULL;
  if (next != NULL && g_str_equal(response, "discard"))
    next(self);
}

static void
ask_to_save(WsWindow *self)
{
  g_autofree char *name = ws_document_dup_title(self->document);
  g_autofree char *body = g_strdup_printf(_("“%s” has changes that are not saved."), name);
  AdwMessageDialog *dialog = ws_message_new(self, _("Save the site list?"), body, _("_Cancel"));
  ws_message_add(dialog, "discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE);
  ws_message_add(dialog, "save", _("_Save"), ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "save");
  adw_message_dialog_set_response_enabled(dialog, "save", !ws_document_is_loading(self->document));
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_unsaved_response), self);
  ws_dialog_present(dialog, self);
}

/* Behind the logon screen, nobody may throw away another's work either. */
static void
ask_to_discard(WsWindow *self)
{
  gboolean logged_on = ws_access_is_logged_on(self);
  AdwMessageDialog *dialog =
      ws_message_new(self, _("The site list has unsaved changes"),
                     logged_on ? _("A read-only operator cannot save them. To keep them, cancel "
                                   "and choose Tools > Change User.")
                               : _("Log on to save or discard them."),
                     _("_Cancel"));
  if (logged_on)
    ws_message_add(dialog, "discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_unsaved_response), self);
  ws_dialog_present(dialog, self);
}

void
ws_window_settle_changes(WsWindow *self, WsWindowFunc next)
{
  if (ws_document_is_saving(self->document)) {
    self->after_save = next;
  } else if (ws_document_is_dirty(self->document)) {
    self->after_save = next;
    if (ws_access_may_edit(self))
      ask_to_save(self);
    else
      ask_to_discard(self);
  } else {
    next(self);
  }
}

/* Opening */

/* The error has no code of its own, but names the program in every language. */
static gboolean
is_from_ths_2000(const char *path, const GError *error)
{
  g_autofree char *name = ws_file_display_name(path);
  g_autoptr(GString) message = g_string_new(error->message);
  g_string_replace(message, name, "", 1);
  return strstr(message->str, "THS 2000") != NULL;
}

/* Each response but Close is the name of an action. */
static void
on_way_forward_chosen(WsWindow *self, const char *response)
{
  if (!g_str_equal(response, WS_RESPONSE_CANCEL))
    g_action_group_activate_action(G_ACTION_GROUP(self), response, NULL);
}

static void
show_open_error(WsWindow *self, const GError *error)
{
  AdwMessageDialog *dialog =
      ws_message_new(self, _("The site list was not opened"), error->message, _("_Close"));
  if (is_from_ths_2000(self->path_to_open, error) &&
      g_action_group_get_action_enabled(G_ACTION_GROUP(self), "new")) {
    ws_message_add(dialog, "import-sites", _("_Import Sites…"), ADW_RESPONSE_DEFAULT);
    ws_message_add(dialog, "new", _("_Enter the Sites…"), ADW_RESPONSE_SUGGESTED);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_way_forward_chosen), self);
  }
  ws_dialog_present(dialog, self);
}

static void
on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr(WsWindow) self = data;
  g_autoptr(GError) error = NULL;
  if (ws_window_is_closed(self))
    return;
  if (ws_document_load_finish(self->document, result, &error))
    ws_settings_add_recent(self->settings, ws_document_get_path(self->document));
  else
    show_open_error(self, error);
}

static void
load(WsWindow *self)
{
  ws_document_load_async(self->document, self->path_to_open, on_loaded, g_object_ref(self));
}

static void
save_and_load(WsWindow *self)
{
  ws_window_settle_changes(self, load);
}

static void
set_path_to_open(WsWindow *self, const char *path)
{
  g_free(self->path_to_open);
  self->path_to_open = g_canonicalize_filename(path, NULL);
}

void
ws_window_open(WsWindow *self, const char *path)
{
  if (ws_window_has_dialog(self) || ws_document_is_loading(self->document)) {
    ws_status_bar_say(self->status_bar,
                      _("Another site list was not opened. Finish here, then open it again."));
    return;
  }
  set_path_to_open(self, path);
  ws_window_settle_answering(self, save_and_load);
}

void
ws_window_open_path(WsWindow *self, GVariant *path)
{
  ws_window_open(self, g_variant_get_bytestring(path));
}

static void
on_open_chosen(WsWindow *self, int response)
{
  g_autofree char *path = ws_window_close_chooser(self, response);
  if (path == NULL)
    return;
  set_path_to_open(self, path);
  load(self);
}

static void
choose_file(WsWindow *self)
{
  GtkFileChooser *chooser = new_chooser(self, _("Open Site List"), GTK_FILE_CHOOSER_ACTION_OPEN,
                                        G_CALLBACK(on_open_chosen));
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void
save_and_choose_file(WsWindow *self)
{
  ws_window_settle_changes(self, choose_file);
}

void
ws_window_choose_file(WsWindow *self)
{
  ws_window_settle_answering(self, save_and_choose_file);
}

/* New and Exit */

static void
start_new_list(WsWindow *self)
{
  ws_document_start_empty(self->document);
  ws_window_connect(self);
}

static void
save_and_start_new_list(WsWindow *self)
{
  ws_window_settle_changes(self, start_new_list);
}

void
ws_window_new_list(WsWindow *self)
{
  ws_window_settle_answering(self, save_and_start_new_list);
}

static void
quit(WsWindow *self)
{
  g_application_quit(G_APPLICATION(gtk_window_get_application(GTK_WINDOW(self))));
}

static void
save_and_quit(WsWindow *self)
{
  ws_window_settle_changes(self, quit);
}

void
ws_window_exit(WsWindow *self)
{
  ws_window_settle_answering(self, save_and_quit);
}
