/* What a maker's folder provides: a driver for each type of controller, and a family for what its
 * sites have in common. All of it runs on the engine's thread, and calls back from the main loop,
 * never from inside the call that started the work. */
#pragma once

#include "devices/catalog.h"
#include "model/reading.h"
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

struct WsDriver {
  WsDeviceType type;
  const WsCommand *(*nth_command)(const WsDriver *self, guint index);

  WsDevice *(*create)(const WsDevice *base);
  void (*free)(WsDevice *device);

  /* With `persist`, a read that gets no answer is made once more. */
  void (*poll)(WsDevice *device, gboolean persist);
  void (*command)(WsDevice *device, const WsCommand *command);

  /* Drops the work in hand without calling back. TRUE if it was a command that had gone out. */
  gboolean (*abandon)(WsDevice *device);
};

typedef struct {
  void (*step)(const char *message, gpointer data);
  void (*done)(const GError *error, gpointer data);
} WsGatewayListener;

/* The way in to a site's controllers, such as a CIM. It does one thing at a time: each call drops
 * the work of the one before. The first member of a family's own structure. */
typedef struct {
  const WsFamily *family;
  const WsSite *site;
  const WsConnection *connection;
  WsQueue *queue;
  const WsGatewayListener *listener;
  gpointer listener_data;

  /* Set by a login. */
  GPtrArray *found;   /* WsController; NULL if the site cannot tell */
  const char *remark; /* for the operator, or NULL */
} WsGateway;

struct WsFamily {
  const char *id;
  GTimeSpan (*quiet_time)(guint baud);

  WsGateway *(*create)(const WsGateway *base);
  void (*free)(WsGateway *gateway);

  void (*log_in)(WsGateway *gateway);

  /* Whether the site still answers, and the login still holds. */
  void (*check)(WsGateway *gateway);

  /* FALSE, with no call back, if there is nothing to undo. */
  gboolean (*log_off)(WsGateway *gateway);
};

/* NULL if this release has none of that name. */
const WsDriver *ws_driver_find(const char *type);
const WsFamily *ws_family_find(const char *id);
