/* What the parts of the engine take from the world around them. Tests bring their own. */
#pragma once

#include "line/line.h"
#include "model/clock.h"
#include "watch/event.h"

typedef struct {
  WsClock *clock;
  WsLine *(*open_line)(const WsConnection *connection, WsClock *clock, gpointer data,
                       GError **error);
  WsEventFunc emit;
  gpointer data;

  /* It answers each WS_EVENT_ORDER with ws_station_release_order(). */
  gboolean records_orders;
} WsHost;

/* Stamps the event with the time, the site, and `error` if there is one. The event borrows all
 * that it points to. */
void ws_host_emit(const WsHost *self, const char *site, WsEvent *event, const GError *error);
