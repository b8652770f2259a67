/* Loads and saves the settings for the dialog, on a worker thread, and hands them to the engine. */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/dialogs/message.h"
#include "app/forwarding/dialog.h"

/* Set on the window while the file is being loaded or saved. */
#define BUSY "forwarding-busy"

typedef struct {
  WsRecordSettings *settings;
  char *changes; /* from the file as it was; NULL if that could not be loaded */
} Saving;

static void present(WsWindow *self, const WsRecordSettings *settings, const GError *failure);

/* The window may have been locked or closed while the disk was busy. */
static gboolean
may_present(WsWindow *self)
{
  return gtk_widget_get_visible(GTK_WIDGET(self)) && !ws_window_has_dialog(self) &&
         g_action_group_get_action_enabled(G_ACTION_GROUP(self), "forwarding");
}

static void
free_saving(gpointer data)
{
  Saving *saving = data;
  ws_record_settings_free(saving->settings);
  g_free(saving->changes);
  g_free(saving);
}

static void
save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Saving *saving = data;
  GError *error = NULL;
  g_autofree char *path = ws_record_settings_dup_default_path();
  g_autoptr(WsRecordSettings) before = ws_record_settings_load(path, &error);
  if (before != NULL)
    saving->changes = ws_record_settings_list_changes(before, saving->settings);
  if (before != NULL && ws_record_settings_save(saving->settings, path, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

static void
note(WsEngine *engine, const char *changes, const GError *error)
{
  g_autofree char *text =
      error == NULL
          ? g_strdup_printf(_("Recording and forwarding changed: %s"), changes)
          : g_strdup_printf(_("Recording and forwarding could not be changed. %s"), error->message);
  ws_engine_note(engine, &(WsEntry){ .kind = WS_ENTRY_SETTING,
                                     .name = "records",
                                     .value = error == NULL ? "confirmed" : "refused",
                                     .text = text });
}

static void
on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
  WsWindow *self = WS_WINDOW(source);
  const Saving *saving = g_task_get_task_data(G_TASK(result));
  WsEngine *engine = ws_live_sites_get_engine(self->live);
  g_autoptr(GError) error = NULL;
  gboolean saved = g_task_propagate_boolean(G_TASK(result), &error);
  g_object_set_data(source, BUSY, NULL);
  if (engine == NULL)
    return;

  /* Even with no change: the file may have been edited since the engine loaded it. */
  if (saved)
    ws_engine_set_record_settings(engine, saving->settings);
  if (!saved || *saving->changes != '\0')
    note(engine, saving->changes, error);

  if (saved)
    ws_status_bar_say(self->status_bar, _("Saved the settings for recording and forwarding."));
  else if (may_present(self))
    present(self, saving->settings, error);
  else
    ws_banner_show(self->refused_banner, WS_TONE_WARNING, error->message);
}

static void
save(WsForwardingDialog *dialog, WsWindow *self)
{
  Saving *saving = g_new0(Saving, 1);
  saving->settings = ws_record_settings_copy(ws_forwarding_dialog_get_settings(dialog));
  g_object_set_data(G_OBJECT(self), BUSY, self);
  g_autoptr(GTask) task = g_task_new(self, NULL, on_saved, NULL);
  g_task_set_task_data(task, saving, free_saving);
  g_task_run_in_thread(task, save_in_thread);
}

/* After a `failure` to save, the dialog comes back with what was typed. */
static void
present(WsWindow *self, const WsRecordSettings *settings, const GError *failure)
{
  WsForwardingDialog *dialog = ws_forwarding_dialog_new(settings);
  g_signal_connect_object(dialog, "accepted", G_CALLBACK(save), self, G_CONNECT_DEFAULT);
  ws_dialog_present(dialog, self);
  if (failure != NULL)
    ws_message_show_error(dialog, _("The Settings Were Not Saved"), failure);
}

static void
load_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  GError *error = NULL;
  g_autofree char *path = ws_record_settings_dup_default_path();
  WsRecordSettings *settings = ws_record_settings_load(path, &error);
  if (settings != NULL)
    g_task_return_pointer(task, settings, (GDestroyNotify) ws_record_settings_free);
  else
    g_task_return_error(task, error);
}

static void
on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
  WsWindow *self = WS_WINDOW(source);
  g_autoptr(GError) error = NULL;
  g_autoptr(WsRecordSettings) settings = g_task_propagate_pointer(G_TASK(result), &error);
  g_object_set_data(source, BUSY, NULL);
  if (!may_present(self))
    return;
  if (settings != NULL)
    present(self, settings, NULL);
  else
    ws_message_show_error(self, _("The Settings Cannot Be Read"), error);
}

static void
open_dialog(WsWindow *self)
{
  if (g_object_get_data(G_OBJECT(self), BUSY) != NULL)
    return;
  g_object_set_data(G_OBJECT(self), BUSY, self);
  g_autoptr(GTask) task = g_task_new(self, NULL, on_loaded, NULL);
  g_task_run_in_thread(task, load_in_thread);
}

void
ws_window_init_forwarding(WsWindow *self)
{
  static const WsAction action = {
    "forwarding",
    open_dialog,
    WS_IF_NO_DIALOG | WS_IF_NOT_DEMO | WS_IF_MASTER | WS_IF_LOGGED_ON,
  };
  ws_window_add_actions(self, &action, 1);
}
