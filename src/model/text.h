/* Text from devices and files made safe to show, and times put into words. */
#pragma once

#include <glib.h>

/* A fixed-width ASCII field as UTF-8, without its trailing spaces and zeros. A zero inside it is a
 * space, 0xDF is the degree sign as on character LCDs, and other odd bytes become U+FFFD. */
char *ws_text_from_device(const guint8 *bytes, gsize length);

/* One line of valid UTF-8, with U+FFFD for each character that could steer a terminal. */
char *ws_text_printable(const char *text);

/* How many columns of a terminal `text` takes. */
guint ws_text_count_columns(const char *text);

/* "2026-01-05T14:03:22.120Z", from UTC microseconds. */
char *ws_format_timestamp(gint64 utc);

/* "12 s", "5 min", "3 h" or "2 days", translated. */
char *ws_format_age(GTimeSpan age);
