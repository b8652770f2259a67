#include "app/printing/paper.h"

enum {
  PRIVATE_FOLDER_MODE = 0700
};

static char *
dup_path(void)
{
  return g_build_filename(g_get_user_config_dir(), "watchstand", "page-setup.ini", NULL);
}

GtkPageSetup *
ws_paper_recall(void)
{
  g_autofree char *path = dup_path();
  g_autoptr(GtkPageSetup) paper = gtk_page_setup_new_from_file(path, NULL);
  gboolean usable = paper != NULL && gtk_page_setup_get_page_width(paper, GTK_UNIT_MM) >= 1 &&
                    gtk_page_setup_get_page_height(paper, GTK_UNIT_MM) >= 1;
  return usable ? g_steal_pointer(&paper) : gtk_page_setup_new();
}

/* A failure costs only the choice of paper at the next start. */
static void
write_in_thread(GTask *task, gpointer source, gpointer text, GCancellable *cancellable)
{
  g_autofree char *path = dup_path();
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GError) error = NULL;
  g_mkdir_with_parents(folder, PRIVATE_FOLDER_MODE);
  if (!g_file_set_contents(path, text, -1, &error))
    g_message("The paper size was not saved: %s", error->message);
  g_task_return_boolean(task, error == NULL);
}

void
ws_paper_remember(GtkPageSetup *paper)
{
  g_autoptr(GKeyFile) keys = g_key_file_new();
  gtk_page_setup_to_key_file(paper, keys, NULL);
  g_autoptr(GTask) task = g_task_new(NULL, NULL, NULL, NULL);
  g_task_set_task_data(task, g_key_file_to_data(keys, NULL, NULL), g_free);
  g_task_run_in_thread(task, write_in_thread);
}
