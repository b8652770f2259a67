/* One connection to one site: its turn on the line, the login, and the way back after a loss. */
#pragma once

#include "devices/driver.h"
#include "sites/access.h"
#include "watch/link.h"
#include "watch/orders.h"

typedef struct WsSession WsSession;

/* It has told WS_SITE_IDLE and let go of its link, and may be freed in this call. */
typedef void (*WsSessionEndFunc)(WsSession *session, gpointer data);

/* Whether a session could be made for the site. */
gboolean ws_session_check(const WsSite *site, const WsConnection *connection, GError **error);

/* Copies the site and the connection. Go on with ws_session_call() or ws_session_take_call(). */
WsSession *ws_session_new(const WsHost *host, WsLink *link, const WsSite *site,
                          const WsConnection *connection, WsSessionEndFunc ended, gpointer data);

/* Before its end, a session can be freed only together with its link. */
void ws_session_free(WsSession *self);

void ws_session_call(WsSession *self, WsConnectFlags flags);

void ws_session_set_flags(WsSession *self, WsConnectFlags flags);
gboolean ws_session_is_in_rounds(const WsSession *self);

/* Takes over the call that the site has made to the link. It ends with that call. */
void ws_session_take_call(WsSession *self);

const WsSite *ws_session_get_site(const WsSession *self);
const WsGateway *ws_session_get_gateway(const WsSession *self);

gboolean ws_session_is_ending(const WsSession *self);

/* Lets a command in hand finish, logs off, and ends. */
void ws_session_close(WsSession *self);

/* Closes it after `hold`, unless the operator stays. */
void ws_session_hold(WsSession *self, GTimeSpan hold);

/* The operator wants the call kept: ends a hold, and starts the idle time anew. */
void ws_session_stay(WsSession *self);

void ws_session_set_controllers(WsSession *self, const GPtrArray *controllers);
void ws_session_set_focus(WsSession *self, guint address);
void ws_session_command(WsSession *self, guint id, const WsOrder *order, WsAccess access);
void ws_session_release_order(WsSession *self, guint id);
void ws_session_configure(WsSession *self, guint id, const WsSettingsOrder *order, WsAccess access);
