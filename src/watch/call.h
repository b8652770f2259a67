/* One incoming call, from the moment the modems connect until it has been hung up. Whatever becomes
 * of it, it emits one WS_EVENT_CALLOUT. */
#pragma once

#include "sites/site-list.h"
#include "watch/session.h"

typedef struct WsCall WsCall;

typedef struct {
  /* Whether the site has a session already. The call then only reads it and hangs up, unseen. */
  gboolean (*is_connected)(const char *site, gpointer data);

  /* It has let go of its link, and may be freed in this call. */
  void (*ended)(WsCall *call, gpointer data);
} WsCallListener;

/* Takes over the link's turn, and `callout`, which has the time and the caller's number. */
WsCall *ws_call_new(const WsHost *host, WsLink *link, const WsSiteList *list, WsCallout *callout,
                    const WsCallListener *listener, gpointer data);

/* Before its end, a call can be freed only together with its link. */
void ws_call_free(WsCall *self);

/* The session of the site that is calling, if that is `site` and front ends can see it. */
WsSession *ws_call_get_session(const WsCall *self, const char *site);

/* Records what is known so far, and hangs up. */
void ws_call_close(WsCall *self);
