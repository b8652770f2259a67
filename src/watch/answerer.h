/* Keeps a modem listening, picks up when it rings, and hands each call on. A ring that does not
 * become a call is recorded here. */
#pragma once

#include "sites/site-list.h"
#include "watch/link.h"

typedef struct WsAnswerer WsAnswerer;

typedef struct {
  /* The modems have connected. Take over the link's turn, and `callout`. */
  void (*answered)(WsLink *link, const WsSiteList *list, WsCallout *callout, gpointer data);

  /* It has let go of its link, and may be freed in this call. */
  void (*stopped)(WsAnswerer *answerer, gpointer data);
} WsAnswererListener;

/* Copies the list, which has a modem on `link`. */
WsAnswerer *ws_answerer_new(const WsHost *host, WsLink *link, const WsSiteList *list,
                            const WsAnswererListener *listener, gpointer data);

/* Before it has stopped, an answerer can be freed only together with its link. */
void ws_answerer_free(WsAnswerer *self);

/* Takes an edited list, unless its modem is set up differently. */
gboolean ws_answerer_update(WsAnswerer *self, const WsSiteList *list);

/* It tells no state from here on. */
void ws_answerer_stop(WsAnswerer *self);
