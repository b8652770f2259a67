/* A layout manager for a GtkLabel that wraps anywhere, and whose text nearly always fits on a line.
 *
 * GtkLabel finds its least width by breaking the text after every letter, and its width for a given
 * height by trial, which takes it a millisecond or more. This measures the text once, on one line,
 * and asks the label only when the text does not fit. The width never depends on the height. */
#pragma once

#include <gtk/gtk.h>

#define WS_TYPE_WRAP_LAYOUT (ws_wrap_layout_get_type())
G_DECLARE_FINAL_TYPE(WsWrapLayout, ws_wrap_layout, WS, WRAP_LAYOUT, GtkLayoutManager)

/* Makes the label wrap, between words if it can, and gives it this layout. */
void ws_label_wrap(GtkWidget *label);
