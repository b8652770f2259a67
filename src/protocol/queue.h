/* The requests of one line. One is in flight at a time, and none is ever sent twice from here. */
#pragma once

#include "line/line.h"
#include "line/port-settings.h"
#include "model/clock.h"
#include "protocol/codec.h"
#include "protocol/traffic.h"

typedef struct WsQueue WsQueue;

typedef struct {
  WsPortSettings port;
  GTimeSpan quiet;   /* the silence that the device needs before a request */
  GTimeSpan timeout; /* from the end of a request to the first byte of its reply */
} WsQueueTiming;

/* May submit and cancel requests, but must not free or detach the queue. */
typedef void (*WsReplyFunc)(const WsReply *reply, gpointer owner);
typedef void (*WsTraceFunc)(const WsTraffic *traffic, gpointer data);

WsQueue *ws_queue_new(WsClock *clock);
void ws_queue_free(WsQueue *self);
WsClock *ws_queue_get_clock(const WsQueue *self);

const WsTrafficCounts *ws_queue_get_counts(const WsQueue *self);

/* A NULL function ends the trace. */
void ws_queue_set_trace(WsQueue *self, WsTraceFunc func, gpointer data);

/* The caller listens to `line`, and passes what it receives to ws_queue_receive(). */
void ws_queue_attach(WsQueue *self, WsLine *line, const WsCodec *codec,
                     const WsQueueTiming *timing);

void ws_queue_set_timeout(WsQueue *self, GTimeSpan timeout);

/* Drops every request without calling back, so that nothing goes out on a later line. */
void ws_queue_detach(WsQueue *self);

void ws_queue_receive(WsQueue *self, const guint8 *bytes, gsize length);

/* Copies the request. `func` is called once, from the main loop, unless the request is dropped. */
void ws_queue_submit(WsQueue *self, const WsRequest *request, WsReplyFunc func, gpointer owner);

/* Drops the owner's requests without calling back. TRUE if one of them had already gone out. */
gboolean ws_queue_cancel(WsQueue *self, gconstpointer owner);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsQueue, ws_queue_free)
