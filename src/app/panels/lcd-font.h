/* The dot patterns of the LCD's characters. */
#pragma once

#include <glib.h>

#define WS_GLYPH_COLUMNS 5
#define WS_GLYPH_ROWS 8

/* Covers printable ASCII and the degree sign. All else looks like U+FFFD, a chequered block. */
gboolean ws_lcd_font_has_dot(gunichar character, guint column, guint row);
