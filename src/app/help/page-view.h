/* One page of the guide, scrolled.
 *
 * Signal "link" (const char *target): a link within the guide was chosen. */
#pragma once

#include <adwaita.h>

#include "app/help/guide.h"

#define WS_TYPE_PAGE_VIEW (ws_page_view_get_type())
G_DECLARE_FINAL_TYPE(WsPageView, ws_page_view, WS, PAGE_VIEW, AdwBin)

/* Shows the topic's page from the topic on. The guide must outlive the view. */
void ws_page_view_show(WsPageView *self, const WsTopic *topic);

/* Marks the words of a ws_query_new(), here and on the pages to come. */
void ws_page_view_highlight(WsPageView *self, GPtrArray *query);

/* Gives it the keyboard, for scrolling. */
void ws_page_view_focus(WsPageView *self);
