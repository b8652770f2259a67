/* What a maker's folder provides: a driver for each type of controller, and a family for what its
 * sites have in common. All of it runs on the engine's thread, and calls back from the main loop,
 * never from inside the call that started the work. */
#pragma once

#include "devices/catalog.h"
#include "devices/register-map.h"
#include "model/reading.h"
#include "model/setting.h"
#include "protocol/queue.h"
#include "sites/site.h"

typedef struct WsDriver WsDriver;
typedef struct WsFamily WsFamily;

/* Errors are sentences about "the controller": the caller says which one. */
typedef struct {
  /* Each time the controller has been read, for a poll or to check a command. */
  void (*read)(WsReading *reading, gpointer data);
  void (*polled)(const GError *error, gpointer data);
  void (*commanded)(const GError *error, gpointer data);
} WsDeviceListener;

/* The first member of a driver's own structure. A device does one thing at a time. */
typedef struct {
  const WsDriver *driver;
  guint address;
  WsQueue *queue;
  const WsDeviceListener *listener;
  gpointer listener_data;
} WsDevice;

/* How hard a poll tries for an answer. */
typedef enum {
  WS_EFFORT_BRIEF,
  WS_EFFORT_ONCE,
  WS_EFFORT_TWICE,
} WsEffort;

/* What a poll must read. */
typedef enum {
  WS_SCOPE_ALL,
  WS_SCOPE_NO_DISPLAY, /* the text of the controller's own display may be left stale */
} WsScope;

struct WsDriver {
  WsDeviceType type;
  const WsCommand *(*nth_command)(const WsDriver *self, guint index);

  WsDevice *(*create)(const WsDevice *base);
  void (*free)(WsDevice *device);

  void (*poll)(WsDevice *device, WsEffort effort, WsScope scope);
  void (*command)(WsDevice *device, const WsCommand *command);

  /* Drops the work in hand without calling back. TRUE if it was a command that had gone out. */
  gboolean (*abandon)(WsDevice *device);
};

typedef struct {
  void (*step)(const char *message, gpointer data);
  void (*done)(const GError *error, gpointer data);
  void (*configured)(const GError *error, gpointer data);
} WsGatewayListener;

/* The way in to a site's controllers, such as a CIM. The first member of a family's own structure.
 */
typedef struct {
  const WsFamily *family;
  const WsSite *site;
  const WsConnection *connection;
  WsQueue *queue;
  const WsGatewayListener *listener;
  gpointer listener_data;

  /* What the site has told of itself. Each is NULL until it has. */
  char *name;
  GPtrArray *found;       /* WsController */
  const WsChoice *reason; /* for its last callout */
  const char *remark;     /* for the operator */

  /* Left by `configure`, also when it fails or is abandoned. */
  GVariant *settings; /* as read last, or NULL */
  WsSite *updated;    /* the site with its new name, password or ID; NULL if none has changed */
} WsGateway;

struct WsFamily {
  const char *id;
  const WsFamily *bypass; /* serves a connection that leaves the gateway out; may be NULL */
  GTimeSpan (*quiet_time)(guint baud);

  WsGateway *(*create)(const WsGateway *base);
  void (*free)(WsGateway *gateway);

  /* These four end in `done`, and each drops the work of the one before. */
  void (*log_in)(WsGateway *gateway);
  void (*check)(WsGateway *gateway);       /* that the site answers, and the login holds */
  void (*identify)(WsGateway *gateway);    /* asks a caller's name, without a login; may be NULL */
  gboolean (*log_off)(WsGateway *gateway); /* FALSE, with no call back, if it need not */

  /* The link has gone, and the login with it. Drops the work of those four. */
  void (*forget)(WsGateway *gateway);

  /* Ends in `configured`, with WS_ERROR_UNCONFIRMED if the operator must be warned first. NULL if
   * the gateway has no settings. */
  void (*configure)(WsGateway *gateway, const WsSettingsOrder *order);
  gboolean (*abandon_configure)(WsGateway *gateway); /* TRUE if a change had gone out */
  GVariant *(*hide_secrets)(GVariant *settings);
};

/* NULL if this release has none of that name, or for that connection. */
const WsDriver *ws_driver_find(const char *type);
const WsFamily *ws_family_find(const char *id, const WsConnection *connection);

/* For a family's `free`. */
void ws_gateway_clear(WsGateway *self);
