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

/* A brief request waits this many times as long as replies take to begin, and at least this long.
 */
#define BRIEF_FACTOR 3
#define BRIEF_LEAST (150 * WS_MSEC)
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

  guint16 transaction;
  gint64 sent_at;
  GTimeSpan usual_wait; /* for a reply to begin; follows a rise at once, and a fall slowly */
  WsRequest unanswered; /* the last one, unless it was answered; to count retries */
  WsTrafficCounts counts;
  gint64 secret_until; /* the reply to a secret request may still come, late */
};

static void
trace_bytes(const WsQueue *self, WsTrafficKind kind, const guint8 *bytes, gsize length,
            const char *meaning)
{
  gsize plain = self->secret ? 2 : length;
  if (kind != WS_TRAFFIC_REQUEST &&
      (self->secret || ws_clock_now(self->clock) < self->secret_until))
    plain = 0;
  g_autoptr(GString) hex = g_string_new(NULL);
  for (gsize i = 0; i < length; i++) {
    g_string_append(hex, i > 0 ? " " : "");
    if (i < plain)
      g_string_append_printf(hex, "%02X", bytes[i]);
    else
      g_string_append(hex, "**");
  }
  WsTraffic traffic = { kind, hex->str, (char *) meaning, self->heard_at - self->sent_at,
                        self->counts };
  self->trace(&traffic, self->trace_data);
}

static void
trace_piece(const WsQueue *self, const WsPiece *piece)
{
  static const struct {
    WsTrafficKind kind;
    const char *meaning;
  } kinds[] = {
    [WS_PIECE_REPLY] = { WS_TRAFFIC_REPLY, N_("reply") },
    [WS_PIECE_ECHO] = { WS_TRAFFIC_ECHO, N_("echo") },
    [WS_PIECE_LATE] = { WS_TRAFFIC_LATE, N_("late reply") },
    [WS_PIECE_CORRUPT] = { WS_TRAFFIC_BAD_CHECK, N_("bad check") },
    [WS_PIECE_NOISE] = { WS_TRAFFIC_NOISE, N_("noise") },
  };
  if (self->trace == NULL)
    return;
  gboolean refused = piece->kind == WS_PIECE_REPLY && piece->reply.status == WS_REPLY_REFUSED;
  g_autofree char *refusal = refused ? ws_reply_describe_refusal(&piece->reply) : NULL;
  trace_bytes(self, refused ? WS_TRAFFIC_REFUSAL : kinds[piece->kind].kind, piece->bytes,
              piece->length, refused ? refusal : _(kinds[piece->kind].meaning));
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
count_reply(WsQueue *self, const WsPiece *piece)
{
  GTimeSpan taken = self->heard_at - self->sent_at;
  self->counts.replies++;
  self->counts.refusals += piece->reply.status == WS_REPLY_REFUSED ? 1 : 0;
  self->counts.total_reply_time += taken;
  self->counts.longest_reply_time = MAX(self->counts.longest_reply_time, taken);
  self->usual_wait = MAX(taken - wire_time(self, piece->length), self->usual_wait * 15 / 16);
  self->unanswered.count = 0;
}

static void
count_piece(WsQueue *self, const WsPiece *piece)
{
  if (piece->kind == WS_PIECE_REPLY)
    count_reply(self, piece);
  else if (piece->kind == WS_PIECE_ECHO)
    self->counts.echoes++;
  else if (piece->kind == WS_PIECE_LATE)
    self->counts.late_replies++;
  else if (piece->kind == WS_PIECE_CORRUPT)
    self->counts.bad_checks++;
  else
    self->counts.noise_bytes += piece->length;
}

static void
take_pieces(WsQueue *self, gboolean ended)
{
  WsPiece piece;
  while (ws_receiver_next(self->receiver, ended, &piece) != WS_PIECE_NOTHING) {
    count_piece(self, &piece);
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
  self->counts.timeouts += self->spoilt ? 0 : 1;
  if (self->trace != NULL)
    trace_bytes(self, WS_TRAFFIC_TIMEOUT, NULL, 0, _("no reply"));

  if (self->secret)
    self->secret_until = ws_clock_now(self->clock) + SECRET_TIME;
  ws_receiver_give_up(self->receiver);
  finish(self, &nothing);
}

static GTimeSpan
timeout_for(const WsQueue *self, const WsRequest *request)
{
  if (!request->brief || self->usual_wait == 0)
    return self->timing.timeout;
  return MIN(MAX(BRIEF_FACTOR * self->usual_wait, BRIEF_LEAST), self->timing.timeout);
}

static void
count_request(WsQueue *self, const WsRequest *request)
{
  const WsRequest *last = &self->unanswered;
  self->counts.requests++;
  if (last->count != 0 && last->unit == request->unit && last->operation == request->operation &&
      last->address == request->address)
    self->counts.retries++;
  self->unanswered = *request;
}

static void
send_next(WsQueue *self)
{
  take_pieces(self, TRUE);

  GQueue *list = next_list(self);
  self->urgent_run = list == &self->urgent && self->routine.length > 0 ? self->urgent_run + 1 : 0;
  self->in_flight = g_queue_pop_head(list);

  WsRequest *request = &self->in_flight->request;
  request->transaction = self->codec->numbered ? ++self->transaction : 0;
  count_request(self, request);
  gint64 now = ws_clock_now(self->clock);
  const GByteArray *frame =
      ws_receiver_expect(self->receiver, request, now, now + LATE_TIMEOUTS * self->timing.timeout);
  self->spoilt = FALSE;
  self->secret = request->secret;
  self->reply_due = now + wire_time(self, frame->len + PIECE_SIZE) + timeout_for(self, request);
  self->sent_at = now;
  ws_line_write(self->line, frame->data, frame->len);

  if (self->trace != NULL) {
    g_autofree char *meaning = ws_request_describe(request);
    trace_bytes(self, WS_TRAFFIC_REQUEST, frame->data, frame->len, meaning);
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

const WsTrafficCounts *
ws_queue_get_counts(const WsQueue *self)
{
  return &self->counts;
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
  self->usual_wait = 0;
  self->heard_at = self->idle_since = ws_clock_now(self->clock);
}

void
ws_queue_set_timeout(WsQueue *self, GTimeSpan timeout)
{
  self->timing.timeout = timeout;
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
