#include "app/lines/trace-file.h"

#include "sites/files.h"

char *
ws_trace_file_suggest_name(void)
{
  g_autoptr(GDateTime) now = g_date_time_new_now_local();
  return g_date_time_format(now, "line-trace-%F-%H%M%S.txt");
}

static void
save_in_thread(GTask *task, gpointer source, gpointer text, GCancellable *cancellable)
{
  const char *path = g_object_get_data(G_OBJECT(task), "path");
  GError *error = NULL;
  if (ws_file_check_same_kind(path, WS_TRACE_MARK, &error) &&
      ws_file_replace_private(path, text, &error))
    g_task_return_pointer(task, ws_file_display_name(path), g_free);
  else
    g_task_return_error(task, error);
}

void
ws_trace_file_save_async(const char *path, GBytes *text, GAsyncReadyCallback callback,
                         gpointer data)
{
  g_autoptr(GTask) task = g_task_new(NULL, NULL, callback, data);
  g_object_set_data_full(G_OBJECT(task), "path", g_strdup(path), g_free);
  g_task_set_task_data(task, g_bytes_ref(text), (GDestroyNotify) g_bytes_unref);
  g_task_run_in_thread(task, save_in_thread);
}

char *
ws_trace_file_save_finish(GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer(G_TASK(result), error);
}
