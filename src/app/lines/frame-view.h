/* A table of frames, with all the bytes of the selected one beneath it. It has widgets only for the
 * rows in sight: GTK's lists keep 200, and would make them anew for each batch from a busy fleet.
 *
 * Signal "moved": the operator has scrolled, or selected a frame. */
#pragma once

#include <gtk/gtk.h>

#define WS_TYPE_FRAME_VIEW (ws_frame_view_get_type())
G_DECLARE_FINAL_TYPE(WsFrameView, ws_frame_view, WS, FRAME_VIEW, GtkBox)

/* Goes to the end of `frames`, an array of WsFrame, and drops the selection. Call it again whenever
 * the array has changed. */
void ws_frame_view_show_newest(WsFrameView *self, GPtrArray *frames);

/* It is scrolled away from the end, or a frame is selected. */
gboolean ws_frame_view_is_held(WsFrameView *self);
