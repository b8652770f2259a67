#include "app/callouts/strip.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

struct _WsCalloutStrip {
  AdwBin parent_instance;
  GPtrArray *calls; /* WsCallRecord; the first is shown */

  GtkLabel *title_label;
  GtkLabel *description_label;
  GtkLabel *count_label;
  GtkWidget *site_button;
  GtkWidget *dismiss_all_button;
};

G_DEFINE_FINAL_TYPE(WsCalloutStrip, ws_callout_strip, ADW_TYPE_BIN)

static guint show_site_signal;

static void
update(WsCalloutStrip *self)
{
  gtk_widget_set_visible(GTK_WIDGET(self), self->calls->len > 0);
  if (self->calls->len == 0)
    return;

  const WsCallRecord *call = self->calls->pdata[0];
  guint others = self->calls->len - 1;
  g_autofree char *title = ws_call_record_dup_title(call);
  g_autofree char *time = ws_call_record_dup_time(call);
  /* Translators: who called, then when. */
  g_autofree char *heading = g_strdup_printf(_("%s · %s"), title, time);
  g_autofree char *count =
      g_strdup_printf(ngettext("%u more call", "%u more calls", others), others);
  gtk_label_set_text(self->title_label, heading);
  gtk_label_set_text(self->description_label, call->description);
  ws_label_show_text(self->count_label, others > 0 ? count : NULL);
  gtk_widget_set_visible(self->dismiss_all_button, others > 0);
  gtk_widget_set_visible(self->site_button, call->site != NULL);
  ws_widget_set_class(GTK_WIDGET(self), "urgent", call->state == WS_STATE_SHUTDOWN);
  ws_widget_set_class(GTK_WIDGET(self), "caution",
                      call->state == WS_STATE_ALARM || call->state == WS_STATE_OFFLINE);
}

static void
show_site(WsCalloutStrip *self)
{
  if (self->calls->len > 0)
    g_signal_emit(self, show_site_signal, 0, self->calls->pdata[0]);
}

static void
dismiss(WsCalloutStrip *self)
{
  if (self->calls->len > 0)
    g_ptr_array_remove_index(self->calls, 0);
  update(self);
}

static void
dismiss_all(WsCalloutStrip *self)
{
  g_ptr_array_set_size(self->calls, 0);
  update(self);
}

static void
finalize(GObject *object)
{
  g_ptr_array_unref(WS_CALLOUT_STRIP(object)->calls);
  G_OBJECT_CLASS(ws_callout_strip_parent_class)->finalize(object);
}

static void
ws_callout_strip_class_init(WsCalloutStripClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  show_site_signal = g_signal_new("show-site", WS_TYPE_CALLOUT_STRIP, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_css_name(widget_class, "notice");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("callouts/strip"));
  gtk_widget_class_bind_template_child(widget_class, WsCalloutStrip, title_label);
  gtk_widget_class_bind_template_child(widget_class, WsCalloutStrip, description_label);
  gtk_widget_class_bind_template_child(widget_class, WsCalloutStrip, count_label);
  gtk_widget_class_bind_template_child(widget_class, WsCalloutStrip, site_button);
  gtk_widget_class_bind_template_child(widget_class, WsCalloutStrip, dismiss_all_button);
  gtk_widget_class_bind_template_callback(widget_class, show_site);
  gtk_widget_class_bind_template_callback(widget_class, dismiss);
  gtk_widget_class_bind_template_callback(widget_class, dismiss_all);
}

static void
ws_callout_strip_init(WsCalloutStrip *self)
{
  self->calls = g_ptr_array_new_with_free_func(ws_call_record_unref);
  gtk_widget_init_template(GTK_WIDGET(self));
}

void
ws_callout_strip_add(WsCalloutStrip *self, WsCallRecord *call)
{
  guint place = 0;
  while (place < self->calls->len &&
         ((const WsCallRecord *) self->calls->pdata[place])->state > call->state)
    place++;
  g_ptr_array_insert(self->calls, (int) place, ws_call_record_ref(call));
  update(self);
}

void
ws_callout_strip_drop_demo(WsCalloutStrip *self)
{
  for (guint i = self->calls->len; i-- > 0;) {
    if (((const WsCallRecord *) self->calls->pdata[i])->demo)
      g_ptr_array_remove_index(self->calls, i);
  }
  update(self);
}
