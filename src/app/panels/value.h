/* One point's value and unit: a dash if it has none, and greyed if it is not live. To a screen
 * reader its name is the point's label and its description the value. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

#define WS_TYPE_VALUE (ws_value_get_type())
G_DECLARE_FINAL_TYPE(WsValue, ws_value, WS, VALUE, GtkBox)

/* For a value that changes often: it keeps room for `digits`, so a change needs no new layout.
 * `point` is static or interned. `name` is spoken until a reading brings the point's label. */
GtkWidget *ws_value_new_figure(const char *point, const char *name, guint digits, int unit_width);

/* For words, which take the room that they need. */
GtkWidget *ws_value_new_words(const char *point, const char *name, float xalign);

/* For a number of seconds, shown as minutes and seconds. */
GtkWidget *ws_value_new_timer(const char *point, const char *name);

/* Updates every value in and below `root`. */
void ws_value_update_all(GtkWidget *root, const WsReading *reading);
