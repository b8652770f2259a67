#include "app/alarms/table.h"

#include <glib/gi18n.h>

#include "app/alarms/row.h"
#include "app/alarms/standing.h"
#include "app/widgets.h"
#include "app/window-private.h"

enum {
  HOLD_MS = 3000,
  REFRESH_MS = 100,
};

struct _WsAlarmTable {
  GtkBox parent_instance;
  WsWindow *window; /* NULL unless it is started */
  WsAlarmBoard *board;
  WsLineup *lineup;
  GtkSelectionModel *selection;
  GPtrArray *bound; /* the GtkListItems that have an alarm */
  gboolean pointed_at;
  guint holding;
  guint refreshing;

  WsAlarmRow *headings;
  GtkScrolledWindow *scroller;
  GtkWidget *view;
  GtkWidget *empty_page;
  GtkWidget *footer;
  GtkWidget *order_label;
  GtkWidget *sort_button;
};

G_DEFINE_FINAL_TYPE(WsAlarmTable, ws_alarm_table, GTK_TYPE_BOX)

static guint changed_signal;
static guint acknowledge_signal;
static guint open_signal;

static guint
count_rows(WsAlarmTable *self)
{
  return g_list_model_get_n_items(G_LIST_MODEL(self->selection));
}

/* Rows */

static void
show_row(gpointer list_item, gpointer data)
{
  WsAlarmTable *self = data;
  const WsAlarmItem *item = gtk_list_item_get_item(list_item);
  ws_alarm_row_show(WS_ALARM_ROW(gtk_list_item_get_child(list_item)), item,
                    self->window != NULL && ws_alarm_is_live(item->alarm, self->window));
}

static void
tell_changed(WsAlarmTable *self)
{
  g_signal_emit(self, changed_signal, 0);
}

static void
refresh(gpointer data)
{
  WsAlarmTable *self = data;
  self->refreshing = 0;
  g_ptr_array_foreach(self->bound, show_row, self);
  tell_changed(self);
}

/* What is live changes with the connections, of which the board knows nothing. */
static void
refresh_soon(WsAlarmTable *self)
{
  if (self->refreshing == 0)
    self->refreshing = g_timeout_add_once(REFRESH_MS, refresh, self);
}

static void
on_acknowledge(WsAlarmTable *self, WsAlarm *alarm)
{
  g_signal_emit(self, acknowledge_signal, 0, alarm);
}

static void
on_activate(WsAlarmTable *self, guint position)
{
  g_autoptr(WsAlarmItem) item = g_list_model_get_item(G_LIST_MODEL(self->selection), position);
  g_signal_emit(self, open_signal, 0, item->alarm);
}

static void
on_setup(WsAlarmTable *self, GtkListItem *list_item)
{
  GtkWidget *row = g_object_new(WS_TYPE_ALARM_ROW, NULL);
  g_signal_connect_swapped(row, "acknowledge", G_CALLBACK(on_acknowledge), self);
  gtk_list_item_set_child(list_item, row);
}

static void
on_bind(WsAlarmTable *self, GtkListItem *list_item)
{
  g_ptr_array_add(self->bound, list_item);
  show_row(list_item, self);
}

static void
on_unbind(WsAlarmTable *self, GtkListItem *list_item)
{
  g_ptr_array_remove_fast(self->bound, list_item);
}

/* The order */

static char *
describe_disorder(WsAlarmTable *self, guint late)
{
  if (late == 0)
    return g_strdup(_("The rows keep their places while you work in the list."));
  return g_strdup_printf(
      ngettext(
          "%u new alarm is not sorted in: the rows keep their places while you work in the list.",
          "%u new alarms are not sorted in: the rows keep their places while you work in the list.",
          late),
      late);
}

static void
show_order(WsAlarmTable *self)
{
  gboolean sorted = ws_lineup_is_sorted(self->lineup);
  guint late = sorted ? 0 : ws_lineup_count_late(self->lineup);
  g_autofree char *text =
      sorted ? g_strdup(_("The most urgent come first.")) : describe_disorder(self, late);
  ws_label_update(self->order_label, text);
  ws_widget_set_class(self->footer, "late", late > 0);
  gtk_widget_set_sensitive(self->sort_button, !sorted);
  gtk_widget_set_visible(self->empty_page, count_rows(self) == 0);
  tell_changed(self);
}

/* GTK would keep the top row in its place, and put the more urgent ones out of sight above it. */
void
ws_alarm_table_sort(WsAlarmTable *self)
{
  gboolean at_top =
      gtk_adjustment_get_value(gtk_scrolled_window_get_vadjustment(self->scroller)) < 1;
  ws_lineup_sort(self->lineup);
  if (at_top && count_rows(self) > 0)
    gtk_widget_activate_action(self->view, "list.scroll-to-item", "u", 0);
  show_order(self);
}

static void
sort_unless_held(WsAlarmTable *self)
{
  if (self->window == NULL)
    return;
  if ((self->pointed_at || self->holding != 0) && !ws_lineup_is_sorted(self->lineup))
    show_order(self);
  else
    ws_alarm_table_sort(self);
}

static void
on_hold_over(gpointer data)
{
  WsAlarmTable *self = data;
  self->holding = 0;
  sort_unless_held(self);
}

static void
hold(WsAlarmTable *self)
{
  g_clear_handle_id(&self->holding, g_source_remove);
  if (self->window != NULL)
    self->holding = g_timeout_add_once(HOLD_MS, on_hold_over, self);
}

static gboolean
on_key(WsAlarmTable *self)
{
  hold(self);
  return GDK_EVENT_PROPAGATE;
}

static void
on_enter(WsAlarmTable *self)
{
  self->pointed_at = TRUE;
}

/* Not at once: GTK is still telling the rows that the pointer has left. */
static void
on_leave(WsAlarmTable *self)
{
  self->pointed_at = FALSE;
  if (self->holding == 0 && self->window != NULL)
    self->holding = g_timeout_add_once(REFRESH_MS, on_hold_over, self);
}

static void
follow_board(WsAlarmTable *self)
{
  gboolean was_empty = count_rows(self) == 0;
  ws_lineup_update(self->lineup, self->board);
  sort_unless_held(self);
  /* The arrow keys do nothing until a row has the focus. */
  if (was_empty && count_rows(self) > 0)
    gtk_widget_grab_focus(GTK_WIDGET(self));
  g_ptr_array_foreach(self->bound, show_row, self);
}

GPtrArray *
ws_alarm_table_list(WsAlarmTable *self, gboolean only_selected)
{
  GPtrArray *alarms = g_ptr_array_new_with_free_func((GDestroyNotify) ws_alarm_unref);
  g_autoptr(GtkBitset) places = only_selected ? gtk_selection_model_get_selection(self->selection)
                                              : gtk_bitset_new_range(0, count_rows(self));
  GtkBitsetIter iter;
  guint place = 0;
  for (gboolean more = gtk_bitset_iter_init_first(&iter, places, &place); more;
       more = gtk_bitset_iter_next(&iter, &place)) {
    g_autoptr(WsAlarmItem) item = g_list_model_get_item(G_LIST_MODEL(self->selection), place);
    if (item != NULL && !item->gone)
      g_ptr_array_add(alarms, ws_alarm_ref(item->alarm));
  }
  return alarms;
}

/* The type */

static void
follow(WsAlarmTable *self, gpointer source, const char *signal, GCallback callback)
{
  g_signal_connect_object(source, signal, callback, self, G_CONNECT_SWAPPED);
}

void
ws_alarm_table_start(WsAlarmTable *self, WsWindow *window, WsAlarmBoard *board)
{
  self->window = window;
  self->board = board;
  follow(self, board, "changed", G_CALLBACK(follow_board));
  follow(self, window->live, "reading", G_CALLBACK(refresh_soon));
  follow(self, window->live, "site-changed", G_CALLBACK(refresh_soon));
  follow(self, window->document, "changed", G_CALLBACK(refresh_soon));
  follow_board(self);
}

void
ws_alarm_table_stop(WsAlarmTable *self)
{
  if (self->window == NULL)
    return;
  g_signal_handlers_disconnect_by_data(self->board, self);
  g_signal_handlers_disconnect_by_data(self->window->live, self);
  g_signal_handlers_disconnect_by_data(self->window->document, self);
  g_clear_handle_id(&self->holding, g_source_remove);
  g_clear_handle_id(&self->refreshing, g_source_remove);
  self->window = NULL;
}

static gboolean
grab_focus(GtkWidget *widget)
{
  GtkWidget *first_row = gtk_widget_get_first_child(WS_ALARM_TABLE(widget)->view);
  return first_row != NULL && gtk_widget_grab_focus(first_row);
}

static void
finalize(GObject *object)
{
  WsAlarmTable *self = WS_ALARM_TABLE(object);
  g_object_unref(self->selection);
  g_ptr_array_unref(self->bound);
  ws_lineup_free(self->lineup);
  G_OBJECT_CLASS(ws_alarm_table_parent_class)->finalize(object);
}

static void
bind_template(GtkWidgetClass *class)
{
  g_type_ensure(WS_TYPE_ALARM_ROW);
  gtk_widget_class_set_template_from_resource(class, WS_UI("alarms/table"));
  gtk_widget_class_bind_template_child(class, WsAlarmTable, headings);
  gtk_widget_class_bind_template_child(class, WsAlarmTable, scroller);
  gtk_widget_class_bind_template_child(class, WsAlarmTable, view);
  gtk_widget_class_bind_template_child(class, WsAlarmTable, empty_page);
  gtk_widget_class_bind_template_child(class, WsAlarmTable, footer);
  gtk_widget_class_bind_template_child(class, WsAlarmTable, order_label);
  gtk_widget_class_bind_template_child(class, WsAlarmTable, sort_button);
  gtk_widget_class_bind_template_callback(class, on_activate);
  gtk_widget_class_bind_template_callback(class, on_enter);
  gtk_widget_class_bind_template_callback(class, on_leave);
  gtk_widget_class_bind_template_callback(class, on_key);
  gtk_widget_class_bind_template_callback(class, ws_alarm_table_sort);
}

static void
ws_alarm_table_class_init(WsAlarmTableClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
  changed_signal = g_signal_new("changed", WS_TYPE_ALARM_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  acknowledge_signal = g_signal_new("acknowledge", WS_TYPE_ALARM_TABLE, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  open_signal = g_signal_new("open", WS_TYPE_ALARM_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 1, G_TYPE_POINTER);
  bind_template(GTK_WIDGET_CLASS(class));
}

static void
ws_alarm_table_init(WsAlarmTable *self)
{
  self->bound = g_ptr_array_new();
  self->lineup = ws_lineup_new();
  self->selection =
      GTK_SELECTION_MODEL(gtk_multi_selection_new(g_object_ref(ws_lineup_get_model(self->lineup))));
  gtk_widget_init_template(GTK_WIDGET(self));
  ws_alarm_row_show_headings(self->headings);

  g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
  follow(self, factory, "setup", G_CALLBACK(on_setup));
  follow(self, factory, "bind", G_CALLBACK(on_bind));
  follow(self, factory, "unbind", G_CALLBACK(on_unbind));
  follow(self, self->selection, "selection-changed", G_CALLBACK(tell_changed));
  g_object_set(self->view, "factory", factory, "model", self->selection, NULL);
}
