/* Standard output and standard error. Nothing is buffered. */
#pragma once

#include "sites/json-text.h"

/* Call it first of all. */
void ws_output_init(void);

/* UTF-8 text as it is: whatever came from a file or a device must have been made printable. */
void ws_output_text(const char *text);

/* One line, made printable. */
void ws_output_line(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* One line, in UTF-8 whatever the locale. Takes `object`. */
void ws_output_json(json_object *object);

void ws_output_bytes(GBytes *bytes);

/* Local time with its zone, so that the hour that summer time repeats can be told apart. */
char *ws_cli_format_time(gint64 utc);

/* Whether output has stopped, because its reader has gone or because of an error. */
gboolean ws_output_is_closed(void);

/* The errno that stopped the output, or 0. A reader that has seen enough is not a failure. */
int ws_output_get_failure(void);

/* These go to standard error, made printable. A remark is a line that names the program. */
void ws_cli_remark(const char *format, ...) G_GNUC_PRINTF(1, 2);
void ws_cli_write_aside(const char *text, const char *ending);
