#include "app/callouts/notifier.h"

#include <glib/gi18n.h>
#include <libnotify/notify.h>

#include "config.h"
#include "watch/mailbox.h"

enum {
  MOST_CLICKABLE = 100,
};

struct _WsNotifier {
  GObject parent_instance;
  GMainContext *context;
  GThread *thread; /* NULL until there is something to tell */
  WsMailbox *calls;
  WsMailbox *clicks;
  GQueue shown; /* the thread's; a notice takes clicks only while it is referenced */
};

G_DEFINE_FINAL_TYPE(WsNotifier, ws_notifier, G_TYPE_OBJECT)

static guint clicked_signal;

static void
deliver_click(gpointer item, gpointer data)
{
  g_autoptr(WsCallRecord) call = item;
  g_signal_emit(data, clicked_signal, 0, call);
}

static void
on_action(NotifyNotification *notice, char *action, gpointer call)
{
  ws_mailbox_post(ws_notifier_get_default()->clicks, ws_call_record_ref(call));
}

/* A daemon without markup would show the escapes. */
static char *
dup_body(const WsCallRecord *call)
{
  GList *capabilities = notify_get_server_caps();
  gboolean plain = capabilities != NULL &&
                   g_list_find_custom(capabilities, "body-markup", (GCompareFunc) strcmp) == NULL;
  g_list_free_full(capabilities, g_free);
  return plain ? g_strdup(call->description) : g_markup_escape_text(call->description, -1);
}

static NotifyNotification *
new_notice(WsCallRecord *call)
{
  g_autofree char *title = ws_call_record_dup_title(call);
  g_autofree char *body = dup_body(call);
  NotifyNotification *notice = notify_notification_new(title, body, WS_APP_ID);
  notify_notification_set_urgency(notice, NOTIFY_URGENCY_CRITICAL);
  notify_notification_set_timeout(notice, NOTIFY_EXPIRES_NEVER);
  notify_notification_set_hint(notice, "desktop-entry", g_variant_new_string(WS_APP_ID));
  notify_notification_add_action(notice, "default",
                                 call->site != NULL ? _("Show Site") : _("Show Log"), on_action,
                                 ws_call_record_ref(call), ws_call_record_unref);
  return notice;
}

static void
deliver_call(gpointer item, gpointer data)
{
  WsNotifier *self = data;
  g_autoptr(WsCallRecord) call = item;
  /* Unlike the other calls, this one fails without a warning when there is no daemon. */
  if (!notify_get_server_info(NULL, NULL, NULL, NULL))
    return;
  NotifyNotification *notice = new_notice(call);
  notify_notification_show(notice, NULL);
  g_queue_push_tail(&self->shown, notice);
  if (self->shown.length > MOST_CLICKABLE)
    g_object_unref(g_queue_pop_head(&self->shown));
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

static void
ws_notifier_class_init(WsNotifierClass *class)
{
  clicked_signal = g_signal_new("clicked", WS_TYPE_NOTIFIER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
ws_notifier_init(WsNotifier *self)
{
  self->context = g_main_context_new();
  self->calls = ws_mailbox_new(self->context, deliver_call, self, ws_call_record_unref);
  self->clicks = ws_mailbox_new(NULL, deliver_click, self, ws_call_record_unref);
}

WsNotifier *
ws_notifier_get_default(void)
{
  static WsNotifier *notifier;
  if (notifier == NULL)
    notifier = g_object_new(WS_TYPE_NOTIFIER, NULL);
  return notifier;
}

void
ws_notifier_tell(WsNotifier *self, WsCallRecord *call)
{
  if (self->thread == NULL)
    self->thread = g_thread_new("notices", run_thread, self->context);
  ws_mailbox_post(self->calls, ws_call_record_ref(call));
}
