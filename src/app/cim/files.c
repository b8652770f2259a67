#include "app/cim/files.h"

#include <glib/gi18n.h>

#include "app/dialogs/message.h"
#include "app/widgets.h"
#include "devices/thomson/cim-settings.h"
#include "sites/files.h"

#define CHOOSER "cim-chooser"
#define JOB "cim-job"

typedef struct {
  gboolean saves;
  GVariant *values;
  WsCimFileFunc done;
  char *path;
} Job;

static void
free_job(gpointer data)
{
  Job *job = data;
  g_clear_pointer(&job->values, g_variant_unref);
  g_free(job->path);
  g_free(job);
}

static void
work(GTask *task, gpointer dialog, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  GError *error = NULL;
  if (job->saves)
    ws_cim_settings_save(job->values, job->path, &error);
  else
    job->values = ws_cim_settings_load(job->path, &error);

  if (error != NULL)
    g_task_return_error(task, error);
  else
    g_task_return_boolean(task, TRUE);
}

static void
on_worked(GObject *dialog, GAsyncResult *result, gpointer data)
{
  g_autoptr(GtkWindow) window = data;
  const Job *job = g_task_get_task_data(G_TASK(result));
  gboolean open = gtk_widget_get_visible(GTK_WIDGET(dialog));
  g_autofree char *name = ws_file_display_name(job->path);
  g_autoptr(GError) error = NULL;
  if (!g_task_propagate_boolean(G_TASK(result), &error))
    ws_message_show_error(
        open ? GTK_WINDOW(dialog) : window,
        job->saves ? _("The settings were not saved") : _("The settings were not loaded"), error);
  else if (open)
    job->done(GTK_WINDOW(dialog), name, job->values);
}

static void
on_response(GtkWindow *dialog, int response)
{
  g_autoptr(GObject) chooser = g_object_steal_data(G_OBJECT(dialog), CHOOSER);
  char *path = ws_chooser_dup_path(chooser, response);
  if (path == NULL)
    return;

  Job *job = g_object_steal_data(chooser, JOB);
  job->path = path;
  g_autoptr(GTask) task =
      g_task_new(dialog, NULL, on_worked, g_object_ref(gtk_window_get_transient_for(dialog)));
  g_task_set_task_data(task, job, free_job);
  g_task_run_in_thread(task, work);
}

static void
add_filters(GtkFileChooser *chooser)
{
  const char *const filters[][2] = {
    { _("CIM settings"), "*.[jJ][sS][oO][nN]" },
    { _("All files"), "*" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS(filters); i++) {
    g_autoptr(GtkFileFilter) filter =
        g_object_new(GTK_TYPE_FILE_FILTER, "name", filters[i][0], NULL);
    gtk_file_filter_add_pattern(filter, filters[i][1]);
    gtk_file_chooser_add_filter(chooser, filter);
  }
}

/* `offer` is the name for a new file, or NULL to open one. */
static void
choose(GtkWindow *dialog, const char *title, const char *offer, Job job)
{
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
      title, dialog, job.saves ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL,
      NULL);
  g_object_set_data_full(G_OBJECT(dialog), CHOOSER, chooser, g_object_unref);
  g_object_set_data_full(G_OBJECT(chooser), JOB, g_memdup2(&job, sizeof job), free_job);
  g_signal_connect_object(chooser, "response", G_CALLBACK(on_response), dialog, G_CONNECT_SWAPPED);
  g_signal_connect_object(dialog, "hide", G_CALLBACK(gtk_native_dialog_hide), chooser,
                          G_CONNECT_SWAPPED);
  add_filters(GTK_FILE_CHOOSER(chooser));
  if (offer != NULL)
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), offer);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void
ws_cim_file_save(GtkWindow *dialog, const char *site, GVariant *values, WsCimFileFunc done)
{
  g_autofree char *offer = g_strdelimit(g_strconcat(site, "-cim.json", NULL), "/", '-');
  choose(dialog, _("Save CIM Settings"), offer, (Job){ TRUE, g_variant_ref(values), done });
}

void
ws_cim_file_load(GtkWindow *dialog, WsCimFileFunc done)
{
  choose(dialog, _("Open CIM Settings"), NULL, (Job){ .done = done });
}
