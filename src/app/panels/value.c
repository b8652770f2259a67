#include "app/panels/value.h"

#include <glib/gi18n.h>

#include "app/panels/widgets.h"
#include "app/panels/wrap-layout.h"

struct _WsValue {
  GtkBox parent_instance;
  const char *point;
  gboolean timer;
  GtkWidget *text; /* a GtkInscription or a GtkLabel */
  GtkWidget *unit; /* NULL where the unit is part of the text */
};

G_DEFINE_FINAL_TYPE(WsValue, ws_value, GTK_TYPE_BOX)

static void
ws_value_class_init(WsValueClass *klass)
{
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "pointvalue");
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
ws_value_init(WsValue *self)
{
}

static WsValue *
new_value(const char *point, const char *name, GtkWidget *text)
{
  WsValue *self = g_object_new(WS_TYPE_VALUE, NULL);
  self->point = point;
  self->text = text;
  gtk_widget_set_hexpand(text, TRUE);
  gtk_widget_set_valign(text, GTK_ALIGN_CENTER);
  gtk_box_append(GTK_BOX(self), text);
  ws_widget_set_spoken_name(GTK_WIDGET(self), name);
  return self;
}

static GtkWidget *
new_digits(guint digits, float xalign)
{
  return g_object_new(GTK_TYPE_INSCRIPTION, "min-chars", digits, "nat-chars", digits, "xalign",
                      xalign, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
}

GtkWidget *
ws_value_new_figure(const char *point, const char *name, guint digits, int unit_width)
{
  WsValue *self = new_value(point, name, new_digits(digits, 1));
  if (unit_width > 0) {
    self->unit = ws_label_new(NULL, "unit");
    gtk_label_set_width_chars(GTK_LABEL(self->unit), unit_width);
    gtk_widget_set_valign(self->unit, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(self), self->unit);
  }
  return GTK_WIDGET(self);
}

GtkWidget *
ws_value_new_words(const char *point, const char *name, float xalign)
{
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", xalign, NULL);
  ws_label_wrap(label);
  return GTK_WIDGET(new_value(point, name, label));
}

GtkWidget *
ws_value_new_timer(const char *point, const char *name)
{
  WsValue *self = new_value(point, name, new_digits(6, 0));
  self->timer = TRUE;
  return GTK_WIDGET(self);
}

static char *
format_with_unit(WsValue *self, const WsPoint *point)
{
  if (!self->timer || point == NULL || point->quality == WS_QUALITY_INVALID)
    return ws_point_format(point);
  int seconds = (int) point->number;
  return g_strdup_printf("%d:%02d", seconds / 60, seconds % 60);
}

static void
set_text(WsValue *self, const char *text)
{
  if (GTK_IS_LABEL(self->text))
    ws_label_update(self->text, text);
  else
    gtk_inscription_set_text(GTK_INSCRIPTION(self->text), text);
}

static void
update(WsValue *self, const WsReading *reading)
{
  GtkWidget *widget = GTK_WIDGET(self);
  const WsPoint *point = ws_reading_find(reading, self->point);
  gboolean missing = point == NULL || point->quality == WS_QUALITY_INVALID;
  gboolean last_known = ws_point_is_last_known(reading, point);
  g_autofree char *whole = format_with_unit(self, point);

  if (self->unit != NULL) {
    g_autofree char *figure = ws_point_format_value(point);
    set_text(self, figure);
    ws_label_update(self->unit, point != NULL && point->unit != NULL ? point->unit : "");
  } else {
    set_text(self, whole);
  }
  ws_widget_set_class(widget, "not-live", missing || last_known);
  if (point != NULL && point->label != NULL)
    ws_widget_set_spoken_name(widget, point->label);
  ws_widget_set_spoken_state(widget, missing ? _("No value") : whole, last_known);
}

void
ws_value_update_all(GtkWidget *root, const WsReading *reading)
{
  for (GtkWidget *widget = root; widget != NULL; widget = ws_widget_walk(root, widget)) {
    if (WS_IS_VALUE(widget))
      update(WS_VALUE(widget), reading);
  }
}
