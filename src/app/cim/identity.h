/* Keeps the site list in step with a CIM's name, password and ID, so that nobody is locked out. */
#pragma once

#include "app/window-private.h"

/* Why `site` cannot be given that name in the list, or NULL. */
char *ws_cim_check_name(WsWindow *window, const char *site, const char *name);

void ws_cim_identity_init(WsWindow *window);

/* Says that the list now open is the one that a change of settings is for. */
void ws_cim_identity_claim_list(WsWindow *window);

/* Puts the event's `updated` in the list, and saves that unless it holds other unsaved changes. */
void ws_cim_identity_follow(WsWindow *window, const WsEvent *event);

/* What has become of the last change since the list was claimed, or NULL if there was none.
 * `at_risk` is set if the operator must act. It may differ after each change of the document. */
const char *ws_cim_identity_describe(WsWindow *window, gboolean *at_risk);
