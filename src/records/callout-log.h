/* The auto-answer log: a text file with a line for each call. These calls block. */
#pragma once

#include "model/callout.h"

/* The file that a site list's `log_file` means. Empty means callouts.log under the XDG data
 * directory, which is also where a relative name starts. */
char *ws_callout_log_resolve(const char *log_file);

/* The line is on the disk when this returns. If it cannot be written there, it goes to the default
 * file instead, and the error says whether that worked. */
gboolean ws_callout_log_append(const char *log_file, const WsCallout *callout, GError **error);

typedef struct {
  gint64 time; /* UTC microseconds */
  WsState state;
  char *caller;
  char *description;
} WsCalloutLogEntry;

/* The last entries, oldest first, in an array that frees them. Empty if there is no file. Lines
 * that are not entries are passed over. */
GPtrArray *ws_callout_log_read(const char *log_file, guint most);
