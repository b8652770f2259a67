/* A call as the window tells of it. It never changes, and any thread may hold a reference. */
#pragma once

#include "records/callout-log.h"

typedef struct {
  gint64 time; /* UTC microseconds */
  WsState state;
  char *caller;
  char *description;
  char *site;    /* NULL if the caller is not known to be one */
  guint address; /* of the controller that is worst off; 0 for none */
  gboolean demo;
} WsCallRecord;

WsCallRecord *ws_call_record_new(const WsCallout *callout, gboolean demo);

/* The log does not mark which callers are sites, so `site` may name none. */
WsCallRecord *ws_call_record_new_logged(const WsCalloutLogEntry *entry);

WsCallRecord *ws_call_record_ref(WsCallRecord *self);
void ws_call_record_unref(gpointer self);

/* "Callout from EastWing", marked if it comes from the demo. */
char *ws_call_record_dup_title(const WsCallRecord *self);

/* The local date and time. */
char *ws_call_record_dup_time(const WsCallRecord *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsCallRecord, ws_call_record_unref)
