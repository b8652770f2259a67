/* What the engine tells a front end. An event is valid only during the call that delivers it:
 * copy what you keep, and take a reference to a reading. */
#pragma once

#include "model/command.h"
#include "model/reading.h"
#include "sites/site.h"

typedef enum {
  WS_SITE_IDLE,         /* the last event of a connection; `error` is set if it failed */
  WS_SITE_CONNECTING,   /* once for each step, which `message` names */
  WS_SITE_CONNECTED,    /* `message` is a remark for the operator, or NULL */
  WS_SITE_RECONNECTING, /* contact is lost, for the reason in `error`, and is being tried again */
} WsSiteState;

typedef enum {
  WS_EVENT_SITE,      /* `state`, `message`, `error` */
  WS_EVENT_DISCOVERY, /* `controllers`: those the site says it has; once, just after connecting */
  WS_EVENT_READING,   /* `reading`: after each read, and an offline one when its values go stale */
  WS_EVENT_SWEEP,     /* each controller that was due has been tried since the last sweep */
  WS_EVENT_COMMAND,   /* `address`, `command_id`, `command`, `outcome`, `message`, `error` */
  WS_EVENT_TRACE,     /* `message`: one frame, with passwords masked; `site` is NULL */
} WsEventKind;

typedef struct {
  WsEventKind kind;
  gint64 time; /* UTC microseconds */
  char *site;
  char *message; /* translated, and complete enough to show alone */
  GError *error; /* if set, `message` is its message */

  WsSiteState state;
  GPtrArray *controllers; /* WsController */
  WsReading *reading;

  guint address;
  guint command_id;
  char *command;
  WsOutcome outcome;
} WsEvent;

typedef void (*WsEventFunc)(const WsEvent *event, gpointer data);

WsEvent *ws_event_copy(const WsEvent *self);
void ws_event_free(WsEvent *self);

/* "idle", "connecting", "connected" or "reconnecting". */
const char *ws_site_state_id(WsSiteState state);
