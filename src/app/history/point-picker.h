/* Lists the points of one controller at a time, to be put into a trend or taken out.
 *
 * Signal "read" (const GError *error): the list is up to date, unless there is an error.
 * Signal "toggled" (const WsSeries *series). */
#pragma once

#include "app/history/trend.h"
#include "app/window.h"

#define WS_TYPE_POINT_PICKER (ws_point_picker_get_type())
G_DECLARE_FINAL_TYPE(WsPointPicker, ws_point_picker, WS, POINT_PICKER, GtkBox)

void ws_point_picker_start(WsPointPicker *self, WsWindow *window);
void ws_point_picker_refresh(WsPointPicker *self);

/* As ws_place_chooser_set(). */
void ws_point_picker_go_to(WsPointPicker *self, const WsKnownController *place);
const WsKnownController *ws_point_picker_get_place(WsPointPicker *self);

/* WsSeries: those of that controller. */
const GPtrArray *ws_point_picker_get_series(WsPointPicker *self);

/* Ticks those that the trend has. */
void ws_point_picker_show(WsPointPicker *self, const WsTrend *trend);
