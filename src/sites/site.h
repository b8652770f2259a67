/* A site, its controllers and the way to reach it: plain data, copied to cross a thread.
 * No string is NULL; one that is not set is empty. Each `extra` holds, as a JSON object, the keys
 * that this release does not know, so that they survive a save. */
#pragma once

#include "line/port-settings.h"
#include "sites/test-rule.h"

#define WS_MAX_ADDRESS 255
#define WS_MAX_CIM_CONTROLLERS 10
#define WS_MAX_CIM_TEXT 18 /* bytes in a CIM's site name or password */

typedef enum {
  WS_METHOD_DIRECT,
  WS_METHOD_MODEM,
  WS_METHOD_TCP,
} WsMethod;

typedef enum {
  WS_PROTOCOL_MODBUS_RTU,
  WS_PROTOCOL_MODBUS_TCP,
  WS_PROTOCOL_PC_MASTER,
  WS_PROTOCOL_3964R,
  WS_PROTOCOL_DF1,
} WsProtocol;

typedef enum {
  WS_DIAL_TONE,
  WS_DIAL_PULSE,
} WsDialing;

#define WS_BYPASS_BAUD 4800
#define WS_MAX_REDIALS 20
#define WS_MAX_CALL_SECONDS 86400

typedef struct {
  WsMethod method;
  char *port;
  WsPortSettings settings;
  char *host;
  guint tcp_port;
  gboolean bypass;
  WsProtocol protocol;
  guint timeout_ms; /* for the first byte of a reply; 0 leaves it to the method */

  /* By modem. */
  char *init;
  WsDialing dialing;
  guint redials;       /* after a call that is busy, unanswered or dropped */
  guint idle_seconds;  /* hangs up after so long without the operator; 0 for never */
  guint round_seconds; /* from one call to the next, when all sites are watched; 0 for no rounds */

  char *extra;
} WsConnection;

#define WS_MAX_RATING 100000
#define WS_MIN_POWER_FACTOR 0.5

/* A generator's nameplate: `kva`, or else `kw` with `power_factor`. What is not given is 0. */
typedef struct {
  double kva;
  double kw;
  double power_factor;
} WsRating;

typedef struct {
  guint address;
  char *type; /* "mec20" */
  char *description;
  char *map;
  WsRating rating;
  guint transfer_switch; /* of a generator, or 0: see ws_generator_find_switch() */
  char *extra;
} WsController;

typedef struct {
  char *name;
  char *password;
  char *description;
  char *phone;
  char *family; /* "thomson" */
  guint cim_id;
  WsConnection *connection; /* NULL if it uses the list's */
  GPtrArray *controllers;   /* WsController */
  WsTestRule *test_rule;    /* NULL if it uses the list's */
  char *extra;
} WsSite;

/* Direct, with the default port settings and no port yet. */
WsConnection *ws_connection_new(void);
WsConnection *ws_connection_copy(const WsConnection *self);
void ws_connection_free(WsConnection *self);

/* What is used on the wire: a bypass has its own speed, and a modem is always RS-232. */
WsPortSettings ws_connection_get_port_settings(const WsConnection *self);

/* `timeout_ms`, or if that is 0, one second, and two by modem or TCP. */
GTimeSpan ws_connection_get_timeout(const WsConnection *self);

/* "/dev/ttyUSB0, 9600 8N1 RS-232" */
char *ws_connection_describe(const WsConnection *self);

WsController *ws_controller_new(guint address, const char *type, const char *description);
WsController *ws_controller_copy(const WsController *self);
void ws_controller_free(WsController *self);

/* Arrays of WsController that free their items. */
GPtrArray *ws_controllers_new(void);
GPtrArray *ws_controllers_copy(const GPtrArray *controllers);
WsController *ws_controllers_find(const GPtrArray *controllers, guint address);

/* A Thomson site with the factory password and CIM ID, and no controllers. */
WsSite *ws_site_new(const char *name);
WsSite *ws_site_copy(const WsSite *self);
void ws_site_free(WsSite *self);

/* Site names ignore case, as the CIM does. */
gboolean ws_site_names_equal(const char *a, const char *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsConnection, ws_connection_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsController, ws_controller_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsSite, ws_site_free)
