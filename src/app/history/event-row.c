#include "app/history/event-row.h"

#include <glib/gi18n.h>

#include "app/history/entry-text.h"
#include "app/history/local-time.h"
#include "app/state-icon.h"
#include "app/widgets.h"

struct _WsEventRow {
  GtkBox parent_instance;
  GtkLabel *time;
  GtkImage *icon;
  GtkLabel *word;
  GtkLabel *site;
  GtkLabel *controller;
  GtkLabel *text;
  GtkLabel *signature;
};

G_DEFINE_FINAL_TYPE(WsEventRow, ws_event_row, GTK_TYPE_BOX)

/* Not by style, which would also widen a column that is measured in characters. */
static void
set_text(GtkLabel *label, const char *text, gboolean bold)
{
  g_autoptr(PangoAttrList) style = bold ? pango_attr_list_new() : NULL;
  if (bold)
    pango_attr_list_insert(style, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
  gtk_label_set_attributes(label, style);
  gtk_label_set_text(label, text != NULL ? text : "");
}

void
ws_event_row_show(WsEventRow *self, const WsEntry *entry, GTimeZone *zone)
{
  WsState urgency = ws_entry_get_urgency(entry);
  gboolean urgent = urgency != WS_STATE_NORMAL;
  g_autofree char *time = ws_time_format(zone, entry->time);
  g_autofree char *signature = ws_entry_dup_signature(entry);
  set_text(self->time, time, FALSE);
  set_text(self->word, ws_entry_get_word(entry), urgent);
  set_text(self->site, entry->site, FALSE);
  set_text(self->controller, entry->controller, FALSE);
  set_text(self->text, ws_entry_get_story(entry), urgent);
  ws_label_show_text(self->signature, signature);

  WsStateLook look = ws_state_look_of(urgency);
  if (urgent)
    ws_state_icon_set(self->icon, &look);
  else
    gtk_image_clear(self->icon);
  ws_widget_set_class(GTK_WIDGET(self), "in-alarm", urgency == WS_STATE_ALARM);
  ws_widget_set_class(GTK_WIDGET(self), "in-shutdown", urgency == WS_STATE_SHUTDOWN);
}

void
ws_event_row_show_headings(WsEventRow *self)
{
  set_text(self->time, _("Time"), TRUE);
  set_text(self->word, _("Kind"), TRUE);
  set_text(self->site, _("Site"), TRUE);
  set_text(self->controller, _("Controller"), TRUE);
  set_text(self->text, _("Event"), TRUE);
  ws_label_show_text(self->signature, NULL);
}

static void
ws_event_row_class_init(WsEventRowClass *class)
{
}

/* `width` is in characters, or -1 for what is left. */
static GtkLabel *
add_label(gpointer box, int width)
{
  GtkLabel *label =
      g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "yalign", 0.0, "wrap", TRUE, "wrap-mode",
                   PANGO_WRAP_WORD_CHAR, "width-chars", width, "max-width-chars", width, NULL);
  gtk_box_append(box, GTK_WIDGET(label));
  return label;
}

/* In code, because a template would be parsed again for each of many rows. */
static void
ws_event_row_init(WsEventRow *self)
{
  gtk_widget_add_css_class(GTK_WIDGET(self), "event-row");
  self->time = add_label(self, 20);
  self->icon = g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION,
                            "valign", GTK_ALIGN_START, NULL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->icon));
  self->word = add_label(self, 12);
  self->site = add_label(self, 13);
  self->controller = add_label(self, 15);

  GtkWidget *story = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                                  TRUE, "width-request", 200, NULL);
  gtk_box_append(GTK_BOX(self), story);
  self->text = add_label(story, -1);
  self->signature = add_label(story, -1);
  gtk_widget_add_css_class(GTK_WIDGET(self->time), "numeric");
  gtk_widget_add_css_class(GTK_WIDGET(self->signature), "signature");
}
