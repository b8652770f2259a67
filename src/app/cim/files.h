/* Choosing a file of CIM settings, and reading or writing it on a worker thread. */
#pragma once

#include <gtk/gtk.h>

/* Called only on success, and only while `dialog` is still open; a failure is shown in a message.
 * `name` is the file's, for people. `values` are those that it holds. */
typedef void (*WsCimFileFunc)(GtkWindow *dialog, const char *name, GVariant *values);

void ws_cim_file_save(GtkWindow *dialog, const char *site, GVariant *values, WsCimFileFunc done);
void ws_cim_file_load(GtkWindow *dialog, WsCimFileFunc done);
