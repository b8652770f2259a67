/* One port, and the sites that take turns on it. It is open while any of them wants it. */
#pragma once

#include "protocol/queue.h"
#include "watch/host.h"

typedef struct WsLink WsLink;

/* Called from the main loop, never from inside a call on the link. */
typedef struct {
  void (*step)(const char *message, gpointer data);

  /* The link's queue now reaches the user's site. */
  void (*granted)(gpointer data);

  /* The turn has ended, or was never had. The queue still holds the user's requests, and drops
   * them afterwards. */
  void (*lost)(const GError *error, gpointer data);

  /* The answer to ws_link_release(). */
  void (*released)(gpointer data);
} WsLinkListener;

/* The link borrows this from the request until it calls `lost` or `released`. */
typedef struct {
  const WsLinkListener *listener;
  gpointer data;
  const WsConnection *connection;
  GTimeSpan quiet; /* the silence that the site needs before a request */
} WsLinkUser;

/* Connections with the same key share a link. */
char *ws_link_key(const WsConnection *connection);

/* Fails with WS_ERROR_UNSUPPORTED for a connection that no link can make. */
gboolean ws_link_check(const WsConnection *connection, GError **error);

WsLink *ws_link_new(const WsHost *host);
void ws_link_free(WsLink *self);
WsQueue *ws_link_get_queue(const WsLink *self);
void ws_link_set_trace(WsLink *self, gboolean enabled);

void ws_link_request(WsLink *self, WsLinkUser *user);

/* Moves a waiting user to the front. */
void ws_link_hurry(WsLink *self, WsLinkUser *user);

/* Ends the user's turn, or its wait for one. */
void ws_link_release(WsLink *self, WsLinkUser *user);

/* Whether another user waits for a turn. */
gboolean ws_link_is_wanted(const WsLink *self);
