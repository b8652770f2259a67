/* The Line Monitor's text file. */
#pragma once

#include <gio/gio.h>

/* The first words of the text, by which an earlier trace is known. They are not translated. */
#define WS_TRACE_MARK "Watchstand line trace"

/* "line-trace-2026-01-05-140322.txt" */
char *ws_trace_file_suggest_name(void);

/* On a worker thread. It replaces no file but an earlier trace. */
void ws_trace_file_save_async(const char *path, GBytes *text, GAsyncReadyCallback callback,
                              gpointer data);

/* Returns the path, as it may be shown. */
char *ws_trace_file_save_finish(GAsyncResult *result, GError **error);
