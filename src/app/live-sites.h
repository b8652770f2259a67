/* The engine as the window sees it: how each site's connection stands, and its latest readings.
 *
 * Signal "site-changed" (const char *site): its WsLiveSite has changed.
 * Signal "reading" (const char *site, guint address): ws_live_sites_get_reading() has changed.
 * Signals "discovery", "command", "settings", "answer", "callout" and "warning" (const WsEvent
 * *event): as the engine gave them. A modem that does not confirm hanging up is a warning too.
 * Signal "found" (const WsEvent *event): ws_live_sites_find() ends with `controllers` or `error`.
 * Signal "countdown": a site's `hang_up_at` has changed.
 * Signals "access-changed" and "watching-changed".
 * Signal "event" (const WsEvent *event): each of the engine's, after the signals above. */
#pragma once

#include <glib-object.h>

#include "watch/engine.h"

typedef enum {
  WS_LINK_IDLE,
  WS_LINK_FAILED, /* idle, for a reason that the operator has not dismissed */
  WS_LINK_CONNECTING,
  WS_LINK_CONNECTED,
  WS_LINK_RECONNECTING,
  WS_LINK_DISCONNECTING,
  WS_LINK_RESTING, /* between two rounds */
} WsLink;

typedef enum {
  WS_PURPOSE_WATCH,
  WS_PURPOSE_CALLOUT, /* the site called */
  WS_PURPOSE_FIND,
} WsPurpose;

/* A site's part in watching all sites. */
typedef enum {
  WS_WATCH_NONE,
  WS_WATCH_ALWAYS,
  WS_WATCH_ROUNDS,
} WsWatch;

typedef struct {
  guint8 has[WS_MAX_ADDRESS + 1];
} WsAddressSet;

typedef struct {
  WsLink link;
  char *message;    /* the engine's last word on this state, or NULL */
  GError *error;    /* when failed or reconnecting, or in rounds after a call that failed */
  GPtrArray *steps; /* of char *: those of an attempt to connect that has not succeeded */

  /* Of the present connection, or else the last. */
  WsPurpose purpose;
  gboolean bypass;
  gboolean dialled;
  gboolean reached;
  GPtrArray *reported; /* WsController: those read on the site's own word; else NULL */
  gint64 hang_up_at;   /* monotonic microseconds; 0 if it will not end by itself */

  WsWatch watch;
  gboolean suspended; /* left out of the watch, because it was disconnected by hand */

  /* Of a site with WS_WATCH_ROUNDS. */
  gboolean kept;       /* on the line, because the operator has connected to it */
  gboolean missed;     /* the last call did not read it */
  WsAddressSet silent; /* the controllers that did not answer in the last round */
  gint64 call_at;      /* monotonic microseconds; 0 until the first round is over */
} WsLiveSite;

#define WS_TYPE_LIVE_SITES (ws_live_sites_get_type())
G_DECLARE_FINAL_TYPE(WsLiveSites, ws_live_sites, WS, LIVE_SITES, GObject)

WsLiveSites *ws_live_sites_new(void);

/* Logs off from every site, and waits for that. Call nothing else afterwards. */
void ws_live_sites_close(WsLiveSites *self);

/* For the calls that connect no site, such as tracing. NULL once closed. */
WsEngine *ws_live_sites_get_engine(WsLiveSites *self);

/* Read-only until it is set. */
WsAccess ws_live_sites_get_access(WsLiveSites *self);
void ws_live_sites_set_access(WsLiveSites *self, WsAccess access);

/* Never NULL: an unknown site, or a NULL name, is idle. Good until the next signal. */
const WsLiveSite *ws_live_sites_get(WsLiveSites *self, const char *site);

/* Connecting, connected or reconnecting. */
gboolean ws_live_site_is_in_use(const WsLiveSite *site);

/* It stays connected, or in its rounds, wherever the operator looks. */
gboolean ws_live_site_is_watched(const WsLiveSite *site);

/* Resting, or in a call that was made for a round and will end with it. */
gboolean ws_live_site_is_in_rounds(const WsLiveSite *site);

/* Being connected, other than for a round, or failed. */
gboolean ws_live_site_is_attempt(const WsLiveSite *site);

/* In use by a connection that would not follow if the site were renamed or removed. */
gboolean ws_live_site_is_pinned(const WsLiveSite *site);

/* A sentence on when a site that rests is called again. */
char *ws_live_site_describe_next_call(const WsLiveSite *site);

/* With the controllers that the site has reported and the list lacks: an alarm may be on one. */
WsSite *ws_live_sites_copy_site(WsLiveSites *self, const WsSite *listed);

/* Of two WsController arrays. */
gboolean ws_controllers_equal(const GPtrArray *a, const GPtrArray *b);

/* NULL if there is none, or if it came from another type of controller at that address. */
WsReading *ws_live_sites_get_reading(WsLiveSites *self, const char *site,
                                     const WsController *controller);

/* Disconnects first if the site is in use. Starts once no site is still logging off, since that
 * one may be on the same line. A site that has called or is watched keeps its connection
 * instead, and one in rounds is called now and kept on the line. */
void ws_live_sites_connect(WsLiveSites *self, const WsSite *site, const WsConnection *connection);

/* Connects by bypass just long enough to learn the lone controller's address and type. */
void ws_live_sites_find(WsLiveSites *self, const WsSite *site, const WsConnection *connection);

/* Also cancels an attempt, and dismisses a failure. A watched site stays off until it is
 * connected again, unless this only ends a call that the site made. */
void ws_live_sites_disconnect(WsLiveSites *self, const char *site);

/* Disconnects, except that a site that was kept on the line goes back to its rounds. */
void ws_live_sites_hang_up(WsLiveSites *self, const char *site);

/* Hangs up, unless the site is watched, or has called and the call will end by itself. */
void ws_live_sites_let_go(WsLiveSites *self, const char *site);

/* The name of a site that has called and is on the line, else of one that is counting down. */
const char *ws_live_sites_get_call(WsLiveSites *self);

/* As ws_engine_stay_connected() and ws_engine_answer(). */
void ws_live_sites_stay_connected(WsLiveSites *self, const char *site);
void ws_live_sites_answer(WsLiveSites *self, const WsSiteList *list, WsAnswerFlags flags);

/* Connects direct and TCP sites for good, and modem sites in rounds if their connection has any.
 * Called again, it brings back those that were disconnected by hand or have failed. */
void ws_live_sites_watch_all(WsLiveSites *self, const WsSiteList *list);
gboolean ws_live_sites_is_watching_all(WsLiveSites *self);

/* While all sites are watched, follows the edits to their list. */
void ws_live_sites_follow_list(WsLiveSites *self, const WsSiteList *list);

/* Ends the watch and every connection, but for a call whose callout is still being read. */
void ws_live_sites_disconnect_all(WsLiveSites *self);

/* Disconnects every site and drops its readings: another list may use the same names. */
void ws_live_sites_forget_all(WsLiveSites *self);

/* These two do nothing for a site that is not in use. One site has the focus at most. */
void ws_live_sites_set_controllers(WsLiveSites *self, const WsSite *site);
void ws_live_sites_set_focus(WsLiveSites *self, const char *site, guint address);

void ws_live_sites_command(WsLiveSites *self, const WsOrder *order);

/* Returns the id that the "settings" signal will carry. */
guint ws_live_sites_configure(WsLiveSites *self, const char *site, const WsSettingsOrder *order);
