/* Desktop notices. libnotify blocks while the daemon hangs, so it has a thread of its own, for
 * which nothing ever waits. With no daemon nothing is shown, so a notice must never be the only way
 * that something is told.
 *
 * Signal "clicked::TOPIC" (gpointer subject): in the main thread. */
#pragma once

#include <glib-object.h>

/* Its texts are plain, and are copied. */
typedef struct {
  const char *topic; /* static */
  char *title;
  char *body;
  char *button;
  gpointer subject;            /* taken over; may be NULL */
  GDestroyNotify free_subject; /* called in any thread */
} WsNotice;

#define WS_TYPE_NOTIFIER (ws_notifier_get_type())
G_DECLARE_FINAL_TYPE(WsNotifier, ws_notifier, WS, NOTIFIER, GObject)

/* It lasts as long as the process, as libnotify's own state does. */
WsNotifier *ws_notifier_get_default(void);

void ws_notifier_tell(WsNotifier *self, const WsNotice *notice);

/* The one notice that is rewritten in place; NULL takes it away. Unless it `is_news`, it does not
 * come back once the operator has closed it. */
void ws_notifier_set_standing(WsNotifier *self, const WsNotice *notice, gboolean is_news);
