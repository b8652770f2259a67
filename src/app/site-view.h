/* The view area for one site: the list of its controllers, or the front panel of one of them.
 *
 * Signal "command" (const char *name): a key was pressed on the panel in view. */
#pragma once

#include <adwaita.h>

#include "model/reading.h"
#include "sites/site.h"

#define WS_TYPE_SITE_VIEW (ws_site_view_get_type())
G_DECLARE_FINAL_TYPE(WsSiteView, ws_site_view, WS, SITE_VIEW, AdwBin)

/* After either of these, give each controller's reading again. */
void ws_site_view_set_site(WsSiteView *self, const WsSite *site);
void ws_site_view_show(WsSiteView *self, const WsController *controller); /* NULL for the list */

/* `reading` may be NULL. */
void ws_site_view_set_reading(WsSiteView *self, guint address, WsReading *reading,
                              gboolean connected);
void ws_site_view_set_operable(WsSiteView *self, gboolean operable);
