/* The engine as the window sees it: how each site's connection stands, and its latest readings.
 *
 * Signal "site-changed" (const char *site): its WsLiveSite has changed.
 * Signal "reading" (const char *site, guint address): ws_live_sites_get_reading() has changed.
 * Signals "discovery", "command", "settings", "answer", "callout" and "warning" (const WsEvent
 * *event): as the engine gave them. A modem that does not confirm hanging up is a warning too.
 * Signal "found" (const WsEvent *event): ws_live_sites_find() ends with `controllers` or `error`.
 * Signal "countdown": a site's `hang_up_at` has changed.
 * Signal "access-changed".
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
} WsLink;

typedef enum {
  WS_PURPOSE_WATCH,
  WS_PURPOSE_CALLOUT, /* the site called */
  WS_PURPOSE_FIND,
} WsPurpose;

typedef struct {
  WsLink link;
  char *message;    /* the engine's last word on this state, or NULL */
  GError *error;    /* when failed or reconnecting */
  GPtrArray *steps; /* of char *: those of an attempt to connect that has not succeeded */

  /* Of the present connection, or else the last. */
  WsPurpose purpose;
  gboolean bypass;
  gboolean dialled;
  GPtrArray *reported; /* WsController: those that a site that called says it has; else NULL */
  gint64 hang_up_at;   /* monotonic microseconds; 0 if it will not end by itself */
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

/* NULL if there is none, or if it came from another type of controller at that address. */
WsReading *ws_live_sites_get_reading(WsLiveSites *self, const char *site,
                                     const WsController *controller);

/* Disconnects first if the site is in use. Starts once no site is still logging off, since that
 * one may be on the same line. A site that has called is kept on the line instead. */
void ws_live_sites_connect(WsLiveSites *self, const WsSite *site, const WsConnection *connection);

/* Connects by bypass just long enough to learn the lone controller's address and type. */
void ws_live_sites_find(WsLiveSites *self, const WsSite *site, const WsConnection *connection);

/* Also cancels an attempt, and dismisses a failure. */
void ws_live_sites_disconnect(WsLiveSites *self, const char *site);

/* Disconnects, unless the site has called and the call will end by itself. */
void ws_live_sites_let_go(WsLiveSites *self, const char *site);

/* The name of a site that has called and is on the line, else of one that is counting down. */
const char *ws_live_sites_get_call(WsLiveSites *self);

/* As ws_engine_stay_connected() and ws_engine_answer(). */
void ws_live_sites_stay_connected(WsLiveSites *self, const char *site);
void ws_live_sites_answer(WsLiveSites *self, const WsSiteList *list, WsAnswerFlags flags);

/* Disconnects every site and drops its readings: another list may use the same names. */
void ws_live_sites_forget_all(WsLiveSites *self);

/* These two do nothing for a site that is not in use. */
void ws_live_sites_set_controllers(WsLiveSites *self, const WsSite *site);
void ws_live_sites_set_focus(WsLiveSites *self, const char *site, guint address);

void ws_live_sites_command(WsLiveSites *self, const WsOrder *order);

/* Returns the id that the "settings" signal will carry. */
guint ws_live_sites_configure(WsLiveSites *self, const char *site, const WsSettingsOrder *order);
