/* Chooses a site and one of its controllers, from those that the journal knows.
 *
 * Signal "changed": another has been chosen.
 * Signal "read" (const GError *error): the lists are up to date, unless there is an error. */
#pragma once

#include "app/window.h"
#include "records/journal.h"

#define WS_TYPE_PLACE_CHOOSER (ws_place_chooser_get_type())
G_DECLARE_FINAL_TYPE(WsPlaceChooser, ws_place_chooser, WS, PLACE_CHOOSER, GtkBox)

/* If it `offers_all`, a NULL site or an address of 0 stands for all of them. If not, the first
 * takes their place as soon as there is one. */
void ws_place_chooser_start(WsPlaceChooser *self, WsWindow *window, gboolean offers_all);

void ws_place_chooser_refresh(WsPlaceChooser *self);

/* It need not be in the journal yet. `title` may be NULL. Sends no signal. */
void ws_place_chooser_set(WsPlaceChooser *self, const WsKnownController *place);
const WsKnownController *ws_place_chooser_get(WsPlaceChooser *self);
