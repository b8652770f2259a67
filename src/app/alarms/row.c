#include "app/alarms/row.h"

#include <glib/gi18n.h>

#include "app/history/local-time.h"
#include "app/widgets.h"

typedef enum {
  STATE,
  UNTIL,
  SEVERITY,
  CONDITION,
  LABEL,
  PLACE,
  TIME,
  COUNT,
  NOTE,
  N_CELLS,
} Cell;

struct _WsAlarmRow {
  GtkBox parent_instance;
  WsAlarm *alarm;
  gboolean gone;
  gboolean live;

  GtkImage *icon;
  GtkInscription *cells[N_CELLS]; /* unlike labels, these lay out no text until they are in sight */
  GtkWidget *button;
};

G_DEFINE_FINAL_TYPE(WsAlarmRow, ws_alarm_row, GTK_TYPE_BOX)

/* Two cells make a column, one above the other. The note has one to itself. */
static const struct {
  const char *name;
  const char *style;
  guint chars;
  gboolean expands;
} cells[N_CELLS] = {
  [STATE] = { N_("State"), "state", 21 },          [UNTIL] = { N_("Shelved until"), "detail" },
  [SEVERITY] = { N_("Severity"), "severity", 14 }, [CONDITION] = { N_("Condition"), "detail" },
  [LABEL] = { N_("Alarm"), "title", 20, TRUE },    [PLACE] = { N_("Place"), "detail" },
  [TIME] = { N_("Raised"), "numeric", 22 },        [COUNT] = { N_("How often"), "detail" },
  [NOTE] = { N_("Note"), "note", 10, TRUE },
};

static guint acknowledge_signal;

static void
set_cell(WsAlarmRow *self, Cell cell, const char *text)
{
  gtk_inscription_set_text(self->cells[cell], text);
}

static const char *
choose_icon(WsAlarmState state, WsSeverity severity)
{
  static const char *const icons[] = {
    [WS_ALARM_STATE_UNACKNOWLEDGED] = "ws-alarm-symbolic",
    [WS_ALARM_STATE_CLEARED] = "ws-cleared-symbolic",
    [WS_ALARM_STATE_ACKNOWLEDGED] = "ws-done-symbolic",
    [WS_ALARM_STATE_SHELVED] = "ws-shelved-symbolic",
    [WS_ALARM_STATE_NORMAL] = "ws-idle-symbolic",
  };
  gboolean stops = state == WS_ALARM_STATE_UNACKNOWLEDGED && severity == WS_SEVERITY_SHUTDOWN;
  return stops ? "ws-shutdown-symbolic" : icons[state];
}

static const char *
describe_condition(const WsAlarmRow *self)
{
  if (self->gone)
    return "";
  if (self->live)
    return self->alarm->active ? _("Active") : _("Cleared");
  return self->alarm->active ? _("Last known: active") : _("Last known: cleared");
}

static void
show_state(WsAlarmRow *self)
{
  const WsAlarm *alarm = self->alarm;
  WsAlarmState state = self->gone ? WS_ALARM_STATE_NORMAL : ws_alarm_get_state(alarm);
  const char *word = self->gone ? _("Has left the list") : ws_alarm_state_label(state);
  g_autoptr(GTimeZone) zone = g_time_zone_new_local();
  /* Translators: the end of an alarm's shelving, as for strftime. */
  g_autofree char *until = state == WS_ALARM_STATE_SHELVED
                               ? ws_time_format_as(zone, alarm->shelved_until, _("Until %F %R %Z"))
                               : NULL;
  set_cell(self, STATE, word);
  set_cell(self, UNTIL, until);
  gtk_widget_set_visible(GTK_WIDGET(self->cells[UNTIL]), until != NULL);
  set_cell(self, CONDITION, describe_condition(self));
  gtk_image_set_from_icon_name(self->icon, choose_icon(state, alarm->severity));
  gtk_widget_set_visible(self->button, state <= WS_ALARM_STATE_CLEARED);

  g_autofree char *style = g_strconcat("is-", ws_alarm_state_id(state), NULL);
  const char *styles[] = { "alarm-row", style,
                           alarm->severity == WS_SEVERITY_SHUTDOWN ? "grave" : "mild",
                           self->live ? NULL : "last-known", NULL };
  gtk_widget_set_css_classes(GTK_WIDGET(self), styles);

  GtkWidget *list_item = gtk_widget_get_parent(GTK_WIDGET(self));
  g_autofree char *name = ws_alarm_describe(alarm);
  ws_widget_set_spoken_name(list_item, name);
  ws_widget_set_spoken_state(list_item, word, !self->live && !self->gone);
}

static void
show_facts(WsAlarmRow *self)
{
  const WsAlarm *alarm = self->alarm;
  g_autofree char *place = ws_alarm_describe_place(alarm);
  g_autoptr(GTimeZone) zone = g_time_zone_new_local();
  g_autofree char *time = ws_time_format(zone, alarm->raised);
  g_autofree char *count =
      g_strdup_printf(ngettext("Came %u time", "Came %u times", alarm->count), alarm->count);
  set_cell(self, SEVERITY, ws_severity_label(alarm->severity));
  set_cell(self, LABEL, alarm->label);
  set_cell(self, PLACE, place);
  set_cell(self, TIME, time);
  set_cell(self, COUNT, alarm->count == 1 ? _("Came once") : count);
  set_cell(self, NOTE, alarm->note);
}

void
ws_alarm_row_show(WsAlarmRow *self, const WsAlarmItem *item, gboolean live)
{
  if (self->alarm == item->alarm && self->gone == item->gone && self->live == live)
    return;
  g_clear_pointer(&self->alarm, ws_alarm_unref);
  self->alarm = ws_alarm_ref(item->alarm);
  self->gone = item->gone;
  self->live = live;
  show_state(self);
  show_facts(self);
}

void
ws_alarm_row_show_headings(WsAlarmRow *self)
{
  for (Cell cell = 0; cell < N_CELLS; cell++) {
    set_cell(self, cell, _(cells[cell].name));
    gtk_inscription_set_min_lines(self->cells[cell], 1);
    gtk_widget_set_visible(GTK_WIDGET(self->cells[cell]), cell % 2 == 0);
  }
  gtk_widget_hide(self->button);
  gtk_widget_add_css_class(GTK_WIDGET(self), "alarm-headings");
}

static void
on_clicked(WsAlarmRow *self)
{
  g_signal_emit(self, acknowledge_signal, 0, self->alarm);
}

static gboolean
is_too_long(GtkInscription *cell)
{
  g_autoptr(PangoLayout) layout =
      gtk_widget_create_pango_layout(GTK_WIDGET(cell), gtk_inscription_get_text(cell));
  int width = 0;
  pango_layout_get_pixel_size(layout, &width, NULL);
  return width > gtk_widget_get_width(GTK_WIDGET(cell));
}

/* Only for a text that may be cut short, since a tooltip covers the next row. */
static gboolean
query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  GtkWidget *cell = gtk_widget_pick(widget, x, y, GTK_PICK_DEFAULT);
  if (!GTK_IS_INSCRIPTION(cell) || !is_too_long(GTK_INSCRIPTION(cell)))
    return FALSE;
  gtk_tooltip_set_text(tooltip, gtk_inscription_get_text(GTK_INSCRIPTION(cell)));
  return TRUE;
}

static void
finalize(GObject *object)
{
  g_clear_pointer(&WS_ALARM_ROW(object)->alarm, ws_alarm_unref);
  G_OBJECT_CLASS(ws_alarm_row_parent_class)->finalize(object);
}

static void
ws_alarm_row_class_init(WsAlarmRowClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
  acknowledge_signal = g_signal_new("acknowledge", WS_TYPE_ALARM_ROW, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static GtkWidget *
new_cell(WsAlarmRow *self, Cell cell)
{
  GtkWidget *widget =
      g_object_new(GTK_TYPE_INSCRIPTION, "min-chars", cells[cell].chars, "min-lines",
                   cell == NOTE ? 2 : 1, "hexpand", cells[cell].expands, "text-overflow",
                   GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
  gtk_widget_add_css_class(widget, cells[cell].style);
  ws_widget_set_spoken_state(widget, _(cells[cell].name), FALSE);
  self->cells[cell] = GTK_INSCRIPTION(widget);
  return widget;
}

/* In a box that keeps its place while it is hidden. The keyboard acts on the selection instead. */
static GtkWidget *
new_button(WsAlarmRow *self)
{
  self->button =
      g_object_new(GTK_TYPE_BUTTON, "icon-name", "ws-done-symbolic", "focusable", FALSE, "valign",
                   GTK_ALIGN_CENTER, "tooltip-text", _("Acknowledge this alarm"), NULL);
  ws_widget_set_spoken_name(self->button, _("Acknowledge this alarm"));
  g_signal_connect_swapped(self->button, "clicked", G_CALLBACK(on_clicked), self);
  GtkWidget *box = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "button-place");
  gtk_box_append(GTK_BOX(box), self->button);
  return box;
}

static void
ws_alarm_row_init(WsAlarmRow *self)
{
  GtkBox *box = GTK_BOX(self);
  gtk_box_set_spacing(box, 10);
  gtk_widget_add_css_class(GTK_WIDGET(self), "alarm-row");
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
  self->icon =
      g_object_new(GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_box_append(box, GTK_WIDGET(self->icon));
  for (Cell cell = 0; cell < NOTE; cell += 2) {
    GtkBox *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                  GTK_ALIGN_CENTER, NULL);
    gtk_box_append(column, new_cell(self, cell));
    gtk_box_append(column, new_cell(self, cell + 1));
    gtk_box_append(box, GTK_WIDGET(column));
  }
  gtk_box_append(box, new_cell(self, NOTE));
  gtk_box_append(box, new_button(self));
}
