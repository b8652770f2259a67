/* What the engine tells a front end. An event is valid only during the call that delivers it:
 * copy what you keep, and take a reference to a reading. */
#pragma once

#include "model/callout.h"
#include "model/command.h"
#include "model/reading.h"
#include "protocol/traffic.h"
#include "records/alarm.h"
#include "sites/site.h"

typedef enum {
  WS_SITE_IDLE,         /* the last event of a connection; `error` is set if it failed, and
                         * `message` alone if it hung up by itself */
  WS_SITE_CONNECTING,   /* once for each step, which `message` names */
  WS_SITE_CONNECTED,    /* `message` is a remark for the operator, or NULL */
  WS_SITE_RECONNECTING, /* contact is lost, for the reason in `error`, and is being tried again */
  WS_SITE_RESTING, /* between two rounds, until `call_at`; `error` is set if the last one failed */
} WsSiteState;

typedef enum {
  WS_ANSWER_OFF,
  WS_ANSWER_STARTING,
  WS_ANSWER_LISTENING, /* the modem has confirmed it, and is asked again every 15 s */
  WS_ANSWER_IN_CALL,   /* from the first ring until the call has been hung up */
  WS_ANSWER_LINE_IN_USE,
  WS_ANSWER_FAILED, /* for the reason in `error`, and is being tried again */
} WsAnswerState;

typedef enum {
  WS_EVENT_SITE,      /* `state`, `message`, `error` */
  WS_EVENT_DISCOVERY, /* `controllers`: those the site says it has; once, just after connecting */
  WS_EVENT_READING,   /* `reading`: after each read, and an offline one when its values go stale */
  WS_EVENT_SWEEP,     /* each controller that was due has been tried since the last sweep */
  WS_EVENT_COMMAND,   /* `address`, `command_id`, `command`, `outcome`, `message`, `error` */
  WS_EVENT_TRACE,     /* `line`, `traffic`, and the same as text in `message`; `site` is NULL */

  /* `command_id`, `command`, `outcome`, `message`, `error`; `settings` as the CIM now has them, or
   * NULL if that is not known. If `updated` is set, whatever the outcome, the site has a new name,
   * password or CIM ID: put them in the list. Later events and calls use the new name. */
  WS_EVENT_SETTINGS,

  WS_EVENT_COUNTDOWN, /* `hang_up_at` has changed */
  WS_EVENT_ANSWER,    /* `answer_state`, `message`, `error`; `site` is NULL */
  WS_EVENT_CALLOUT,   /* `callout`: once for each incoming call; `site` is NULL if it is unknown */
  WS_EVENT_WARNING,   /* `error`: something failed that the operator must hear of; `site` is NULL */

  /* `address`, `fault`, `announce`: an alarm has been raised or has cleared. A controller that
   * stops answering raises "communication", and its other alarms stay as they last were. */
  WS_EVENT_ALARM,

  /* `command_id`, `message`: one for each thing tried, then the finding, with `finished` set. If
   * the site was found with other settings, they are in `updated`, with the name that it gave, and
   * `connection`; if it was not found, `error` is set. */
  WS_EVENT_DIAGNOSIS,

  /* `error`, `announce`: an attempt has failed or the link is lost, and the readings are about to
   * go stale. `announce` is set if that is an alarm. */
  WS_EVENT_LOST,

  /* `address`, `command_id`, `command`, `message`: the gate has taken an order, and holds it until
   * it is in the journal. */
  WS_EVENT_ORDER,

  /* `change`: the alarm list has changed. An alarm whose state is WS_ALARM_STATE_NORMAL has left
   * it. Those in the journal come first, unannounced. `site` is NULL, and `incoming` is set if it
   * was found during a call that the site made. */
  WS_EVENT_ALARM_LIST,

  WS_EVENT_JOURNAL, /* entries have been written, here or by another program; `site` is NULL */

  /* `trouble` names what: "journal", "damage", "settings", "program" or "broker". `error` says what
   * is wrong, and is NULL once that works again. Show it until then; "damage" is never taken back.
   * `site` is NULL. */
  WS_EVENT_TROUBLE,
} WsEventKind;

typedef struct {
  WsEventKind kind;
  gint64 time; /* UTC microseconds */
  char *site;
  char *message; /* translated, and complete enough to show alone */
  GError *error; /* if set, `message` is its message */

  /* Of a connection that the site made by calling. It reads the controllers that the site says it
   * has as well as those in the list. */
  gboolean incoming;

  WsSiteState state;
  GPtrArray *controllers; /* WsController */
  WsReading *reading;

  guint address;
  guint command_id;
  char *command;
  WsOutcome outcome;
  GVariant *settings; /* see model/setting.h; without the passwords for a read-only operator */
  WsSite *updated;

  gint64 hang_up_at; /* monotonic microseconds; 0 if the call will not end by itself */
  WsAnswerState answer_state;
  WsCallout *callout;
  gint64 call_at; /* monotonic microseconds */

  char *line; /* the port, or the host and TCP port */
  WsTraffic *traffic;

  WsFault fault;
  gboolean announce; /* it is raised, and has not been within the last five minutes */

  gboolean finished;
  WsConnection *connection;

  WsAlarmChange change;
  const char *trouble; /* static */
  char *controller;    /* of a reading: its description in the site list */
} WsEvent;

typedef void (*WsEventFunc)(const WsEvent *event, gpointer data);

WsEvent *ws_event_copy(const WsEvent *self);
void ws_event_free(WsEvent *self);
