/* What window-file.c lends to the features that also choose and read files. */
#pragma once

#include "app/window.h"

/* A worker's answer can come after the window has closed. */
gboolean ws_window_is_closed(WsWindow *self);

/* Becomes the window's chooser, not yet shown. It offers the files that match `patterns`, under the
 * name `kind`, and all files. `on_response` gets the window and the response. */
GtkFileChooser *ws_window_new_chooser(WsWindow *self, const char *title,
                                      GtkFileChooserAction action, const char *kind,
                                      const char *const *patterns, GCallback on_response);

/* NULL if the operator cancelled. A file with no path gives its URI, which fails in plain words. */
char *ws_window_close_chooser(WsWindow *self, int response);
