/* Picks the reply to one request out of all that arrives: the adapter's echo, noise, and replies
 * that come late for earlier requests. Pure, like a codec. */
#pragma once

#include "protocol/codec.h"

typedef struct WsReceiver WsReceiver;

typedef enum {
  WS_PIECE_NOTHING, /* no more can be told yet */
  WS_PIECE_REPLY,
  WS_PIECE_ECHO,
  WS_PIECE_LATE,
  WS_PIECE_CORRUPT, /* noise, in which a reply with a bad check begins */
  WS_PIECE_NOISE,
} WsPieceKind;

typedef struct {
  WsPieceKind kind;
  const guint8 *bytes; /* valid until the next call on the receiver */
  gsize length;
  WsReply reply;
} WsPiece;

WsReceiver *ws_receiver_new(const WsCodec *codec);
void ws_receiver_free(WsReceiver *self);

/* Starts waiting for the reply to `request`, and returns the frame to send. Should the reply not
 * come in time, it is still reckoned with until `forget_at`. */
const GByteArray *ws_receiver_expect(WsReceiver *self, const WsRequest *request, gint64 now,
                                     gint64 forget_at);

/* Stops waiting. From now on the reply would be a late one. */
void ws_receiver_give_up(WsReceiver *self);

/* Until when a late reply to another request could pass for the reply to this one; else 0. */
gint64 ws_receiver_confusable_until(const WsReceiver *self, const WsRequest *request);

void ws_receiver_feed(WsReceiver *self, const guint8 *bytes, gsize length);

/* Takes the next piece. With `ended`, no more bytes are coming, and half a frame is noise. */
WsPieceKind ws_receiver_next(WsReceiver *self, gboolean ended, WsPiece *piece);

/* Whether what may be the start of a frame is held. */
gboolean ws_receiver_is_mid_frame(const WsReceiver *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(WsReceiver, ws_receiver_free)
