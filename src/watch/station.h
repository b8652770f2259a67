/* The engine without its thread: every link and session, run by the host's clock. The calls mean
 * what their namesakes in engine.h do, and may emit events before they return. */
#pragma once

#include "model/setting.h"
#include "sites/access.h"
#include "sites/site-list.h"
#include "watch/host.h"
#include "watch/orders.h"

typedef struct WsStation WsStation;

WsStation *ws_station_new(const WsHost *host);

/* Closes every line at once. To log off first, disconnect all and wait until it is idle. */
void ws_station_free(WsStation *self);

void ws_station_set_access(WsStation *self, WsAccess access);
void ws_station_set_trace(WsStation *self, gboolean enabled);
void ws_station_connect(WsStation *self, const WsSite *site, const WsConnection *connection,
                        WsConnectFlags flags);
void ws_station_disconnect(WsStation *self, const char *site);

/* Also stops answering. */
void ws_station_disconnect_all(WsStation *self);
gboolean ws_station_is_idle(const WsStation *self);

/* Whether a site is connected, is calling or has yet to log off. */
gboolean ws_station_has_sites(const WsStation *self);

/* See WsHost. It emits nothing. */
void ws_station_release_order(WsStation *self, const char *site, guint id);

void ws_station_set_controllers(WsStation *self, const char *site, const GPtrArray *controllers);
void ws_station_set_focus(WsStation *self, const char *site, guint address);
void ws_station_command(WsStation *self, guint id, const WsOrder *order);
void ws_station_configure(WsStation *self, guint id, const char *site,
                          const WsSettingsOrder *order);
void ws_station_answer(WsStation *self, const WsSiteList *list);
void ws_station_diagnose(WsStation *self, guint id, const WsSite *site,
                         const WsConnection *connection);
void ws_station_cancel_diagnosis(WsStation *self, guint id);
void ws_station_stay_connected(WsStation *self, const char *site);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsStation, ws_station_free)
