#include "protocol/receiver.h"

typedef struct {
  WsRequest request;
  gint64 forget_at;
} Asked;

struct WsReceiver {
  const WsCodec *codec;
  GByteArray *held;
  guint taken; /* bytes at the start of `held` that have been handed out */

  gboolean waiting;
  Asked current;
  GByteArray *sent;
  gboolean echo_due;
  gboolean undisturbed; /* nothing has come since the request */
  gboolean echoless;    /* the line has been seen not to echo */

  GArray *owed; /* Asked: requests whose reply may yet come */
};

WsReceiver *
ws_receiver_new(const WsCodec *codec)
{
  WsReceiver *self = g_new0(WsReceiver, 1);
  self->codec = codec;
  self->held = g_byte_array_new();
  self->sent = g_byte_array_new();
  self->owed = g_array_new(FALSE, FALSE, sizeof(Asked));
  return self;
}

void
ws_receiver_free(WsReceiver *self)
{
  g_byte_array_unref(self->held);
  g_byte_array_unref(self->sent);
  g_array_unref(self->owed);
  g_free(self);
}

static Asked *
owed_at(const WsReceiver *self, guint index)
{
  return &g_array_index(self->owed, Asked, index);
}

static gboolean
same_kind(const WsRequest *a, const WsRequest *b)
{
  return a->operation == b->operation && a->transaction == b->transaction &&
         (a->unit == b->unit || a->unit == 0 || b->unit == 0);
}

static gboolean
same_range(const WsRequest *a, const WsRequest *b)
{
  return same_kind(a, b) && a->unit == b->unit && a->address == b->address && a->count == b->count;
}

const GByteArray *
ws_receiver_expect(WsReceiver *self, const WsRequest *request, gint64 now, gint64 forget_at)
{
  for (guint i = self->owed->len; i-- > 0;) {
    if (owed_at(self, i)->forget_at <= now)
      g_array_remove_index_fast(self->owed, i);
  }
  g_byte_array_set_size(self->held, 0);
  self->taken = 0;
  self->waiting = self->undisturbed = TRUE;

  /* Until the line is known not to echo, a reply that is a copy of its request must come twice. */
  self->echo_due =
      !self->codec->numbered && !(request->operation == WS_WRITE_REGISTER && self->echoless);
  self->current = (Asked){ *request, forget_at };
  g_byte_array_set_size(self->sent, 0);
  self->codec->encode(request, self->sent);
  return self->sent;
}

static Asked *
find_owed_twin(const WsReceiver *self)
{
  for (guint i = 0; i < self->owed->len; i++) {
    if (same_range(&owed_at(self, i)->request, &self->current.request))
      return owed_at(self, i);
  }
  return NULL;
}

void
ws_receiver_give_up(WsReceiver *self)
{
  if (!self->waiting)
    return;
  self->waiting = FALSE;
  Asked *twin = find_owed_twin(self);
  if (twin != NULL)
    *twin = self->current;
  else
    g_array_append_val(self->owed, self->current);
}

/* The reply to a read names no address: only its length tells it from another. */
gint64
ws_receiver_confusable_until(const WsReceiver *self, const WsRequest *request)
{
  gint64 until = 0;
  for (guint i = 0; request->operation == WS_READ_REGISTERS && i < self->owed->len; i++) {
    const Asked *owed = owed_at(self, i);
    if (same_kind(&owed->request, request) && owed->request.count == request->count &&
        !same_range(&owed->request, request))
      until = MAX(until, owed->forget_at);
  }
  return until;
}

static gboolean
owes_same_kind(const WsReceiver *self)
{
  for (guint i = 0; i < self->owed->len; i++) {
    if (same_kind(&owed_at(self, i)->request, &self->current.request))
      return TRUE;
  }
  return FALSE;
}

static void
settle(WsReceiver *self, WsReply *reply)
{
  const WsRequest *request = &self->current.request;
  gboolean refused = reply->status == WS_REPLY_REFUSED;

  /* This may have answered an earlier request, with ours still to come. A write that seems refused
   * would then be carried out after all. */
  if (refused ? owes_same_kind(self) : find_owed_twin(self) != NULL) {
    if (refused && request->operation == WS_WRITE_REGISTERS)
      reply->status = WS_REPLY_NONE;
    ws_receiver_give_up(self);
    return;
  }

  /* A device answers in order, so what it owed before this will never come. */
  self->waiting = FALSE;
  for (guint i = self->owed->len; !self->codec->numbered && i-- > 0;) {
    if (owed_at(self, i)->request.unit == request->unit)
      g_array_remove_index_fast(self->owed, i);
  }
}

void
ws_receiver_feed(WsReceiver *self, const guint8 *bytes, gsize length)
{
  if (self->taken > 0)
    g_byte_array_remove_range(self->held, 0, self->taken);
  self->taken = 0;
  g_byte_array_append(self->held, bytes, (guint) length);
}

/* What starts at `bytes`. WS_PIECE_NOTHING stands for half a frame. */
static WsPieceKind
classify(const WsReceiver *self, const guint8 *bytes, gsize length, gboolean ended, WsPiece *piece)
{
  if (self->echo_due && memcmp(bytes, self->sent->data, MIN(length, self->sent->len)) == 0) {
    piece->length = self->sent->len;
    if (length >= self->sent->len)
      return WS_PIECE_ECHO;
    if (!ended)
      return WS_PIECE_NOTHING;
  }

  WsMatch ours = WS_MATCH_NONE;
  if (self->waiting)
    ours = self->codec->match(&self->current.request, bytes, length, &piece->reply, &piece->length);
  if (ours == WS_MATCH_FRAME)
    return WS_PIECE_REPLY;

  gboolean partial = ours == WS_MATCH_PARTIAL;
  for (guint i = 0; i < self->owed->len; i++) {
    WsMatch late = self->codec->match(&owed_at(self, i)->request, bytes, length, &piece->reply,
                                      &piece->length);
    if (late == WS_MATCH_FRAME)
      return WS_PIECE_LATE;
    partial = partial || late == WS_MATCH_PARTIAL;
  }
  if (partial && !ended)
    return WS_PIECE_NOTHING;
  return ours == WS_MATCH_CORRUPT ? WS_PIECE_CORRUPT : WS_PIECE_NOISE;
}

WsPieceKind
ws_receiver_next(WsReceiver *self, gboolean ended, WsPiece *piece)
{
  gsize length = self->held->len - self->taken;
  piece->kind = WS_PIECE_NOTHING;
  if (length == 0)
    return WS_PIECE_NOTHING;

  const guint8 *start = self->held->data + self->taken;
  WsPieceKind junk = WS_PIECE_NOISE;
  WsPieceKind found = WS_PIECE_NOTHING;
  gsize skipped = 0;
  for (; skipped < length; skipped++) {
    found = classify(self, start + skipped, length - skipped, ended, piece);
    if (found == WS_PIECE_CORRUPT)
      junk = WS_PIECE_CORRUPT;
    else if (found != WS_PIECE_NOISE)
      break;
  }

  piece->bytes = start;
  piece->kind = skipped > 0 ? junk : found;
  if (skipped > 0 || found == WS_PIECE_NOTHING)
    piece->length = skipped;
  self->taken += piece->length;

  /* Noise may have been a damaged echo. */
  if (piece->kind == WS_PIECE_REPLY && self->echo_due && self->undisturbed)
    self->echoless = TRUE;
  else if (piece->kind == WS_PIECE_ECHO)
    self->echoless = FALSE;
  if (piece->kind != WS_PIECE_NOTHING)
    self->undisturbed = FALSE;
  if (piece->kind == WS_PIECE_ECHO || piece->kind == WS_PIECE_REPLY)
    self->echo_due = FALSE;
  if (piece->kind == WS_PIECE_REPLY)
    settle(self, &piece->reply);
  return piece->kind;
}

gboolean
ws_receiver_is_mid_frame(const WsReceiver *self)
{
  return self->held->len > self->taken;
}
