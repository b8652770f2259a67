/* One port, and those who take turns on it. It is open while any of them wants it. A modem on it is
 * dialled for each turn, and hung up afterwards. */
#pragma once

#include "line/modem.h"
#include "protocol/queue.h"
#include "watch/host.h"

typedef struct WsLink WsLink;

/* Called from the main loop, never from inside a call on the link. */
typedef struct {
  void (*step)(const char *message, gpointer data);

  /* The link's queue now reaches the user's site. For one that answers, the modem is its own. */
  void (*granted)(gpointer data);

  /* The site cannot be reached, or no longer can; the user must release the link. The queue still
   * holds its requests, and drops them afterwards. */
  void (*lost)(const GError *error, gpointer data);

  /* The answer to ws_link_release(). `error` is set if the modem may not have hung up. */
  void (*released)(const GError *error, gpointer data);

  /* For one that answers: the phone has rung, or another user wants the link. */
  void (*stirred)(gpointer data);
} WsLinkListener;

/* The link borrows this from the request until it calls `released`, or is passed on. */
typedef struct {
  const WsLinkListener *listener;
  gpointer data;
  const WsConnection *connection;
  GTimeSpan quiet;  /* the silence that the site needs before a request */
  char *number;     /* to dial, from ws_hayes_dial_string() */
  gboolean answers; /* waits for calls, whenever nobody else wants the link */
  gboolean patient; /* never displaces a site, and lets the modem listen for a while first */
} WsLinkUser;

/* Fails with WS_ERROR_UNSUPPORTED for a connection that no link can make. */
gboolean ws_link_check(const WsConnection *connection, GError **error);

WsLink *ws_link_new(const WsHost *host, const char *name);
void ws_link_free(WsLink *self);
WsQueue *ws_link_get_queue(const WsLink *self);
WsModem *ws_link_get_modem(const WsLink *self);
void ws_link_set_trace(WsLink *self, gboolean enabled);

void ws_link_request(WsLink *self, WsLinkUser *user);

/* Moves a waiting user to the front. */
void ws_link_hurry(WsLink *self, WsLinkUser *user);

/* Gives the present turn, and the call that is up, to `user`. It is not told `granted`. */
void ws_link_pass(WsLink *self, WsLinkUser *user);

/* Ends the user's turn, or its wait for one. */
void ws_link_release(WsLink *self, WsLinkUser *user);

/* Whether a site waits to which the present user should give way. */
gboolean ws_link_is_wanted(const WsLink *self);

/* Whether a site has its turn, or waits for one. */
gboolean ws_link_is_in_use(const WsLink *self);
