/* What live-sites.c, live-events.c and live-watch.c share. */
#pragma once

#include "app/live-sites.h"

typedef struct {
  WsLiveSite site;
  char *name;
  GHashTable *readings; /* address to WsReading */

  /* Of the connection that we make, or made last. NULL if there has been none. */
  WsSite *target;
  WsConnection *connection;

  gboolean waiting;   /* to be connected, once other connections have ended */
  gboolean in_engine; /* its WS_SITE_IDLE is still to come */
  gboolean leaving;   /* and has been asked for */
  gboolean unread;    /* it has called, and its callout is still to come */
  gboolean held;      /* it has called, and nobody has asked it to stay */

  /* The engine has its rounds. They are a connection of their own, beside any call from the site.
   */
  gboolean has_rounds;
  gboolean round_read; /* so the call is being hung up */
  gboolean outdated;   /* the list was edited during a call from the site */
  gboolean listed;     /* only while ws_live_sites_follow_list() runs */
} WsLiveEntry;

struct _WsLiveSites {
  GObject parent_instance;
  WsEngine *engine;
  WsAccess access;
  GHashTable *entries; /* name in lower case to WsLiveEntry; one stays for good once it is made */
  gboolean watching_all;

  /* So that no event has to look through all the entries. */
  guint leaving;
  GQueue waiting;    /* those that are `waiting`, in order, and some that no longer are */
  GHashTable *calls; /* those that have called or count down, and some that no longer do */
  WsLiveEntry *focused;
};

/* live-sites.c */
WsLiveEntry *ws_live_entry_find(WsLiveSites *self, const char *site);
WsLiveEntry *ws_live_entry_ensure(WsLiveSites *self, const char *site);
gboolean ws_live_entry_is_running(const WsLiveEntry *entry);
gboolean ws_live_entry_has_called(const WsLiveEntry *entry);
void ws_live_entry_tell(WsLiveSites *self, WsLiveEntry *entry);

/* `event` gives the message and the error, and may be NULL. */
void ws_live_entry_set_link(WsLiveSites *self, WsLiveEntry *entry, WsLink link,
                            const WsEvent *event);
void ws_live_entry_set_target(WsLiveEntry *entry, const WsSite *site,
                              const WsConnection *connection);
void ws_live_entry_set_purpose(WsLiveEntry *entry, WsPurpose purpose);
void ws_live_entry_forget(WsLiveEntry *entry);
void ws_live_entry_age_readings(WsLiveEntry *entry);

/* Connects to the target, after ending any connection that there is. */
void ws_live_entry_start(WsLiveSites *self, WsLiveEntry *entry, WsPurpose purpose);
void ws_live_entry_stop(WsLiveSites *self, WsLiveEntry *entry);

/* Has the engine connect as the entry now says, or change the connection that it has. */
void ws_live_entry_post(WsLiveSites *self, WsLiveEntry *entry);

/* Gives the engine the target's controllers, with those that the site has reported. */
void ws_live_entry_post_controllers(WsLiveSites *self, WsLiveEntry *entry);
void ws_live_sites_start_waiting(WsLiveSites *self);

/* live-events.c. `data` is the WsLiveSites. */
void ws_live_sites_take_event(const WsEvent *event, gpointer data);
void ws_live_sites_add_event_signals(void);
