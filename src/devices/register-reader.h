/* Reads a whole register map in as few requests as the device allows. It starts with neighbouring
 * blocks merged. What the device refuses is split, into blocks and then into values, and stays
 * split for the life of the reader. */
#pragma once

#include "devices/register-map.h"
#include "protocol/queue.h"

typedef struct WsRegisterReader WsRegisterReader;

typedef enum {
  WS_READ_DEFAULT = 0,
  WS_READ_URGENT = 1 << 0,
  WS_READ_PERSIST = 1 << 1, /* one request that gets no answer is made again */
  WS_READ_SECRET = 1 << 2,
  WS_READ_BRIEF = 1 << 3, /* the first request does not wait out the whole timeout */
  WS_READ_SHORT = 1 << 4, /* the map's tail is not asked for, and keeps its last values */
} WsReadFlags;

/* Without an error, some registers may still be unknown: those that were refused. */
typedef void (*WsReadFunc)(const GError *error, gpointer data);

WsRegisterReader *ws_register_reader_new(const WsRegisterMap *map, WsQueue *queue, guint unit,
                                         WsReadFunc done, gpointer data);
void ws_register_reader_free(WsRegisterReader *self);

void ws_register_reader_start(WsRegisterReader *self, WsReadFlags flags);
void ws_register_reader_stop(WsRegisterReader *self);

/* The result of the last read that ended without an error. */
const WsRegisters *ws_register_reader_get(const WsRegisterReader *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsRegisterReader, ws_register_reader_free)
