/* Carries items from any thread to one main context, in order. */
#pragma once

#include <glib.h>

typedef struct WsMailbox WsMailbox;

/* `deliver` takes over each item; `free_item` is for those that are never delivered. */
WsMailbox *ws_mailbox_new(GMainContext *context, GFunc deliver, gpointer data,
                          GDestroyNotify free_item);
void ws_mailbox_set_priority(WsMailbox *self, int priority);
void ws_mailbox_post(WsMailbox *self, gpointer item);
void ws_mailbox_free(WsMailbox *self);
