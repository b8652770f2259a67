#include "app/controller-row.h"

#include <glib/gi18n.h>

#include "app/panels/wrap-layout.h"
#include "app/state-icon.h"
#include "app/widgets.h"
#include "devices/catalog.h"
#include "model/text.h"

struct _WsControllerRow {
  GtkListBoxRow parent_instance;
  gint64 read_at;
  guint age_timer;

  GtkImage *state_icon;
  GtkWidget *state_label;
  GtkLabel *age_label;
  GtkWidget *address_label;
  GtkWidget *type_label;
  GtkWidget *description_label;
  GtkWidget *mode_label;
  GtkWidget *status_label;
  GtkWidget *alarms_label;
};

G_DEFINE_FINAL_TYPE(WsControllerRow, ws_controller_row, GTK_TYPE_LIST_BOX_ROW)

static void
dispose(GObject *object)
{
  g_clear_handle_id(&WS_CONTROLLER_ROW(object)->age_timer, g_source_remove);
  G_OBJECT_CLASS(ws_controller_row_parent_class)->dispose(object);
}

static void
ws_controller_row_class_init(WsControllerRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("controller-row"));
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, state_icon);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, state_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, age_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, address_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, type_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, description_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, mode_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, status_label);
  gtk_widget_class_bind_template_child(widget_class, WsControllerRow, alarms_label);
}

static void
ws_controller_row_init(WsControllerRow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  GtkWidget *cells[] = { self->address_label, self->type_label,   self->description_label,
                         self->mode_label,    self->status_label, self->alarms_label };
  for (gsize i = 0; i < G_N_ELEMENTS(cells); i++)
    ws_label_wrap(cells[i]);
}

GtkWidget *
ws_controller_row_new(const WsController *controller)
{
  WsControllerRow *self = g_object_new(WS_TYPE_CONTROLLER_ROW, NULL);
  g_autofree char *name = g_strdup_printf(_("Controller %u"), controller->address);
  g_autofree char *address = g_strdup_printf("%u", controller->address);
  g_autofree char *description = ws_text_printable(controller->description);
  ws_widget_set_spoken_name(GTK_WIDGET(self), name);
  ws_label_update(self->address_label, address);
  ws_label_update(self->type_label, ws_device_type_label(controller->type));
  ws_label_update(self->description_label, description);
  gtk_widget_show(GTK_WIDGET(self->state_icon));
  gtk_actionable_set_action_target(GTK_ACTIONABLE(self), "u", controller->address);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(self), "win.show");
  return GTK_WIDGET(self);
}

static gboolean
show_age(gpointer data)
{
  WsControllerRow *self = data;
  g_autofree char *age = ws_format_age(g_get_monotonic_time() - self->read_at);
  /* Translators: %s is a span of time, such as "12 s". */
  g_autofree char *text = g_strdup_printf(_("Stale, %s old"), age);
  ws_label_show_text(self->age_label, text);
  return G_SOURCE_CONTINUE;
}

/* From 0, stops counting. */
static void
count_age_from(WsControllerRow *self, gint64 read_at)
{
  if (read_at == self->read_at)
    return;
  self->read_at = read_at;
  g_clear_handle_id(&self->age_timer, g_source_remove);
  ws_label_show_text(self->age_label, NULL);
  if (read_at != 0) {
    show_age(self);
    self->age_timer = g_timeout_add_seconds(1, show_age, self);
  }
}

static void
show_point(GtkWidget *label, const WsPoint *point, gboolean live)
{
  g_autofree char *value = ws_point_format(point);
  gboolean stale_alone = live && point != NULL && point->quality == WS_QUALITY_STALE;
  g_autofree char *text = stale_alone ? g_strdup_printf(_("%s (stale)"), value) : g_strdup(value);
  ws_label_update(label, text);
  ws_widget_set_class(label, "stale", point != NULL && (!live || stale_alone));
}

static void
show_alarms(WsControllerRow *self, const WsReading *reading, gboolean live)
{
  g_autofree char *alarms = ws_reading_list_alarms(reading);
  const char *none = live && reading->state == WS_STATE_NORMAL ? _("None") : "—";
  ws_label_update(self->alarms_label, *alarms != '\0' ? alarms : none);
  ws_widget_set_class(self->alarms_label, "stale", !live && *alarms != '\0');
}

void
ws_controller_row_set_reading(WsControllerRow *self, const WsReading *reading, gboolean connected)
{
  gboolean live = connected && ws_reading_is_live(reading);
  WsStateLook look = ws_state_look(reading, connected);
  ws_state_icon_set(self->state_icon, &look);
  ws_label_update(self->state_label, look.word);
  ws_widget_set_class(GTK_WIDGET(self), "in-alarm", live && reading->state == WS_STATE_ALARM);
  ws_widget_set_class(GTK_WIDGET(self), "in-shutdown", live && reading->state == WS_STATE_SHUTDOWN);

  show_point(self->mode_label, ws_reading_find(reading, "mode"), live);
  show_point(self->status_label, ws_reading_find(reading, "status"), live);
  show_alarms(self, reading, live);
  count_age_from(self, !live && reading != NULL ? reading->read_at : 0);
}
