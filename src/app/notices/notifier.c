#include "app/notices/notifier.h"

#include <libnotify/notify.h>

#include "config.h"
#include "watch/mailbox.h"

enum {
  MOST_CLICKABLE = 100,
};

typedef struct {
  WsNotice notice; /* with no title, it takes the standing one away */
  int version;     /* of the standing notice; 0 for any other */
  gboolean is_news;
} Letter;

struct _WsNotifier {
  GObject parent_instance;
  GMainContext *context;
  GThread *thread; /* NULL until there is something to tell */
  WsMailbox *letters;
  WsMailbox *clicks;
  int latest_version; /* atomic */

  /* The thread's. A notice takes clicks only while it is referenced. */
  GQueue shown;
  NotifyNotification *standing;
  gboolean news_untold;
};

G_DEFINE_FINAL_TYPE(WsNotifier, ws_notifier, G_TYPE_OBJECT)

static guint clicked_signal;

static void
clear_letter(gpointer data)
{
  WsNotice *notice = &((Letter *) data)->notice;
  g_free(notice->title);
  g_free(notice->body);
  g_free(notice->button);
  if (notice->subject != NULL)
    notice->free_subject(notice->subject);
}

static void
letter_unref(gpointer letter)
{
  g_atomic_rc_box_release_full(letter, clear_letter);
}

static void
deliver_click(gpointer item, gpointer data)
{
  const WsNotice *notice = &((Letter *) item)->notice;
  g_signal_emit(data, clicked_signal, g_quark_from_static_string(notice->topic), notice->subject);
  letter_unref(item);
}

/* The thread */

static void
on_action(NotifyNotification *shown, char *action, gpointer letter)
{
  ws_mailbox_post(ws_notifier_get_default()->clicks, g_atomic_rc_box_acquire(letter));
}

/* A daemon without markup would show the escapes. */
static char *
escape_body(const char *body)
{
  GList *capabilities = notify_get_server_caps();
  gboolean plain = capabilities != NULL &&
                   g_list_find_custom(capabilities, "body-markup", (GCompareFunc) strcmp) == NULL;
  g_list_free_full(capabilities, g_free);
  return plain ? g_strdup(body) : g_markup_escape_text(body, -1);
}

static NotifyNotification *
new_notification(Letter *letter)
{
  NotifyNotification *shown = notify_notification_new(letter->notice.title, NULL, WS_APP_ID);
  notify_notification_set_urgency(shown, NOTIFY_URGENCY_CRITICAL);
  notify_notification_set_timeout(shown, NOTIFY_EXPIRES_NEVER);
  notify_notification_set_hint(shown, "desktop-entry", g_variant_new_string(WS_APP_ID));
  notify_notification_add_action(shown, "default", letter->notice.button, on_action,
                                 g_atomic_rc_box_acquire(letter), letter_unref);
  return shown;
}

static gboolean
show(NotifyNotification *shown, const WsNotice *notice)
{
  g_autofree char *body = escape_body(notice->body);
  notify_notification_update(shown, notice->title, body, WS_APP_ID);
  return notify_notification_show(shown, NULL);
}

/* Unlike the other calls, this one fails without a warning when there is no daemon. */
static gboolean
has_daemon(void)
{
  return notify_get_server_info(NULL, NULL, NULL, NULL);
}

static void
show_single(WsNotifier *self, Letter *letter)
{
  if (!has_daemon())
    return;
  NotifyNotification *shown = new_notification(letter);
  show(shown, &letter->notice);
  g_queue_push_tail(&self->shown, shown);
  if (self->shown.length > MOST_CLICKABLE)
    g_object_unref(g_queue_pop_head(&self->shown));
}

static void
withdraw_standing(WsNotifier *self)
{
  self->news_untold = FALSE;
  if (self->standing != NULL && has_daemon())
    notify_notification_close(self->standing, NULL);
  g_clear_object(&self->standing);
}

/* Of the versions that pile up behind a slow daemon, only the last is shown. */
static void
show_standing(WsNotifier *self, Letter *letter)
{
  self->news_untold |= letter->is_news;
  if (letter->version != g_atomic_int_get(&self->latest_version))
    return;
  if (self->standing != NULL && notify_notification_get_closed_reason(self->standing) != -1)
    g_clear_object(&self->standing);

  if (letter->notice.title == NULL) {
    withdraw_standing(self);
  } else if ((self->standing != NULL || self->news_untold) && has_daemon()) {
    if (self->standing == NULL)
      self->standing = new_notification(letter);
    if (show(self->standing, &letter->notice))
      self->news_untold = FALSE;
  }
}

static void
deliver_letter(gpointer item, gpointer data)
{
  Letter *letter = item;
  if (letter->version == 0)
    show_single(data, letter);
  else
    show_standing(data, letter);
  letter_unref(letter);
}

static gpointer
run_thread(gpointer context)
{
  g_autoptr(GMainLoop) loop = g_main_loop_new(context, FALSE);
  g_main_context_push_thread_default(context);
  notify_init("Watchstand");
  g_main_loop_run(loop);
  return NULL;
}

/* The type */

static void
ws_notifier_class_init(WsNotifierClass *class)
{
  clicked_signal = g_signal_new("clicked", WS_TYPE_NOTIFIER, G_SIGNAL_RUN_LAST | G_SIGNAL_DETAILED,
                                0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
ws_notifier_init(WsNotifier *self)
{
  self->context = g_main_context_new();
  self->letters = ws_mailbox_new(self->context, deliver_letter, self, letter_unref);
  self->clicks = ws_mailbox_new(NULL, deliver_click, self, letter_unref);
}

WsNotifier *
ws_notifier_get_default(void)
{
  static WsNotifier *notifier;
  if (notifier == NULL)
    notifier = g_object_new(WS_TYPE_NOTIFIER, NULL);
  return notifier;
}

static void
post(WsNotifier *self, Letter letter)
{
  if (self->thread == NULL)
    self->thread = g_thread_new("notices", run_thread, self->context);
  letter.notice.title = g_strdup(letter.notice.title);
  letter.notice.body = g_strdup(letter.notice.body);
  letter.notice.button = g_strdup(letter.notice.button);
  ws_mailbox_post(self->letters, g_atomic_rc_box_dup(sizeof letter, &letter));
}

void
ws_notifier_tell(WsNotifier *self, const WsNotice *notice)
{
  post(self, (Letter){ *notice });
}

void
ws_notifier_set_standing(WsNotifier *self, const WsNotice *notice, gboolean is_news)
{
  int version = g_atomic_int_add(&self->latest_version, 1) + 1;
  post(self, (Letter){ notice != NULL ? *notice : (WsNotice){ 0 }, version, is_news });
}
