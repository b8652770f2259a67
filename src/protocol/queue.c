#include "protocol/queue.h"

#include <glib/gi18n.h>

#include "protocol/receiver.h"

enum {
  /* After this many urgent requests in a row, a routine one has its turn. */
  URGENT_RUN = 4,
  /* A reply is reckoned with for this many timeouts after its request. */
  LATE_TIMEOUTS = 4,
  LONGEST_FRAME = 256,
  /* A CIM sends its reply in pieces of this size. */
  PIECE_SIZE = 16,
};

#define SECRET_TIME (30 * WS_SEC)

typedef struct {
  WsRequest request;
  WsReplyFunc func; /* NULL once cancelled in flight */
  gpointer owner;
} Entry;

struct WsQueue {
  WsClock *clock;
  WsTimer *timer; /* the deadline of the request in flight, or the time to send the next */
  WsTraceFunc trace;
  gpointer trace_data;

  WsLine *line;
  const WsCodec *codec;
  WsReceiver *receiver;
  WsQueueTiming timing;

  GQueue urgent;
  GQueue routine;
  guint urgent_run;

  Entry *in_flight;
  gboolean spoilt;  /* its reply seems to have come, damaged */
  gboolean secret;  /* the last request sent was; what comes back may echo it */
  gint64 reply_due; /* for the first byte */
  gint64 heard_at;  /* the last byte received */
  gint64 idle_since;
  gint64 secret_until; /* the reply to a secret request may still come, late */
};

static void
trace_bytes(const WsQueue *self, char direction, const guint8 *bytes, gsize length,
            const char *meaning)
{
  gboolean masked = self->secret || ws_clock_now(self->clock) < self->secret_until;
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_append_c(text, direction);
  for (gsize i = 0; i < length; i++) {
    if (direction == '>' ? self->secret && i >= 2 : masked)
      g_string_append(text, " **");
    else
      g_string_append_printf(text, " %02X", bytes[i]);
  }
  g_string_append_printf(text, "  (%s)", meaning);
  self->trace(text->str, self->trace_data);
}

static void
trace_piece(const WsQueue *self, const WsPiece *piece)
{
  static const char *const meanings[] = {
    [WS_PIECE_REPLY] = N_("reply"),     [WS_PIECE_ECHO] = N_("echo"),
    [WS_PIECE_LATE] = N_("late reply"), [WS_PIECE_CORRUPT] = N_("bad check"),
    [WS_PIECE_NOISE] = N_("noise"),
  };
  if (self->trace == NULL)
    return;
  gboolean refused = piece->kind == WS_PIECE_REPLY && piece->reply.status == WS_REPLY_REFUSED;
  g_autofree char *meaning =
      refused ? ws_reply_describe_refusal(&piece->reply) : g_strdup(_(meanings[piece->kind]));
  trace_bytes(self, '<', piece->bytes, piece->length, meaning);
}

static GTimeSpan
wire_time(const WsQueue *self, gsize bytes)
{
  return ws_port_settings_wire_time(&self->timing.port, bytes);
}

/* The longest pause inside a frame. */
static GTimeSpan
gap(const WsQueue *self)
{
  return wire_time(self, PIECE_SIZE) + MAX(self->timing.timeout / 4, 100 * WS_MSEC);
}

/* However much noise arrives, nothing waits longer than this for it to end. */
static GTimeSpan
patience(const WsQueue *self)
{
  return wire_time(self, LONGEST_FRAME) + (LONGEST_FRAME / PIECE_SIZE) * gap(self);
}

static gint64
deadline(const WsQueue *self)
{
  gint64 pause_over = self->heard_at + gap(self);
  if (ws_receiver_is_mid_frame(self->receiver))
    return CLAMP(pause_over, self->reply_due, self->reply_due + patience(self));
  return self->spoilt ? MIN(pause_over, self->reply_due) : self->reply_due;
}

static GQueue *
next_list(WsQueue *self)
{
  gboolean routine_turn = self->urgent_run >= URGENT_RUN && self->routine.length > 0;
  return self->urgent.length > 0 && !routine_turn ? &self->urgent : &self->routine;
}

static gint64
send_time(const WsQueue *self, const Entry *entry)
{
  GTimeSpan silence = ws_receiver_is_mid_frame(self->receiver) ? gap(self) : 0;
  gint64 quiet = self->heard_at + MAX(silence, self->timing.quiet);
  return MAX(MIN(quiet, self->idle_since + self->timing.timeout + self->timing.quiet),
             ws_receiver_confusable_until(self->receiver, &entry->request));
}

static void
schedule(WsQueue *self)
{
  const Entry *next = g_queue_peek_head(next_list(self));
  if (self->in_flight != NULL)
    ws_timer_start_at(self->timer, deadline(self));
  else if (next != NULL && self->line != NULL)
    ws_timer_start_at(self->timer, send_time(self, next));
  else
    ws_timer_stop(self->timer);
}

static void
finish(WsQueue *self, const WsReply *reply)
{
  g_autofree Entry *entry = g_steal_pointer(&self->in_flight);
  self->idle_since = ws_clock_now(self->clock);
  if (entry->func != NULL)
    entry->func(reply, entry->owner);
}

static void
take_pieces(WsQueue *self, gboolean ended)
{
  WsPiece piece;
  while (ws_receiver_next(self->receiver, ended, &piece) != WS_PIECE_NOTHING) {
    trace_piece(self, &piece);
    if (piece.kind == WS_PIECE_CORRUPT)
      self->spoilt = TRUE;
    else if (piece.kind == WS_PIECE_REPLY)
      finish(self, &piece.reply);
  }
}

static void
time_out(WsQueue *self)
{
  static const WsReply nothing = { .status = WS_REPLY_NONE };
  take_pieces(self, TRUE);
  if (self->in_flight == NULL)
    return;
  if (self->trace != NULL)
    trace_bytes(self, '!', NULL, 0, _("no reply"));
  if (self->secret)
    self->secret_until = ws_clock_now(self->clock) + SECRET_TIME;
  ws_receiver_give_up(self->receiver);
  finish(self, &nothing);
}

static void
send_next(WsQueue *self)
{
  take_pieces(self, TRUE);

  GQueue *list = next_list(self);
  self->urgent_run = list == &self->urgent && self->routine.length > 0 ? self->urgent_run + 1 : 0;
  self->in_flight = g_queue_pop_head(list);

  const WsRequest *request = &self->in_flight->request;
  gint64 now = ws_clock_now(self->clock);
  const GByteArray *frame =
      ws_receiver_expect(self->receiver, request, now, now + LATE_TIMEOUTS * self->timing.timeout);
  self->spoilt = FALSE;
  self->secret = request->secret;
  self->reply_due = now + wire_time(self, frame->len + PIECE_SIZE) +
                    (request->timeout != 0 ? request->timeout : self->timing.timeout);
  ws_line_write(self->line, frame->data, frame->len);

  if (self->trace != NULL) {
    g_autofree char *meaning = ws_request_describe(request);
    trace_bytes(self, '>', frame->data, frame->len, meaning);
  }
}

static void
on_timer(gpointer data)
{
  WsQueue *self = data;
  if (self->in_flight != NULL)
    time_out(self);
  else
    send_next(self);
  schedule(self);
}

WsQueue *
ws_queue_new(WsClock *clock)
{
  WsQueue *self = g_new0(WsQueue, 1);
  self->clock = clock;
  self->timer = ws_timer_new(clock, on_timer, self);
  return self;
}

void
ws_queue_free(WsQueue *self)
{
  ws_queue_detach(self);
  ws_timer_free(self->timer);
  g_free(self);
}

WsClock *
ws_queue_get_clock(const WsQueue *self)
{
  return self->clock;
}

void
ws_queue_set_trace(WsQueue *self, WsTraceFunc func, gpointer data)
{
  self->trace = func;
  self->trace_data = data;
}

void
ws_queue_attach(WsQueue *self, WsLine *line, const WsCodec *codec, const WsQueueTiming *timing)
{
  /* The last user's request may still be on the wire. */
  if (self->line == line && self->codec == codec) {
    self->timing = *timing;
    return;
  }
  ws_queue_detach(self);
  self->codec = codec;
  self->line = line;
  self->receiver = ws_receiver_new(codec);
  self->timing = *timing;
  self->heard_at = self->idle_since = ws_clock_now(self->clock);
}

void
ws_queue_detach(WsQueue *self)
{
  self->line = NULL;
  g_clear_pointer(&self->receiver, ws_receiver_free);
  g_clear_pointer(&self->in_flight, g_free);
  g_queue_clear_full(&self->urgent, g_free);
  g_queue_clear_full(&self->routine, g_free);
  ws_timer_stop(self->timer);
}

void
ws_queue_receive(WsQueue *self, const guint8 *bytes, gsize length)
{
  if (self->line == NULL)
    return;
  self->heard_at = ws_clock_now(self->clock);
  ws_receiver_feed(self->receiver, bytes, length);
  take_pieces(self, FALSE);
  schedule(self);
}

void
ws_queue_submit(WsQueue *self, const WsRequest *request, WsReplyFunc func, gpointer owner)
{
  Entry *entry = g_new(Entry, 1);
  *entry = (Entry){ *request, func, owner };
  g_queue_push_tail(request->urgent ? &self->urgent : &self->routine, entry);
  if (self->in_flight == NULL)
    self->idle_since = ws_clock_now(self->clock);
  schedule(self);
}

static void
drop_owned(GQueue *list, gconstpointer owner)
{
  for (GList *link = list->head, *next; link != NULL; link = next) {
    next = link->next;
    if (((Entry *) link->data)->owner == owner) {
      g_free(link->data);
      g_queue_delete_link(list, link);
    }
  }
}

gboolean
ws_queue_cancel(WsQueue *self, gconstpointer owner)
{
  drop_owned(&self->urgent, owner);
  drop_owned(&self->routine, owner);
  schedule(self);

  Entry *entry = self->in_flight;
  if (entry == NULL || entry->owner != owner)
    return FALSE;
  entry->func = NULL;
  entry->owner = NULL;
  return TRUE;
}
