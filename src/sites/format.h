/* The keys of the .ths file: a site list to and from JSON. Reading uses up the JSON it is given. */
#pragma once

#include "sites/keys.h"
#include "sites/site-list.h"

#define WS_SITE_LIST_FORMAT "watchstand-site-list"
#define WS_SITE_LIST_VERSION 1

/* Whether it is a site list of a later version than this release knows. */
gboolean ws_format_is_newer(json_object *root);

WsSiteList *ws_format_read_list(json_object *root, const WsPlace *file, GError **error);
json_object *ws_format_write_list(const WsSiteList *list);

WsSite *ws_format_read_site(json_object *object, const WsPlace *place, GError **error);
json_object *ws_format_write_site(const WsSite *site);
