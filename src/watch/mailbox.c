#include "watch/mailbox.h"

struct WsMailbox {
  GSource source;
  GAsyncQueue *items;
  GFunc deliver;
  gpointer data;
};

/* One item a pass, so that a burst does not hold up the receiving loop. */
static gboolean
mailbox_dispatch(GSource *source, GSourceFunc unused, gpointer unused_data)
{
  WsMailbox *self = (WsMailbox *) source;
  g_source_set_ready_time(source, -1);
  gpointer item = g_async_queue_try_pop(self->items);
  if (g_async_queue_length(self->items) > 0)
    g_source_set_ready_time(source, 0);
  if (item != NULL)
    self->deliver(item, self->data);
  return G_SOURCE_CONTINUE;
}

static void
mailbox_finalize(GSource *source)
{
  g_async_queue_unref(((WsMailbox *) source)->items);
}

WsMailbox *
ws_mailbox_new(GMainContext *context, GFunc deliver, gpointer data, GDestroyNotify free_item)
{
  static GSourceFuncs funcs = { .dispatch = mailbox_dispatch, .finalize = mailbox_finalize };
  WsMailbox *self = (WsMailbox *) g_source_new(&funcs, sizeof(WsMailbox));
  self->items = g_async_queue_new_full(free_item);
  self->deliver = deliver;
  self->data = data;
  g_source_attach(&self->source, context);
  return self;
}

void
ws_mailbox_set_priority(WsMailbox *self, int priority)
{
  g_source_set_priority(&self->source, priority);
}

void
ws_mailbox_post(WsMailbox *self, gpointer item)
{
  g_async_queue_push(self->items, item);
  g_source_set_ready_time(&self->source, 0);
}

void
ws_mailbox_free(WsMailbox *self)
{
  g_source_destroy(&self->source);
  g_source_unref(&self->source);
}
