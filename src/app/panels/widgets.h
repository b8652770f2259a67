/* Small things that the widgets of a controller's view share. The setters do nothing when nothing
 * changes, so they may be called for every reading. */
#pragma once

#include <gtk/gtk.h>

#include "model/reading.h"

/* Adds a style sheet to the display. `name` is under the program's resources. */
void ws_load_style(const char *name);

/* What a screen reader says: first the name, then the state. */
void ws_widget_set_spoken_name(GtkWidget *widget, const char *name);
void ws_widget_set_spoken_state(GtkWidget *widget, const char *state, gboolean last_known);

/* As last set, or NULL. GTK has no getters for them. */
const char *ws_widget_get_spoken_name(GtkWidget *widget);
const char *ws_widget_get_spoken_state(GtkWidget *widget);

void ws_widget_set_class(GtkWidget *widget, const char *css_class, gboolean present);
void ws_widget_remove_children(GtkWidget *widget);

/* The widget after `widget` in a depth-first walk from `root`, or NULL at its end. */
GtkWidget *ws_widget_walk(GtkWidget *root, GtkWidget *widget);

GtkWidget *ws_box_new(GtkOrientation orientation, const char *css_class);

/* Plain text, aligned to the start. */
GtkWidget *ws_label_new(const char *text, const char *css_class);
void ws_label_update(GtkWidget *label, const char *text);

/* Equal columns, as many as fit, which take no focus and no selection. */
GtkWidget *ws_columns_new(guint most, const char *css_class);

/* The point, only if it may be shown as live. `reading` may be NULL. */
const WsPoint *ws_find_live_point(const WsReading *reading, const char *name);

/* Whether the point has a value that is no longer live. */
gboolean ws_point_is_last_known(const WsReading *reading, const WsPoint *point);

/* What a transfer switch calls its source 1 or 2, translated. */
const char *ws_source_label(guint number, gboolean dual_prime);
