/* One row of the alarm list, with the states of ISA-18.2. It leaves the list once it has both
 * cleared and been acknowledged. Once handed on it never changes, and any thread may hold a
 * reference. */
#pragma once

#include "model/reading.h"

/* Alarms that are not among a controller's own faults. */
#define WS_ALARM_NO_CONTACT "communication"
#define WS_ALARM_NOT_IN_AUTO "mode.not-auto"
#define WS_ALARM_UNEXPLAINED "lamp"    /* it shows an alarm or a shutdown, and names no fault */
#define WS_ALARM_UNREAD_CALL "callout" /* a call that could not be read; it clears at once */

/* What can happen to an alarm: the `value` of its entries. */
#define WS_ALARM_RAISED "raised"
#define WS_ALARM_CLEARED "cleared"
#define WS_ALARM_ACKNOWLEDGED "acknowledged"
#define WS_ALARM_SHELVED "shelved"
#define WS_ALARM_UNSHELVED "unshelved"
#define WS_ALARM_WITHDRAWN "withdrawn"

typedef enum {
  WS_ALARM_STATE_UNACKNOWLEDGED,
  WS_ALARM_STATE_CLEARED, /* but not acknowledged */
  WS_ALARM_STATE_ACKNOWLEDGED,
  WS_ALARM_STATE_SHELVED,
  WS_ALARM_STATE_NORMAL, /* it has left the list */
} WsAlarmState;

/* No text is NULL. Times are UTC microseconds. The site, the address and the name identify it. */
typedef struct {
  char *site;       /* empty for a caller that is not in the list */
  guint address;    /* 0 for the site as a whole */
  char *controller; /* its description, or its type and address; empty for address 0 */
  char *name;
  char *label;
  WsSeverity severity;

  /* As last known: only a reading of its controller changes this. */
  gboolean active;
  gboolean acknowledged;
  gint64 raised;        /* when it was last announced, or would have been had it not been shelved */
  gint64 changed;       /* when `active` last changed */
  guint count;          /* how often it has come since it joined the list */
  gint64 shelved_until; /* 0 unless it is shelved */
  char *note;           /* the last that an operator gave */
} WsAlarm;

/* A copy with one reference. NULL texts become empty. */
WsAlarm *ws_alarm_new(const WsAlarm *fields);
WsAlarm *ws_alarm_ref(WsAlarm *self);
void ws_alarm_unref(WsAlarm *self);

WsAlarmState ws_alarm_get_state(const WsAlarm *self);

/* A text that is the same for each state of one alarm, and differs from any other's. */
char *ws_alarm_dup_key(const WsAlarm *self);

/* "EastWing, Generator 1", or as much of that as it has. */
char *ws_alarm_describe_place(const WsAlarm *self);

/* "unacknowledged", "cleared", "acknowledged", "shelved" or "normal". */
const char *ws_alarm_state_id(WsAlarmState state);
const char *ws_alarm_state_label(WsAlarmState state);

typedef enum {
  WS_ALARM_ACKNOWLEDGE, /* open to any operator */
  WS_ALARM_SHELVE,      /* these three need read/write access */
  WS_ALARM_UNSHELVE,
  WS_ALARM_WITHDRAW, /* for one whose site or controller has left the site list */
} WsAlarmAction;

#define WS_LONGEST_SHELVING (30 * G_TIME_SPAN_DAY)

typedef struct {
  WsAlarmAction action;

  /* WsAlarm, as the operator saw them. One that has been announced again since is not
   * acknowledged. */
  GPtrArray *alarms;
  const char *note; /* may be NULL */
  GTimeSpan span;   /* to shelve for */
} WsAlarmOrder;

/* A change to the list. */
typedef struct {
  WsAlarm *alarm;
  const char *what;   /* static: one of the ids above, or NULL if it was read from the journal */
  gboolean announce;  /* it is new, or back from the shelf, and is not merely chattering */
  gboolean elsewhere; /* another program made the change, and has forwarded it */
} WsAlarmChange;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsAlarm, ws_alarm_unref)
