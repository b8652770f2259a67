/* Whole files, read and written with care. These calls block. */
#pragma once

#include <glib.h>

/* `path` as it may be shown in a message. */
char *ws_file_display_name(const char *path);

/* Fails with WS_ERROR_INVALID, and at once for anything but a regular file within `limit`. */
GBytes *ws_file_read(const char *path, gsize limit, GError **error);

/* Leaves either the old file or the new one, whole, whatever happens. The new one is on the disk
 * when this returns, and only its owner can read it. A symbolic link is followed and kept. */
gboolean ws_file_replace_private(const char *path, GBytes *contents, GError **error);

/* Fails with WS_ERROR_INVALID if a file is at `path` that does not have `mark` near its start, so
 * that a slip in a file dialog cannot put a report in the place of a site list. */
gboolean ws_file_check_same_kind(const char *path, const char *mark, GError **error);
