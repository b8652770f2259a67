#include "app/panels/heading.h"

#include <glib/gi18n.h>

#include "app/panels/mark.h"
#include "app/panels/value.h"
#include "app/panels/widgets.h"
#include "app/panels/wrap-layout.h"
#include "model/text.h"

struct _WsHeading {
  GtkBox parent_instance;
  GtkWidget *mark, *title;
  GtkWidget *mode, *status, *timer;
  GtkWidget *notice, *problem, *age;
  gint64 stale_since; /* monotonic; 0 unless last known values are on show */
  guint age_source;
};

G_DEFINE_FINAL_TYPE(WsHeading, ws_heading, GTK_TYPE_BOX)

static gboolean
show_age(gpointer data)
{
  WsHeading *self = data;
  g_autofree char *age = ws_format_age(g_get_monotonic_time() - self->stale_since);
  /* Translators: %s is an age, such as "12 s" or "5 min". */
  g_autofree char *text = g_strdup_printf(_("Not live. Everything here was read %s ago."), age);
  ws_label_update(self->age, text);
  return G_SOURCE_CONTINUE;
}

static void
count_age_if_seen(WsHeading *self)
{
  if (self->stale_since != 0)
    show_age(self);
  if (self->stale_since == 0 || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    g_clear_handle_id(&self->age_source, g_source_remove);
  else if (self->age_source == 0)
    self->age_source = g_timeout_add_seconds(1, show_age, self);
}

static void
ws_heading_class_init(WsHeadingClass *klass)
{
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "stateheading");
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static GtkWidget *
append_field(GtkWidget *row, const char *caption, GtkWidget *value)
{
  GtkWidget *field = ws_box_new(GTK_ORIENTATION_VERTICAL, "field");
  gtk_widget_set_valign(field, GTK_ALIGN_CENTER);
  gtk_widget_set_hexpand(field, FALSE);
  gtk_box_append(GTK_BOX(field), ws_label_new(caption, "legend"));
  gtk_box_append(GTK_BOX(field), value);
  gtk_box_append(GTK_BOX(row), field);
  return field;
}

static GtkWidget *
build_summary(WsHeading *self)
{
  GtkWidget *row = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "summary");
  self->mark = ws_mark_new();
  self->title = ws_label_new(NULL, "state");
  gtk_box_append(GTK_BOX(row), self->mark);
  gtk_box_append(GTK_BOX(row), self->title);
  self->mode = append_field(row, _("Mode"), ws_value_new_words("mode", _("Mode"), 0));
  self->status = append_field(row, _("Status"), ws_value_new_words("status", _("Status"), 0));
  self->timer = append_field(row, _("Timer"), ws_value_new_timer("status.timer", _("Timer")));
  return row;
}

static GtkWidget *
append_sentence(GtkWidget *box, const char *css_class)
{
  GtkWidget *label = ws_label_new(NULL, css_class);
  ws_label_wrap(label);
  gtk_box_append(GTK_BOX(box), label);
  return label;
}

static void
ws_heading_init(WsHeading *self)
{
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  gtk_box_append(GTK_BOX(self), build_summary(self));
  self->notice = ws_box_new(GTK_ORIENTATION_VERTICAL, "notice");
  self->age = append_sentence(self->notice, "age");
  self->problem = append_sentence(self->notice, "reason");
  gtk_box_append(GTK_BOX(self), self->notice);
  ws_widget_set_spoken_name(GTK_WIDGET(self), _("State"));

  g_signal_connect_after(self, "map", G_CALLBACK(count_age_if_seen), NULL);
  g_signal_connect_after(self, "unmap", G_CALLBACK(count_age_if_seen), NULL);
}

GtkWidget *
ws_heading_new(void)
{
  return g_object_new(WS_TYPE_HEADING, NULL);
}

static void
show_state(WsHeading *self, const WsReading *reading, const char *title)
{
  ws_label_update(self->title, title);
  ws_widget_set_spoken_state(GTK_WIDGET(self), title, FALSE);
  ws_mark_set(WS_MARK(self->mark), reading != NULL ? reading->state : WS_STATE_OFFLINE);
  for (WsState state = WS_STATE_NORMAL; state <= WS_STATE_SHUTDOWN; state++)
    ws_widget_set_class(GTK_WIDGET(self), ws_state_id(state),
                        reading != NULL && reading->state == state);
}

static void
show_notice(WsHeading *self, const WsReading *reading)
{
  gboolean offline = reading != NULL && !ws_reading_is_live(reading);
  const char *problem = offline ? reading->problem : NULL;
  self->stale_since = offline ? reading->read_at : 0;
  ws_label_update(self->problem, problem != NULL ? problem : "");
  if (self->stale_since == 0)
    ws_label_update(self->age, "");
  gtk_widget_set_visible(self->problem, problem != NULL);
  gtk_widget_set_visible(self->age, self->stale_since != 0);
  gtk_widget_set_visible(self->notice, problem != NULL || self->stale_since != 0);
  count_age_if_seen(self);
}

static const char *
choose_title(const WsReading *reading, gboolean expected, gboolean connected)
{
  if (!connected)
    return _("Not connected");
  if (reading != NULL)
    return ws_state_label(reading->state);
  return expected ? _("Waiting for a reading") : _("No reading yet");
}

void
ws_heading_update(WsHeading *self, const WsReading *reading, gboolean expected, gboolean connected)
{
  show_state(self, reading, choose_title(reading, expected, connected));
  show_notice(self, reading);
  gtk_widget_set_visible(self->mode, ws_reading_find(reading, "mode") != NULL);
  gtk_widget_set_visible(self->status, ws_reading_find(reading, "status") != NULL);
  gtk_widget_set_visible(self->timer, ws_reading_get_flag(reading, "status.timer"));
  ws_value_update_all(GTK_WIDGET(self), reading);
}
