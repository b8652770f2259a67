/* The controllers of one site: which is read next, and what is last known of each. */
#pragma once

#include "devices/driver.h"
#include "watch/host.h"

typedef struct WsPoller WsPoller;

/* Each may pause the poller. */
typedef struct {
  void (*swept)(gpointer data);

  /* The silence of a controller, or of all, may be the whole site's. */
  void (*doubted)(gpointer data);

  void (*commanded)(const GError *error, gpointer data);
} WsPollerListener;

/* It starts paused, with no controllers. Values older than `shelf_life` go stale. */
WsPoller *ws_poller_new(const WsHost *host, const WsSite *site, WsQueue *queue,
                        GTimeSpan shelf_life, const WsPollerListener *listener, gpointer data);
void ws_poller_free(WsPoller *self);

/* Those that stay keep their state. Abandon any command to one that goes first. */
void ws_poller_set_controllers(WsPoller *self, const GPtrArray *controllers);
void ws_poller_set_focus(WsPoller *self, guint address);

void ws_poller_resume(WsPoller *self);

/* Drops the poll in hand. A command goes on. */
void ws_poller_pause(WsPoller *self);

/* Pauses, turns every live reading stale, and forgets what was learned of the devices. Abandon any
 * command first. */
void ws_poller_lose(WsPoller *self, const char *problem);

/* The same, when we have left on purpose, which is no alarm. */
void ws_poller_leave(WsPoller *self, const char *reason);

/* The last reading that was passed on, or NULL. */
const WsReading *ws_poller_get_reading(const WsPoller *self, guint address);

/* One command at a time, to a controller that has a driver. It is not polled meanwhile. */
void ws_poller_command(WsPoller *self, guint address, const WsCommand *command);

/* TRUE if the command had gone out. */
gboolean ws_poller_abandon_command(WsPoller *self);
