#include "sim/wire.h"

#include <string.h>

#define PIECE_BYTES 16

/* A host that floods the line overruns the receiver, as it would a real one. */
#define RECEIVE_BUFFER_BYTES 1024
#define MAX_WAITING_PIECES 64

typedef struct {
  gint64 due;
  gsize length;
  guint8 bytes[];
} Piece;

struct WsSimWire {
  WsClock *clock;
  const WsSimWireFuncs *funcs;
  gpointer data;
  WsSimWireOptions options;
  WsSimLineSpeed speed; /* as it was when the request began */

  GByteArray *request;
  gboolean request_is_early;
  gint64 last_byte_at;
  gint64 request_ends_at;
  WsTimer *request_timer;

  GByteArray *echo;
  WsTimer *echo_timer;

  GQueue pieces;
  gint64 reply_ends_at; /* at the device; 0 before the first reply */
  gint64 delivered_at;  /* the same, at the host */
  WsTimer *piece_timer;
};

static GTimeSpan
wire_time(const WsSimWire *self, gsize bytes)
{
  if (self->options.unpaced)
    return 0;
  return (GTimeSpan) bytes * self->speed.character_bits * WS_SEC / self->speed.baud;
}

static void
end_request(gpointer data)
{
  WsSimWire *self = data;
  ws_timer_stop(self->request_timer);
  if (self->request->len == 0)
    return;

  /* Taken first, because the call may drop while the request is being handled. */
  g_autoptr(GByteArray) request = self->request;
  self->request = g_byte_array_new();
  if (!(self->request_is_early && self->options.strict))
    self->funcs->request(request->data, request->len, self->data);
}

static void
deliver_echo(gpointer data)
{
  WsSimWire *self = data;
  g_autoptr(GByteArray) echo = self->echo;
  self->echo = g_byte_array_new();
  self->funcs->echo(echo->data, echo->len, self->data);
}

static void
await_next_piece(WsSimWire *self)
{
  const Piece *next = g_queue_peek_head(&self->pieces);
  if (next != NULL)
    ws_timer_start_at(self->piece_timer, next->due);
}

static void
deliver_piece(gpointer data)
{
  WsSimWire *self = data;
  g_autofree Piece *piece = g_queue_pop_head(&self->pieces);
  await_next_piece(self);
  self->funcs->output(piece->bytes, piece->length, self->data);
}

WsSimWire *
ws_sim_wire_new(WsClock *clock, const WsSimWireFuncs *funcs, gpointer data)
{
  WsSimWire *self = g_new(WsSimWire, 1);
  *self = (WsSimWire){
    .clock = clock,
    .funcs = funcs,
    .data = data,
    .request = g_byte_array_new(),
    .request_timer = ws_timer_new(clock, end_request, self),
    .echo = g_byte_array_new(),
    .echo_timer = ws_timer_new(clock, deliver_echo, self),
    .piece_timer = ws_timer_new(clock, deliver_piece, self),
  };
  return self;
}

void
ws_sim_wire_free(WsSimWire *self)
{
  ws_timer_free(self->request_timer);
  ws_timer_free(self->piece_timer);
  ws_timer_free(self->echo_timer);
  g_byte_array_unref(self->echo);
  g_byte_array_unref(self->request);
  g_queue_clear_full(&self->pieces, g_free);
  g_free(self);
}

WsSimWireOptions *
ws_sim_wire_get_options(WsSimWire *self)
{
  return &self->options;
}

static void
begin_request(WsSimWire *self, gint64 now)
{
  self->speed = self->funcs->get_speed(self->data);
  self->last_byte_at = now;
  self->request_is_early =
      self->reply_ends_at != 0 && now < self->reply_ends_at + self->speed.turnaround;
  if (self->request_is_early)
    self->funcs->early_request(self->data);
}

void
ws_sim_wire_receive(WsSimWire *self, const guint8 *bytes, gsize length)
{
  gint64 now = ws_clock_now(self->clock);

  /* On a busy machine these bytes can overtake the timer that ends the request before them. */
  if (now > self->request_ends_at)
    end_request(self);
  length = MIN(length, RECEIVE_BUFFER_BYTES - self->request->len);
  if (length == 0)
    return;
  if (self->request->len == 0)
    begin_request(self, now);

  g_byte_array_append(self->request, bytes, (guint) length);
  self->last_byte_at = MAX(self->last_byte_at, now) + wire_time(self, length);
  if (self->options.echoes) {
    g_byte_array_append(self->echo, bytes, (guint) length);
    ws_timer_start_at(self->echo_timer, self->last_byte_at);
  }
  gboolean at_once = self->options.unpaced &&
                     self->funcs->is_complete(self->request->data, self->request->len, self->data);
  self->request_ends_at = at_once ? now : self->last_byte_at + self->speed.receive_timeout;
  ws_timer_start_at(self->request_timer, self->request_ends_at);
}

void
ws_sim_wire_end_request(WsSimWire *self)
{
  end_request(self);
}

static void
queue_piece(WsSimWire *self, const guint8 *bytes, gsize length, gint64 due)
{
  Piece *piece = g_malloc(sizeof *piece + length);
  piece->due = self->delivered_at = due;
  piece->length = length;
  memcpy(piece->bytes, bytes, length);
  g_queue_push_tail(&self->pieces, piece);
}

static gsize
find_piece_end(const WsSimReply *reply, gsize sent)
{
  gsize end = sent < reply->cut ? reply->cut : reply->bytes->len;
  return MIN(reply->serial_length > 0 ? end : MIN(end, sent + PIECE_BYTES), reply->bytes->len);
}

/* Every deadline counts from the request, so a timer that fires late delays nothing after it. */
void
ws_sim_wire_reply(WsSimWire *self, const WsSimReply *reply)
{
  if (reply->bytes->len == 0 || self->pieces.length > MAX_WAITING_PIECES)
    return;
  GTimeSpan gap = self->options.unpaced ? 0 : self->options.piece_gap;
  gint64 start = self->request_ends_at + (self->options.unpaced ? 0 : reply->delay);
  start = MAX(start, self->reply_ends_at);
  GTimeSpan lag = MAX(reply->lateness, self->delivered_at - start);

  for (gsize sent = 0, end = 0; sent < reply->bytes->len; sent = end) {
    end = find_piece_end(reply, sent);
    self->reply_ends_at =
        start + wire_time(self, reply->serial_length > 0 ? reply->serial_length : end);
    queue_piece(self, reply->bytes->data + sent, end - sent, self->reply_ends_at + lag);
    start += gap;
    if (end == reply->cut)
      lag += reply->cut_gap;
  }
  await_next_piece(self);
}

gint64
ws_sim_wire_get_reply_end(const WsSimWire *self)
{
  return self->delivered_at;
}

void
ws_sim_wire_hang_up(WsSimWire *self)
{
  end_request(self);
  ws_timer_stop(self->piece_timer);
  g_queue_clear_full(&self->pieces, g_free);
  ws_timer_stop(self->echo_timer);
  g_byte_array_set_size(self->echo, 0);
  self->reply_ends_at = self->delivered_at = 0;
}
