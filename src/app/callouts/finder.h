/* The part of Add Controller that looks for a lone controller by bypass. A search ends with it.
 *
 * Signal "found" (const WsController *controller). */
#pragma once

#include <adwaita.h>

#include "app/document.h"
#include "app/live-sites.h"

#define WS_TYPE_FINDER (ws_finder_get_type())
G_DECLARE_FINAL_TYPE(WsFinder, ws_finder, WS, FINDER, AdwBin)

GtkWidget *ws_finder_new(WsDocument *document, WsLiveSites *live, const char *site_name);
