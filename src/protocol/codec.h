/* Turns requests into frames and frames into replies. A codec is pure: no I/O, time or state. */
#pragma once

#include "protocol/request.h"

typedef enum {
  WS_MATCH_NONE,    /* the bytes do not start a reply to this request */
  WS_MATCH_PARTIAL, /* they may, once more have come */
  WS_MATCH_CORRUPT, /* they have its shape, but fail its check */
  WS_MATCH_FRAME,
} WsMatch;

typedef struct {
  void (*encode)(const WsRequest *request, GByteArray *frame);

  /* Looks at the start of `bytes`, of which there is at least one. `reply` and `used` are set for
   * WS_MATCH_FRAME. */
  WsMatch (*match)(const WsRequest *request, const guint8 *bytes, gsize length, WsReply *reply,
                   gsize *used);

  /* Replies carry their request's `transaction`, so none can pass for another, nor is there echo.
   */
  gboolean numbered;
} WsCodec;
