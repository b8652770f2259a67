/* One connection to one site: its turn on the line, the login, and the way back after a loss. */
#pragma once

#include "devices/driver.h"
#include "sites/access.h"
#include "watch/link.h"
#include "watch/orders.h"

typedef struct WsSession WsSession;

/* The session has let go of its link, and may be freed in this call. `error` is why, unless it was
 * told to close; it lives as long as the session. */
typedef void (*WsSessionEndFunc)(WsSession *session, const GError *error, gpointer data);

/* Copies the site and the connection, and starts to connect. The site's family has a driver. */
WsSession *ws_session_new(const WsHost *host, WsLink *link, const WsSite *site,
                          const WsConnection *connection, WsConnectFlags flags,
                          WsSessionEndFunc ended, gpointer data);

/* Before its end, a session can be freed only together with its link. */
void ws_session_free(WsSession *self);

const char *ws_session_get_name(const WsSession *self);

/* Lets a command in hand finish, logs off, and ends. */
void ws_session_close(WsSession *self);

void ws_session_set_controllers(WsSession *self, const GPtrArray *controllers);
void ws_session_set_focus(WsSession *self, guint address);
void ws_session_command(WsSession *self, guint id, const WsOrder *order, WsAccess access);
