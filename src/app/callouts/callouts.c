/* Auto-answer: keeps the engine answering for the open list, and tells the operator of each call.
 */
#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/callouts/answer-dialog.h"
#include "app/callouts/call-status.h"
#include "app/callouts/log-window.h"
#include "app/callouts/strip.h"
#include "app/dialogs/message.h"
#include "app/notices/alert.h"
#include "app/notices/notifier.h"
#include "app/panels/widgets.h"
#include "app/widgets.h"

typedef struct {
  gboolean answering;    /* the engine has been asked to */
  gboolean demo;         /* of the list that the engine was given last */
  gboolean in_call;      /* the phone has rung, and the callout is still to come */
  gboolean orphaned;     /* and that call belongs to a list that has been closed since */
  gboolean said_in_call; /* the engine's last word on answering */
  GPtrArray *calls;      /* WsCallRecord: the latest since the list was opened */
  WsWindowFunc after_question;

  WsCallStatus *status;
  GtkLabel *unseen_label; /* the strip is behind the logon screen, and the status bar is not */
  guint unseen;
  WsCalloutStrip *strip;
  WsBanner *deaf_banner;
  WsBanner *warning_banner;
  WsLogWindow *log_window; /* weak */
} Callouts;

static Callouts *
get_callouts(WsWindow *self)
{
  return g_object_get_data(G_OBJECT(self), "callouts");
}

static gboolean
is_demo(WsWindow *self)
{
  return ws_document_get_demo(self->document) != NULL;
}

/* Showing a call */

static gboolean
can_show_site(WsWindow *self, const WsCallRecord *call)
{
  return call->demo == is_demo(self) && ws_document_find_site(self->document, call->site) != NULL;
}

/* Whether showing the site would end the connection in view. */
static gboolean
would_disconnect(WsWindow *self, const WsCallRecord *call)
{
  return !ws_window_shows_site(self, call->site) &&
         ws_live_site_is_in_use(ws_window_get_live_site(self));
}

/* A call never takes the view from an operator who is watching something else. */
static gboolean
is_view_free(WsWindow *self, const WsCallRecord *call)
{
  return !would_disconnect(self, call) && !ws_window_has_dialog(self) && !self->fleet_shown &&
         !ws_live_sites_is_watching_all(self->live);
}

/* A dialog is about the site in view, and nobody who has not logged on may end a connection. */
static void
show_site(WsWindow *self, const WsCallRecord *call)
{
  gtk_window_present(GTK_WINDOW(self));
  if (!can_show_site(self, call)) {
    ws_status_bar_say(self->status_bar, _("The site that called is not in the open site list."));
  } else if (ws_window_has_dialog(self)) {
    ws_status_bar_say(self->status_bar, _("Close the dialog, then press Show Site."));
  } else if (self->cover == NULL || !would_disconnect(self, call)) {
    ws_window_open_controller(self, call->site, call->address);
  }
}

static void
close_log(WsWindow *self)
{
  Callouts *callouts = get_callouts(self);
  WsLogWindow *log_window = callouts->log_window;
  g_clear_weak_pointer(&callouts->log_window);
  if (log_window != NULL)
    gtk_window_destroy(GTK_WINDOW(log_window));
}

/* The log would be in the way of the site. */
static void
on_site_chosen_in_log(WsWindow *self, WsCallRecord *chosen)
{
  g_autoptr(WsCallRecord) call = ws_call_record_ref(chosen);
  close_log(self);
  show_site(self, call);
}

static void
show_log(WsWindow *self)
{
  Callouts *callouts = get_callouts(self);
  if (callouts->log_window == NULL || !gtk_widget_get_visible(GTK_WIDGET(callouts->log_window))) {
    WsLogWindow *log_window = ws_log_window_new(self->document);
    for (guint i = 0; i < callouts->calls->len; i++)
      ws_log_window_add(log_window, callouts->calls->pdata[i]);
    gtk_window_set_transient_for(GTK_WINDOW(log_window), GTK_WINDOW(self));
    g_signal_connect_swapped(log_window, "show-site", G_CALLBACK(on_site_chosen_in_log), self);
    g_set_weak_pointer(&callouts->log_window, log_window);
  }
  gtk_window_present(GTK_WINDOW(callouts->log_window));
}

static void
on_notice_clicked(WsWindow *self, const WsCallRecord *call)
{
  if (call->site != NULL) {
    show_site(self, call);
    return;
  }
  gtk_window_present(GTK_WINDOW(self));
  g_action_group_activate_action(G_ACTION_GROUP(self), "auto-answer-log", NULL);
}

/* Following the list */

static void
show_answering(WsWindow *self, const WsEvent *event)
{
  Callouts *callouts = get_callouts(self);
  ws_call_status_set_answering(callouts->status, event);
  if (event == NULL || event->error == NULL) {
    ws_banner_hide(callouts->deaf_banner);
    return;
  }
  gboolean impaired = ws_answer_is_impaired(event);
  g_autofree char *text = g_strdup_printf(impaired ? _("Callouts may be missed. %s")
                                                   : _("Callouts are not being answered. %s"),
                                          event->message);
  ws_banner_show(callouts->deaf_banner, impaired ? WS_TONE_WARNING : WS_TONE_URGENT, text);
}

static void
stop_answering(WsWindow *self)
{
  get_callouts(self)->answering = FALSE;
  ws_live_sites_answer(self->live, NULL, WS_ANSWER_DEFAULT);
  show_answering(self, NULL);
}

/* The engine logs a call for the list that it was given last, so an orphan must end first: a real
 * call would otherwise go unlogged in the demo, and the demo's would reach a real log. */
static void
follow_list(WsWindow *self)
{
  Callouts *callouts = get_callouts(self);
  const WsSiteList *list = ws_document_get_list(self->document);
  if (list == NULL || !list->auto_answer.enabled || callouts->orphaned) {
    stop_answering(self);
    return;
  }
  callouts->answering = TRUE;
  callouts->demo = is_demo(self);
  ws_live_sites_answer(self->live, list, callouts->demo ? WS_ANSWER_NO_LOG : WS_ANSWER_DEFAULT);
}

static void
on_list_replaced(WsWindow *self)
{
  Callouts *callouts = get_callouts(self);
  callouts->orphaned = callouts->in_call;
  stop_answering(self);
  close_log(self);
  g_ptr_array_set_size(callouts->calls, 0);
  ws_callout_strip_drop_demo(callouts->strip);
}

/* Following the engine */

static void
on_answer(WsWindow *self, const WsEvent *event)
{
  Callouts *callouts = get_callouts(self);
  if (!callouts->answering)
    return;
  callouts->said_in_call = event->answer_state == WS_ANSWER_IN_CALL;
  if (callouts->said_in_call)
    callouts->in_call = TRUE;
  show_answering(self, event->message != NULL ? event : NULL);
}

/* The engine says nothing more of answering while a site has the modem straight after a call. */
static void
on_event(WsWindow *self, const WsEvent *event)
{
  Callouts *callouts = get_callouts(self);
  if (!callouts->answering || !callouts->said_in_call || callouts->in_call || event->incoming ||
      event->kind != WS_EVENT_SITE || event->state != WS_SITE_CONNECTING)
    return;
  const WsConnection *modem = ws_site_list_get_modem(ws_document_get_list(self->document), NULL);
  const WsConnection *used = ws_document_get_connection(self->document, event->site);
  if (modem == NULL || used == NULL || !g_str_equal(modem->port, used->port))
    return;
  on_answer(self, &(WsEvent){ WS_EVENT_ANSWER, .answer_state = WS_ANSWER_LINE_IN_USE,
                              .message = _("Not listening while the modem is in use") });
}

/* An orphan's values must not pass for those of a site with the same name in this list. */
static void
on_site_changed(WsWindow *self, const char *name)
{
  const WsLiveSite *site = ws_live_sites_get(self->live, name);
  if (get_callouts(self)->orphaned && site->purpose == WS_PURPOSE_CALLOUT &&
      ws_live_site_is_in_use(site))
    ws_live_sites_disconnect(self->live, name);
}

static void
count_unseen(WsWindow *self, guint count)
{
  Callouts *callouts = get_callouts(self);
  g_autofree char *text = g_strdup_printf(
      ngettext("%u callout: log on to see it", "%u callouts: log on to see them", count), count);
  callouts->unseen = count;
  gtk_label_set_text(callouts->unseen_label, text);
  gtk_widget_set_visible(GTK_WIDGET(callouts->unseen_label), count > 0);
}

static void
on_uncovered(WsWindow *self)
{
  count_unseen(self, 0);
}

static void
announce(WsWindow *self, WsCallRecord *call)
{
  ws_callout_strip_add(get_callouts(self)->strip, call);
  if (self->cover != NULL)
    count_unseen(self, get_callouts(self)->unseen + 1);
  g_autofree char *title = ws_call_record_dup_title(call);
  ws_notifier_tell(ws_notifier_get_default(),
                   &(WsNotice){ "callout", title, call->description,
                                call->site != NULL ? _("Show Site") : _("Show Log"),
                                ws_call_record_ref(call), ws_call_record_unref });
  ws_alert_sound();
}

static void
list_call(Callouts *callouts, WsCallRecord *call)
{
  g_ptr_array_add(callouts->calls, ws_call_record_ref(call));
  if (callouts->calls->len > WS_MOST_CALLS_LISTED)
    g_ptr_array_remove_index(callouts->calls, 0);
  if (callouts->log_window != NULL)
    ws_log_window_add(callouts->log_window, call);
}

static void
on_callout(WsWindow *self, const WsEvent *event)
{
  Callouts *callouts = get_callouts(self);
  g_autoptr(WsCallRecord) call = ws_call_record_new(event->callout, callouts->demo);
  callouts->in_call = FALSE;
  if (callouts->orphaned) {
    callouts->orphaned = FALSE;
    if (!call->demo)
      announce(self, call);
    follow_list(self);
    return;
  }
  list_call(callouts, call);
  announce(self, call);
  if (can_show_site(self, call) && is_view_free(self, call))
    ws_window_show_site(self, call->site);
}

static void
on_warning(WsWindow *self, const WsEvent *event)
{
  ws_banner_add(get_callouts(self)->warning_banner, WS_TONE_WARNING, event->message);
  gtk_widget_error_bell(GTK_WIDGET(self));
}

/* Actions */

static void
edit_settings(WsWindow *self)
{
  ws_dialog_present(ws_answer_dialog_new(self->document), self);
}

static void
stay_connected(WsWindow *self)
{
  ws_live_sites_stay_connected(self->live, ws_live_sites_get_call(self->live));
}

static void
hang_up(WsWindow *self)
{
  ws_live_sites_hang_up(self->live, ws_live_sites_get_call(self->live));
}

static void
on_stop_agreed(WsWindow *self)
{
  get_callouts(self)->after_question(self);
}

static AdwMessageDialog *
ask_about_answering(WsWindow *self)
{
  g_autofree char *name = ws_document_dup_title(self->document);
  g_autofree char *body = g_strdup_printf(
      _("The sites of “%s” are answered only while it is open in Watchstand. If you go on, nobody "
        "here will hear when one calls with an alarm."),
      name);
  AdwMessageDialog *dialog =
      ws_message_new(self, _("Stop answering callouts?"), body, _("_Keep Answering"));
  ws_message_add(dialog, "stop", _("_Stop Answering"), ADW_RESPONSE_DESTRUCTIVE);
  return dialog;
}

static AdwMessageDialog *
ask_about_watching(WsWindow *self)
{
  AdwMessageDialog *dialog = ws_message_new(
      self, _("Stop watching all sites?"),
      _("If you go on, their alarms are no longer announced, recorded or forwarded."),
      _("_Keep Watching"));
  ws_message_add(dialog, "stop", _("_Stop Watching"), ADW_RESPONSE_DESTRUCTIVE);
  return dialog;
}

void
ws_window_settle_answering(WsWindow *self, WsWindowFunc next)
{
  const WsSiteList *list = ws_document_get_list(self->document);
  gboolean real = list != NULL && !is_demo(self);
  AdwMessageDialog *dialog = NULL;
  if (real && list->auto_answer.enabled && ws_site_list_get_modem(list, NULL) != NULL)
    dialog = ask_about_answering(self);
  else if (real && ws_live_sites_is_watching_all(self->live))
    dialog = ask_about_watching(self);
  if (dialog == NULL) {
    next(self);
    return;
  }
  get_callouts(self)->after_question = next;
  g_signal_connect_swapped(dialog, "response::stop", G_CALLBACK(on_stop_agreed), self);
  ws_dialog_present(dialog, self);
}

/* Setting up */

static void
free_callouts(gpointer data)
{
  Callouts *callouts = data;
  g_clear_weak_pointer(&callouts->log_window);
  g_ptr_array_unref(callouts->calls);
  g_free(callouts);
}

static WsBanner *
add_banner(WsWindow *self, const char *name, const char *button)
{
  WsBanner *banner = g_object_new(WS_TYPE_BANNER, NULL);
  ws_widget_set_spoken_name(GTK_WIDGET(banner), name);
  ws_banner_set_button(banner, button, NULL);
  gtk_box_append(self->callout_box, GTK_WIDGET(banner));
  return banner;
}

static void
add_widgets(WsWindow *self, Callouts *callouts)
{
  callouts->unseen_label = g_object_new(GTK_TYPE_LABEL, "visible", FALSE, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(callouts->unseen_label), "unseen-callouts");
  ws_status_bar_add(self->status_bar, GTK_WIDGET(callouts->unseen_label));
  callouts->status = ws_call_status_new(self->live);
  ws_status_bar_add(self->status_bar, GTK_WIDGET(callouts->status));
  callouts->strip = g_object_new(WS_TYPE_CALLOUT_STRIP, NULL);
  gtk_box_append(self->callout_box, GTK_WIDGET(callouts->strip));
  callouts->deaf_banner = add_banner(self, _("Auto-answer failure"), NULL);
  callouts->warning_banner = add_banner(self, _("Warning"), _("Dismiss"));
}

static void
follow(WsWindow *self, gpointer source, const char *signal, GCallback callback)
{
  g_signal_connect_object(source, signal, callback, self, G_CONNECT_SWAPPED);
}

void
ws_window_init_callouts(WsWindow *self)
{
  static const WsAction actions[] = {
    { "auto-answer-settings", edit_settings, WS_IF_EDITING | WS_IF_LIST | WS_IF_WRITER },
    { "auto-answer-log", show_log, WS_IF_NO_DIALOG },
    { "stay-connected", stay_connected },
    { "hang-up", hang_up },
  };
  Callouts *callouts = g_new0(Callouts, 1);
  callouts->calls = g_ptr_array_new_with_free_func(ws_call_record_unref);
  g_object_set_data_full(G_OBJECT(self), "callouts", callouts, free_callouts);
  ws_load_style("callouts/callouts.css");
  add_widgets(self, callouts);
  ws_window_add_actions(self, actions, G_N_ELEMENTS(actions));

  follow(self, self->document, "replaced", G_CALLBACK(on_list_replaced));
  follow(self, self->document, "changed", G_CALLBACK(follow_list));
  follow(self, self->live, "answer", G_CALLBACK(on_answer));
  follow(self, self->live, "event", G_CALLBACK(on_event));
  follow(self, self->live, "site-changed", G_CALLBACK(on_site_changed));
  follow(self, self->live, "callout", G_CALLBACK(on_callout));
  follow(self, self->live, "warning", G_CALLBACK(on_warning));
  follow(self, callouts->strip, "show-site", G_CALLBACK(show_site));
  follow(self, ws_notifier_get_default(), "clicked::callout", G_CALLBACK(on_notice_clicked));
  /* The cover hides the body, but would not hide another window. */
  follow(self, self->body, "hide", G_CALLBACK(close_log));
  follow(self, self->body, "show", G_CALLBACK(on_uncovered));
}
