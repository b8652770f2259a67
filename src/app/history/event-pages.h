/* The entries that pass a filter, newest first, read a page at a time. */
#pragma once

#include "app/window.h"
#include "records/journal.h"

#define WS_EVENTS_PER_PAGE 60

typedef struct WsEventPages WsEventPages;

/* Called whenever a read has ended. */
typedef void (*WsPagesFunc)(gpointer data);

WsEventPages *ws_event_pages_new(WsWindow *window, WsPagesFunc changed, gpointer data);
void ws_event_pages_free(WsEventPages *self);

GListModel *ws_event_pages_get_model(WsEventPages *self);
const WsEntry *ws_event_item_get_entry(gpointer item);

/* Starts afresh. With a NULL `filter` it stays empty. A negative `from` counts back from now. */
void ws_event_pages_set_filter(WsEventPages *self, const WsEntryFilter *filter);

/* Does nothing if all have been read, or a page is being read, or the last read failed. */
void ws_event_pages_read_more(WsEventPages *self);

/* Reads the first page again. What is new there stays out of the model until it is released. */
void ws_event_pages_refresh(WsEventPages *self);
guint ws_event_pages_count_held(WsEventPages *self);

/* Whether it changed the top of the model. */
gboolean ws_event_pages_release(WsEventPages *self);

/* The first page has not come yet. */
gboolean ws_event_pages_is_starting(WsEventPages *self);
gboolean ws_event_pages_has_more(WsEventPages *self);

/* Of the last read, or NULL. */
const GError *ws_event_pages_get_error(WsEventPages *self);
