#include "app/history/event-filter.h"

#include <glib/gi18n.h>

#include "app/history/date-entry.h"
#include "app/history/place-chooser.h"
#include "app/widgets.h"
#include "model/error.h"

#define ALL_KINDS (WS_ENTRY_BIT(WS_N_ENTRY_KINDS) - 1)
#define BETWEEN_DATES (-1)

/* Each single kind follows these in the list. */
static const struct {
  const char *label;
  guint kinds;
} kind_groups[] = {
  { N_("All but signals"), ALL_KINDS & ~WS_ENTRY_BIT(WS_ENTRY_SIGNAL) },
  { N_("All kinds"), ALL_KINDS },
};

static const struct {
  const char *label;
  GTimeSpan span;
} periods[] = {
  { N_("Any time"), 0 },
  { N_("Last hour"), G_TIME_SPAN_HOUR },
  { N_("Last 12 hours"), 12 * G_TIME_SPAN_HOUR },
  { N_("Last 24 hours"), G_TIME_SPAN_DAY },
  { N_("Last 7 days"), 7 * G_TIME_SPAN_DAY },
  { N_("Last 30 days"), 30 * G_TIME_SPAN_DAY },
  { N_("Between dates"), BETWEEN_DATES },
};

struct _WsEventFilter {
  GtkBox parent_instance;
  char *text;

  WsPlaceChooser *place;
  GtkDropDown *kind_list;
  GtkDropDown *period_list;
  GtkWidget *search;
  GtkWidget *dates;
  WsDateEntry *first_date;
  WsDateEntry *last_date;
};

G_DEFINE_FINAL_TYPE(WsEventFilter, ws_event_filter, GTK_TYPE_BOX)

static guint changed_signal;

static GTimeSpan
get_span(WsEventFilter *self)
{
  guint row = gtk_drop_down_get_selected(self->period_list);
  return row < G_N_ELEMENTS(periods) ? periods[row].span : 0;
}

static guint
get_kinds(WsEventFilter *self)
{
  guint row = gtk_drop_down_get_selected(self->kind_list);
  if (row < G_N_ELEMENTS(kind_groups))
    return kind_groups[row].kinds;
  return WS_ENTRY_BIT(MIN(row - G_N_ELEMENTS(kind_groups), WS_N_ENTRY_KINDS));
}

static gboolean
get_dates(WsEventFilter *self, WsEntryFilter *filter, GError **error)
{
  WsPeriod first;
  WsPeriod last;
  if (!ws_date_entry_get(self->first_date, &first, error) ||
      !ws_date_entry_get(self->last_date, &last, error))
    return FALSE;
  if (last.to != 0 && last.to <= first.from) {
    g_set_error_literal(error, WS_ERROR, WS_ERROR_INVALID,
                        _("The period ends before it starts. Change one of the dates."));
    return FALSE;
  }
  filter->from = first.from;
  filter->to = last.to;
  return TRUE;
}

gboolean
ws_event_filter_get(WsEventFilter *self, WsEntryFilter *filter, GError **error)
{
  const WsKnownController *place = ws_place_chooser_get(self->place);
  GTimeSpan span = get_span(self);
  *filter = (WsEntryFilter){
    .site = place->site,
    .address = place->address,
    .kinds = get_kinds(self),
    .from = span > 0 ? -span : 0,
    .text = self->text,
  };
  return span != BETWEEN_DATES || get_dates(self, filter, error);
}

static void
on_changed(WsEventFilter *self)
{
  gtk_widget_set_visible(self->dates, get_span(self) == BETWEEN_DATES);
  g_signal_emit(self, changed_signal, 0);
}

static void
on_search_changed(WsEventFilter *self)
{
  g_free(self->text);
  self->text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->search))));
  if (*self->text == '\0')
    g_clear_pointer(&self->text, g_free);
  on_changed(self);
}

static void
on_stop_search(WsEventFilter *self)
{
  if (*gtk_editable_get_text(GTK_EDITABLE(self->search)) != '\0')
    gtk_editable_set_text(GTK_EDITABLE(self->search), "");
  else
    gtk_widget_activate_action(self->search, "window.close", NULL);
}

void
ws_event_filter_start(WsEventFilter *self, WsWindow *window)
{
  ws_place_chooser_start(self->place, window, TRUE);
}

void
ws_event_filter_refresh(WsEventFilter *self)
{
  ws_place_chooser_refresh(self->place);
}

void
ws_event_filter_focus_search(WsEventFilter *self)
{
  gtk_widget_grab_focus(self->search);
}

static void
finalize(GObject *object)
{
  g_free(WS_EVENT_FILTER(object)->text);
  G_OBJECT_CLASS(ws_event_filter_parent_class)->finalize(object);
}

static void
ws_event_filter_class_init(WsEventFilterClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  changed_signal = g_signal_new("changed", WS_TYPE_EVENT_FILTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  g_type_ensure(WS_TYPE_DATE_ENTRY);
  g_type_ensure(WS_TYPE_PLACE_CHOOSER);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("history/event-filter"));
  gtk_widget_class_bind_template_child(widget_class, WsEventFilter, place);
  gtk_widget_class_bind_template_child(widget_class, WsEventFilter, kind_list);
  gtk_widget_class_bind_template_child(widget_class, WsEventFilter, period_list);
  gtk_widget_class_bind_template_child(widget_class, WsEventFilter, search);
  gtk_widget_class_bind_template_child(widget_class, WsEventFilter, dates);
  gtk_widget_class_bind_template_child(widget_class, WsEventFilter, first_date);
  gtk_widget_class_bind_template_child(widget_class, WsEventFilter, last_date);
  gtk_widget_class_bind_template_callback(widget_class, on_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_stop_search);
}

static void
set_choices(WsEventFilter *self, GtkDropDown *list, GtkStringList *choices)
{
  gtk_drop_down_set_model(list, G_LIST_MODEL(choices));
  g_signal_connect_object(list, "notify::selected", G_CALLBACK(on_changed), self,
                          G_CONNECT_SWAPPED);
}

static void
ws_event_filter_init(WsEventFilter *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(GtkStringList) kinds = gtk_string_list_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(kind_groups); i++)
    gtk_string_list_append(kinds, _(kind_groups[i].label));
  for (WsEntryKind kind = 0; kind < WS_N_ENTRY_KINDS; kind++)
    gtk_string_list_append(kinds, ws_entry_kind_label(kind));
  set_choices(self, self->kind_list, kinds);

  g_autoptr(GtkStringList) spans = gtk_string_list_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(periods); i++)
    gtk_string_list_append(spans, _(periods[i].label));
  set_choices(self, self->period_list, spans);

  ws_date_entry_set_name(self->first_date, _("First date"));
  ws_date_entry_set_name(self->last_date, _("Last date"));
  ws_date_entry_set_day(self->first_date, g_get_real_time() - G_TIME_SPAN_DAY);
  ws_date_entry_set_day(self->last_date, g_get_real_time());
}
