/* The site list that is open: its contents, its file, and whether the two differ.
 *
 * Signal "replaced": another list, or none, has taken its place.
 * Signal "changed": anything that the getters return; also follows "replaced". A pointer into the
 * list is good only until then, so remember a site by its name. */
#pragma once

#include <gio/gio.h>

#include "sim/server.h"
#include "sites/import.h"
#include "sites/site-list.h"

#define WS_TYPE_DOCUMENT (ws_document_get_type())
G_DECLARE_FINAL_TYPE(WsDocument, ws_document, WS, DOCUMENT, GObject)

WsDocument *ws_document_new(void);

/* NULL while no list is open. */
const WsSiteList *ws_document_get_list(WsDocument *self);

/* NULL if there is no such site, no list, or no `name`. */
const WsSite *ws_document_find_site(WsDocument *self, const char *name);

/* NULL for a list that has never been saved. */
const char *ws_document_get_path(WsDocument *self);

/* The file's name, or what stands in for it. */
char *ws_document_dup_title(WsDocument *self);

/* The simulator behind the demo's list; NULL for any other list. */
WsSimServer *ws_document_get_demo(WsDocument *self);

/* Likewise, the simulator of the demo's modem and the site that it reaches. */
WsSimServer *ws_document_get_demo_modem(WsDocument *self);

/* The demo's other sites get a simulator and a port only from this, or when
 * ws_document_get_connection() names one. It does nothing for any other list. */
void ws_document_wake_demo(WsDocument *self);

/* The demo is never dirty. */
gboolean ws_document_is_dirty(WsDocument *self);
gboolean ws_document_is_loading(WsDocument *self);
gboolean ws_document_is_saving(WsDocument *self);

void ws_document_close(WsDocument *self);
void ws_document_start_empty(WsDocument *self);
gboolean ws_document_start_demo(WsDocument *self, GError **error);

/* One at a time, on a worker thread. A failure leaves the document as it was. */
void ws_document_load_async(WsDocument *self, const char *path, GAsyncReadyCallback callback,
                            gpointer data);
gboolean ws_document_load_finish(WsDocument *self, GAsyncResult *result, GError **error);

/* With a NULL `path` it saves to its own file, unless another program has changed that since. */
void ws_document_save_async(WsDocument *self, const char *path, GAsyncReadyCallback callback,
                            gpointer data);
gboolean ws_document_save_finish(WsDocument *self, GAsyncResult *result, GError **error);

/* Edits copy their arguments, and refuse what the file could not hold. */

/* In the place of the site named `replaced`, or at the end if that is NULL. */
gboolean ws_document_put_site(WsDocument *self, const WsSite *site, const char *replaced,
                              GError **error);
void ws_document_remove_site(WsDocument *self, const char *name);
gboolean ws_document_set_controllers(WsDocument *self, const char *site_name,
                                     const GPtrArray *controllers, GError **error);

void ws_document_set_auto_answer(WsDocument *self, const WsAutoAnswer *settings);

/* That of the list if `site_name` is NULL. With a NULL `rule`, the site uses the list's. */
gboolean ws_document_set_test_rule(WsDocument *self, const char *site_name, const WsTestRule *rule,
                                   GError **error);

/* All of its sites, or none. */
gboolean ws_document_add_import(WsDocument *self, const WsImport *import, GError **error);

/* That of the site if it has one of its own, else the list's. `site_name` may be NULL. */
const WsConnection *ws_document_get_connection(WsDocument *self, const char *site_name);
gboolean ws_document_set_connection(WsDocument *self, const char *site_name,
                                    const WsConnection *connection, GError **error);
