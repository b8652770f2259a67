#include "devices/register-reader.h"

#include <glib/gi18n.h>

#include "model/error.h"

typedef struct {
  guint16 address;
  guint16 count;
  gboolean proven; /* the device has answered it */
} Span;

/* Some devices ignore a request that they do not like, which looks the same as being dead. */
typedef enum {
  DOUBT_NONE,
  DOUBT_PROBING, /* a merged read got no answer, so its first part is tried alone */
  DOUBT_ALIVE,   /* that was answered, so the merged read has one more chance */
} Doubt;

struct WsRegisterReader {
  const WsRegisterMap *map;
  WsQueue *queue;
  guint8 unit;
  WsReadFunc done;
  gpointer data;

  GArray *plan; /* Span */
  WsRegisters *result;

  /* The read in hand. Its splits and values are kept only if it succeeds. */
  GArray *draft;
  WsRegisters *incoming;
  WsReadFlags flags;
  guint position;
  Doubt doubt;
  gboolean answered;
};

static GArray *
merge_blocks(const WsRegisterMap *map)
{
  GArray *plan = g_array_new(FALSE, FALSE, sizeof(Span));
  for (const WsBlock *block = map->blocks; block->count > 0; block++) {
    Span *last = plan->len > 0 ? &g_array_index(plan, Span, plan->len - 1) : NULL;
    Span alone = { block->address, block->count, FALSE };
    if (last != NULL && last->address + last->count == block->address &&
        last->count + block->count <= map->longest_read)
      last->count += block->count;
    else
      g_array_append_val(plan, alone);
  }
  return plan;
}

static gboolean
starts_block(const WsRegisterMap *map, guint address)
{
  for (const WsBlock *block = map->blocks; block->count > 0; block++) {
    if (block->address == address)
      return TRUE;
  }
  return FALSE;
}

static gboolean
starts_value(const WsRegisterMap *map, guint address)
{
  gboolean starts = FALSE;
  for (const WsField *field = map->fields; field != NULL && field->name != NULL; field++) {
    if (field->address < address && address < field->address + ws_field_width(field))
      return FALSE;
    starts = starts || field->address == address;
  }
  return starts;
}

static GArray *
cut(const WsRegisterMap *map, const Span *span, gboolean (*starts)(const WsRegisterMap *, guint))
{
  GArray *parts = g_array_new(FALSE, FALSE, sizeof(Span));
  Span part = { span->address, 1, FALSE };
  for (guint address = span->address + 1; address < (guint) span->address + span->count;
       address++) {
    if (starts(map, address)) {
      g_array_append_val(parts, part);
      part = (Span){ (guint16) address, 0, FALSE };
    }
    part.count++;
  }
  return g_array_append_val(parts, part);
}

/* The span's blocks, or if it is one block, its values. */
static GArray *
parts_of(const WsRegisterMap *map, const Span *span)
{
  g_autoptr(GArray) blocks = cut(map, span, starts_block);
  return blocks->len > 1 ? g_steal_pointer(&blocks) : cut(map, span, starts_value);
}

static Span *
current(const WsRegisterReader *self)
{
  return &g_array_index(self->draft, Span, self->position);
}

/* How many of the span's registers this read is to fetch. */
static guint16
count_wanted(const WsRegisterReader *self, const Span *span)
{
  if ((self->flags & WS_READ_SHORT) == 0)
    return span->count;
  return (guint16) CLAMP(self->map->tail - span->address, 0, span->count);
}

static void on_reply(const WsReply *reply, gpointer owner);

static void
ask(WsRegisterReader *self, const Span *span)
{
  WsRequest request = { WS_READ_REGISTERS,
                        self->unit,
                        span->address,
                        count_wanted(self, span),
                        .brief = (self->flags & WS_READ_BRIEF) != 0 && !self->answered,
                        .urgent = (self->flags & WS_READ_URGENT) != 0,
                        .secret = (self->flags & WS_READ_SECRET) != 0 };
  ws_queue_submit(self->queue, &request, on_reply, self);
}

static void
fail(WsRegisterReader *self, const WsReply *reply)
{
  g_autoptr(GError) error = NULL;
  if (reply->status == WS_REPLY_NONE) {
    error = g_error_new(WS_ERROR, WS_ERROR_NO_ANSWER,
                        _("The controller does not answer. Check its power, its cable and its "
                          "address."));
  } else {
    g_autofree char *reason = ws_reply_describe_refusal(reply);
    error = g_error_new(
        WS_ERROR, ws_reply_is_rejection(reply) ? WS_ERROR_REFUSED : WS_ERROR_NO_ANSWER,
        _("The controller could not be read (%s). Check its address and its type."), reason);
  }
  self->done(error, self->data);
}

static void
succeed(WsRegisterReader *self)
{
  WsRegisters *spare = self->result;
  self->result = self->incoming;
  self->incoming = spare;
  g_array_unref(self->plan);
  self->plan = g_steal_pointer(&self->draft);
  self->done(NULL, self->data);
}

static void
move_on(WsRegisterReader *self, const WsReply *reply)
{
  self->doubt = DOUBT_NONE;
  if (++self->position < self->draft->len && count_wanted(self, current(self)) > 0)
    ask(self, current(self));
  else if (self->answered)
    succeed(self);
  else
    fail(self, reply);
}

static void
split(WsRegisterReader *self, const GArray *parts)
{
  self->doubt = DOUBT_NONE;
  g_array_remove_index(self->draft, self->position);
  g_array_insert_vals(self->draft, self->position, parts->data, parts->len);
  ask(self, current(self));
}

static void
on_rejected(WsRegisterReader *self, const WsReply *reply)
{
  g_autoptr(GArray) parts = parts_of(self->map, current(self));
  if (current(self)->proven) {
    /* More likely a lost login than a map that has changed. It is split if it happens again. */
    for (guint i = 0; i < self->plan->len; i++)
      g_array_index(self->plan, Span, i).proven = FALSE;
    fail(self, reply);
  } else if (parts->len > 1) {
    split(self, parts);
  } else if (self->position == 0 && self->map->first_block_vital) {
    fail(self, reply);
  } else {
    move_on(self, reply);
  }
}

static void
on_unanswered(WsRegisterReader *self, const WsReply *reply)
{
  g_autoptr(GArray) parts = parts_of(self->map, current(self));
  if (self->doubt == DOUBT_ALIVE) {
    split(self, parts);
  } else if ((self->flags & WS_READ_PERSIST) == 0) {
    fail(self, reply);
  } else {
    self->flags &= ~WS_READ_PERSIST;
    if (!current(self)->proven && parts->len > 1 && reply->status == WS_REPLY_NONE)
      self->doubt = DOUBT_PROBING;
    ask(self, self->doubt == DOUBT_PROBING ? &g_array_index(parts, Span, 0) : current(self));
  }
}

static void
on_reply(const WsReply *reply, gpointer owner)
{
  WsRegisterReader *self = owner;
  Span *span = current(self);

  if (self->doubt == DOUBT_PROBING) {
    if (reply->status != WS_REPLY_DONE) {
      fail(self, reply);
      return;
    }
    self->doubt = DOUBT_ALIVE;
    self->flags |= WS_READ_PERSIST;
    ask(self, span);
  } else if (reply->status == WS_REPLY_DONE) {
    guint count = count_wanted(self, span);
    ws_registers_store(self->incoming, span->address, count, reply->values);
    span->proven = span->proven || count == span->count;
    self->answered = TRUE;
    move_on(self, reply);
  } else if (ws_reply_is_rejection(reply)) {
    on_rejected(self, reply);
  } else {
    on_unanswered(self, reply);
  }
}

WsRegisterReader *
ws_register_reader_new(const WsRegisterMap *map, WsQueue *queue, guint unit, WsReadFunc done,
                       gpointer data)
{
  WsRegisterReader *self = g_new(WsRegisterReader, 1);
  *self = (WsRegisterReader){ map, queue, (guint8) unit, done, data };
  self->plan = merge_blocks(map);
  self->result = ws_registers_new(map);
  self->incoming = ws_registers_new(map);
  return self;
}

void
ws_register_reader_free(WsRegisterReader *self)
{
  ws_register_reader_stop(self);
  g_array_unref(self->plan);
  ws_registers_free(self->result);
  ws_registers_free(self->incoming);
  g_free(self);
}

void
ws_register_reader_start(WsRegisterReader *self, WsReadFlags flags)
{
  g_return_if_fail((flags & WS_READ_SHORT) == 0 || self->map->tail != 0);
  ws_register_reader_stop(self);
  ws_registers_forget(self->incoming);
  if ((flags & WS_READ_SHORT) != 0)
    ws_registers_copy_from(self->incoming, self->result, self->map->tail);
  self->draft = g_array_copy(self->plan);
  self->flags = flags;
  self->position = 0;
  self->doubt = DOUBT_NONE;
  self->answered = FALSE;
  ask(self, current(self));
}

void
ws_register_reader_stop(WsRegisterReader *self)
{
  ws_queue_cancel(self->queue, self);
  g_clear_pointer(&self->draft, g_array_unref);
}

const WsRegisters *
ws_register_reader_get(const WsRegisterReader *self)
{
  return self->result;
}
