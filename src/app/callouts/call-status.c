#include "app/callouts/call-status.h"

#include <glib/gi18n.h>

#include "app/state-icon.h"
#include "app/widgets.h"
#include "model/clock.h"
#include "model/error.h"

struct _WsCallStatus {
  AdwBin parent_instance;
  WsLiveSites *live;
  guint tick;

  GtkWidget *call_box;
  GtkLabel *call_label;
  GtkWidget *stay_button;
  GtkWidget *answer_box;
  GtkWidget *answer_pill;
  GtkImage *answer_icon;
  GtkLabel *answer_label;
};

G_DEFINE_FINAL_TYPE(WsCallStatus, ws_call_status, ADW_TYPE_BIN)

static char *
describe_countdown(const char *site, GTimeSpan left)
{
  guint seconds = (guint) ((left + WS_SEC - 1) / WS_SEC);
  g_autofree char *clock = seconds < 3600 ? g_strdup_printf("%u:%02u", seconds / 60, seconds % 60)
                                          : g_strdup_printf("%u:%02u:%02u", seconds / 3600,
                                                            seconds / 60 % 60, seconds % 60);
  /* Translators: a site, then the time that is left, such as 1:58. */
  return g_strdup_printf(_("Hanging up on %s in %s"), site, clock);
}

static void update_call(WsCallStatus *self);

static void
on_tick(gpointer data)
{
  WsCallStatus *self = data;
  self->tick = 0;
  update_call(self);
}

static void
update_call(WsCallStatus *self)
{
  const char *site = ws_live_sites_get_call(self->live);
  g_clear_handle_id(&self->tick, g_source_remove);
  gtk_widget_set_visible(self->call_box, site != NULL);
  if (site == NULL)
    return;

  gint64 hang_up_at = ws_live_sites_get(self->live, site)->hang_up_at;
  GTimeSpan left = MAX(hang_up_at - g_get_monotonic_time(), 0);
  g_autofree char *text = hang_up_at != 0 ? describe_countdown(site, left)
                                          : g_strdup_printf(_("%s is on the line"), site);
  ws_label_update(GTK_WIDGET(self->call_label), text);
  gtk_widget_set_visible(self->stay_button, hang_up_at != 0);
  if (left > 0)
    self->tick = g_timeout_add_once((guint) (left % WS_SEC / WS_MSEC) + 1, on_tick, self);
}

static void
dispose(GObject *object)
{
  WsCallStatus *self = WS_CALL_STATUS(object);
  g_clear_handle_id(&self->tick, g_source_remove);
  g_clear_object(&self->live);
  G_OBJECT_CLASS(ws_call_status_parent_class)->dispose(object);
}

static void
ws_call_status_class_init(WsCallStatusClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("callouts/call-status"));
  gtk_widget_class_bind_template_child(widget_class, WsCallStatus, call_box);
  gtk_widget_class_bind_template_child(widget_class, WsCallStatus, call_label);
  gtk_widget_class_bind_template_child(widget_class, WsCallStatus, stay_button);
  gtk_widget_class_bind_template_child(widget_class, WsCallStatus, answer_box);
  gtk_widget_class_bind_template_child(widget_class, WsCallStatus, answer_pill);
  gtk_widget_class_bind_template_child(widget_class, WsCallStatus, answer_icon);
  gtk_widget_class_bind_template_child(widget_class, WsCallStatus, answer_label);
}

static void
ws_call_status_init(WsCallStatus *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

WsCallStatus *
ws_call_status_new(WsLiveSites *live)
{
  WsCallStatus *self = g_object_new(WS_TYPE_CALL_STATUS, NULL);
  self->live = g_object_ref(live);
  g_signal_connect_object(live, "site-changed", G_CALLBACK(update_call), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(live, "countdown", G_CALLBACK(update_call), self, G_CONNECT_SWAPPED);
  return self;
}

gboolean
ws_answer_is_impaired(const WsEvent *event)
{
  return event->answer_state == WS_ANSWER_FAILED && ws_error_is(event->error, WS_ERROR_INVALID);
}

void
ws_call_status_set_answering(WsCallStatus *self, const WsEvent *event)
{
  gtk_widget_set_visible(self->answer_box, event != NULL);
  if (event == NULL)
    return;

  gboolean impaired = ws_answer_is_impaired(event);
  gboolean failed = event->error != NULL && !impaired;
  const char *message = impaired ? _("Listening, without the init string") : event->message;
  g_autofree char *text =
      failed ? g_strdup_printf(_("Not listening: %s"), message) : g_strdup(message);
  WsStateLook look = ws_state_look(NULL, FALSE);
  if (failed)
    look = (WsStateLook){ "ws-alarm-symbolic", "failed" };
  else if (impaired)
    look = ws_state_look_of(WS_STATE_ALARM);
  else if (event->answer_state == WS_ANSWER_LISTENING)
    look = ws_state_look_of(WS_STATE_NORMAL);
  ws_state_icon_set(self->answer_icon, &look);
  gtk_label_set_text(self->answer_label, text);
  gtk_widget_set_tooltip_text(self->answer_pill, failed ? text : NULL);
  ws_widget_set_class(self->answer_pill, "deaf", failed);
}
