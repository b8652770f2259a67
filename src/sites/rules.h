/* What a site must satisfy beyond the type and range of each key. */
#pragma once

#include "sites/place.h"
#include "sites/site.h"

/* Every family and controller type that a site list may name, whether or not it has a driver. */
extern const char *const ws_family_ids[];
extern const char *const ws_controller_type_ids[];

gboolean ws_site_is_thomson(const WsSite *site);

gboolean ws_rules_check_connection(const WsConnection *connection, const WsPlace *place,
                                   GError **error);
gboolean ws_rules_check_site(const WsSite *site, const WsPlace *place, GError **error);

/* These two set the error for a rule that only the whole list can judge, and return FALSE. */
gboolean ws_rules_fail_name_taken(const WsSite *holder, const WsPlace *place, GError **error);
gboolean ws_rules_fail_too_many_sites(const WsPlace *place, GError **error);
