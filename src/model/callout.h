/* All that is known of one incoming call. Once handed on it never changes, and any thread may hold
 * a reference. Its texts are free of control characters. */
#pragma once

#include "model/reading.h"

typedef enum {
  WS_CALLOUT_COMPLETE,   /* from a site in the list, and each of its controllers was tried */
  WS_CALLOUT_INCOMPLETE, /* from a site in the list, which could not be read to the end */
  WS_CALLOUT_UNKNOWN,    /* from a modem that is not, or could not be told to be, such a site */
  WS_CALLOUT_VOICE,      /* picked up, but there was no modem */
  WS_CALLOUT_MISSED,     /* the ringing stopped first */
} WsCalloutResult;

typedef struct {
  char *title; /* its description, or else its type and address */
  WsReading *reading;
} WsCalloutController;

typedef struct {
  gint64 time; /* UTC microseconds, of the first ring */
  WsCalloutResult result;
  char *site;               /* as in the list; NULL unless complete or incomplete */
  char *caller_name;        /* the name that the caller gave, or NULL */
  char *caller_number;      /* from caller ID, or NULL */
  const char *reason;       /* static id of why the site called, or NULL if it was not read */
  const char *reason_label; /* static, translated */
  char *problem;            /* why it is not complete, as a sentence; else NULL */
  GArray *controllers;      /* WsCalloutController: those that were read, as they were then */
} WsCallout;

WsCallout *ws_callout_new(gint64 utc);
WsCallout *ws_callout_ref(WsCallout *self);
void ws_callout_unref(WsCallout *self);

/* Keeps the first live reading of each address. */
void ws_callout_add_reading(WsCallout *self, const char *title, WsReading *reading);

/* The worst state of its controllers. Never normal unless the callout is complete. */
WsState ws_callout_get_state(const WsCallout *self);

/* "EastWing", or words for a caller that is not in the list. */
char *ws_callout_describe_caller(const WsCallout *self);

/* What is wrong, in whole sentences on one line, the worst first. */
char *ws_callout_describe(const WsCallout *self);

/* "complete", "incomplete", "unknown-caller", "voice" or "missed". */
const char *ws_callout_result_id(WsCalloutResult result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsCallout, ws_callout_unref)
