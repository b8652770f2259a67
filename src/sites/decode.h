/* Text files as people save them: UTF-8, UTF-16 or UTF-32 with a byte-order mark, the first two
 * without one, and Windows-1252. */
#pragma once

#include <glib.h>

#define WS_UTF8_MARK "\xEF\xBB\xBF"

/* The text as UTF-8, without its mark and with its line ends as they were. `encoding` may be NULL,
 * and gets a static name. Control characters and damaged text fail with WS_ERROR_INVALID, in a
 * message that gives `name` and the line. */
char *ws_decode_text(GBytes *contents, const char *name, const char **encoding, GError **error);

/* Whether it begins in a way that no text does. */
gboolean ws_looks_binary(GBytes *contents);

/* The line, counted from 1, on which `position` stands in UTF-8 `text`. */
guint ws_line_number(const char *text, const char *position);

/* Sets a WS_ERROR_INVALID about one line of the file `name`. Returns FALSE. */
gboolean ws_fail_at_line(GError **error, const char *name, guint line, const char *problem);
