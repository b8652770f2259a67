#include "app/history/date-entry.h"

#include <glib/gi18n.h>

#include "app/history/local-time.h"
#include "app/widgets.h"

struct _WsDateEntry {
  GtkBox parent_instance;
  gboolean edited;

  GtkEntry *entry;
  GtkMenuButton *button;
};

G_DEFINE_FINAL_TYPE(WsDateEntry, ws_date_entry, GTK_TYPE_BOX)

static guint chosen_signal;

static void
on_chosen(WsDateEntry *self)
{
  self->edited = FALSE;
  g_signal_emit(self, chosen_signal, 0);
}

static void
on_edited(WsDateEntry *self)
{
  self->edited = TRUE;
}

static void
on_left(WsDateEntry *self)
{
  if (self->edited && gtk_widget_get_mapped(GTK_WIDGET(self)))
    on_chosen(self);
}

static void
on_day_selected(WsDateEntry *self, GtkCalendar *calendar)
{
  g_autoptr(GDateTime) day = gtk_calendar_get_date(calendar);
  g_autofree char *text = g_date_time_format(day, "%F");
  gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
  on_chosen(self);
}

/* The calendar says nothing of a click on the day that it opened at. */
static void
on_today(WsDateEntry *self)
{
  gtk_menu_button_popdown(self->button);
  ws_date_entry_set_day(self, g_get_real_time());
  on_chosen(self);
}

/* Afresh each time, so that it opens at the date that has been typed. */
static void
make_calendar(GtkMenuButton *button, gpointer data)
{
  WsDateEntry *self = data;
  GtkWidget *calendar = gtk_calendar_new();
  WsPeriod typed;
  if (ws_date_entry_get(self, &typed, NULL) && typed.from != 0) {
    g_autoptr(GDateTime) day = g_date_time_new_from_unix_local(typed.from / G_TIME_SPAN_SECOND);
    if (day != NULL)
      gtk_calendar_select_day(GTK_CALENDAR(calendar), day);
  }
  ws_widget_set_spoken_name(calendar, _("Calendar"));
  g_signal_connect_object(calendar, "day-selected", G_CALLBACK(on_day_selected), self,
                          G_CONNECT_SWAPPED);
  GtkWidget *today = gtk_button_new_with_label(_("Today"));
  g_signal_connect_swapped(today, "clicked", G_CALLBACK(on_today), self);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
  gtk_box_append(GTK_BOX(box), calendar);
  gtk_box_append(GTK_BOX(box), today);
  gtk_menu_button_set_popover(
      button, g_object_new(GTK_TYPE_POPOVER, "child", box, "has-arrow", FALSE, NULL));
}

void
ws_date_entry_set_name(WsDateEntry *self, const char *name)
{
  ws_widget_set_spoken_name(GTK_WIDGET(self->entry), name);
  gtk_entry_set_placeholder_text(self->entry, name);
}

void
ws_date_entry_set_day(WsDateEntry *self, gint64 time)
{
  g_autoptr(GTimeZone) zone = g_time_zone_new_local();
  g_autofree char *text = ws_time_format_as(zone, time, "%F");
  gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
  self->edited = FALSE;
}

gboolean
ws_date_entry_get(WsDateEntry *self, WsPeriod *period, GError **error)
{
  g_autoptr(GTimeZone) zone = g_time_zone_new_local();
  const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entry));
  *period = (WsPeriod){ 0 };
  gboolean valid = *text == '\0' || ws_time_parse(zone, text, &period->from, &period->to, error);
  ws_widget_set_class(GTK_WIDGET(self->entry), "error", !valid);
  return valid;
}

static void
ws_date_entry_class_init(WsDateEntryClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  chosen_signal = g_signal_new("chosen", WS_TYPE_DATE_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("history/date-entry"));
  gtk_widget_class_bind_template_child(widget_class, WsDateEntry, entry);
  gtk_widget_class_bind_template_child(widget_class, WsDateEntry, button);
  gtk_widget_class_bind_template_callback(widget_class, on_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_left);
}

static void
ws_date_entry_init(WsDateEntry *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->button, make_calendar, self, NULL);
}
