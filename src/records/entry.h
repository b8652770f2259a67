/* One thing that happened, as the journal keeps it. docs/journal.md lists what each kind holds. */
#pragma once

#include <glib.h>

/* The journal stores these numbers, so new kinds go at the end. */
typedef enum {
  WS_ENTRY_ALARM,    /* `name` of the alarm; `value` is one of the WS_ALARM_… ids in alarm.h */
  WS_ENTRY_MODE,     /* these five: `name` of a point; `value` its id, or "on" or "off" */
  WS_ENTRY_STATUS,   /* "status" */
  WS_ENTRY_TRANSFER, /* "load.source" */
  WS_ENTRY_RUN,      /* WS_ENGINE_RUNNING */
  WS_ENTRY_SIGNAL,   /* any other choice or flag, such as "source1.available" */
  WS_ENTRY_CALLOUT,  /* `value` is its result */
  WS_ENTRY_LINK,     /* `value` is "connected", "lost", "failed" or "disconnected" */
  WS_ENTRY_LOGON,    /* `value` is "accepted", "refused" or "locked" */
  WS_ENTRY_COMMAND,  /* `name` of the command; `value` is "ordered", and then its outcome */
  WS_ENTRY_SETTING,  /* as a command */
  WS_ENTRY_JOURNAL,  /* about the journal itself */
  WS_N_ENTRY_KINDS,
} WsEntryKind;

/* No controller has this point. It is on while the engine turns, which includes cranking. */
#define WS_ENGINE_RUNNING "engine.running"

/* A text that does not apply is NULL. */
typedef struct {
  gint64 id;   /* rises in the order of writing; 0 until it has been read back */
  gint64 time; /* UTC microseconds, when it was seen */

  /* Of a change: it happened after this reading, and by `time`. 0 if it was found so, after a time
   * that nobody watched. */
  gint64 since;

  WsEntryKind kind;
  char *site;
  guint address;    /* 0 if it is not about a controller */
  char *controller; /* its description, or its type and address; filled in on reading */

  char *name;
  char *value;
  char *previous; /* of a change: the value before; NULL the first time that the point is seen */
  char *label;    /* of an alarm or a point, for people */
  char *severity; /* of an alarm or a callout: "alarm" or "shutdown" */
  char *text;     /* all of it in words, in the language of the program that recorded it */

  /* Of what an operator did. */
  char *access; /* see ws_access_id() */
  char *user;   /* the system's name for them */
  char *note;
} WsEntry;

/* The copy's texts are single lines, free of control characters. */
WsEntry *ws_entry_copy(const WsEntry *self);
void ws_entry_free(WsEntry *self);

/* Ids are for scripts, labels for people. */
const char *ws_entry_kind_id(WsEntryKind kind);
const char *ws_entry_kind_label(WsEntryKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsEntry, ws_entry_free)
