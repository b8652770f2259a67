#include "app/history/point-picker.h"

#include "app/history/enquiry.h"
#include "app/history/place-chooser.h"
#include "app/widgets.h"

struct _WsPointPicker {
  GtkBox parent_instance;
  WsEnquiry *enquiry;
  GPtrArray *series; /* WsSeries, one for each child of `checks` */
  gboolean ticking;

  WsPlaceChooser *place;
  GtkBox *checks;
  GtkLabel *limit_label;
};

G_DEFINE_FINAL_TYPE(WsPointPicker, ws_point_picker, GTK_TYPE_BOX)

static guint read_signal;
static guint toggled_signal;

typedef struct {
  char *site;
  guint address;
} Query;

static void
free_query(gpointer query)
{
  g_free(((Query *) query)->site);
  g_free(query);
}

static gpointer
read_series(WsJournal *journal, gpointer data, GError **error)
{
  const Query *query = data;
  return ws_journal_read_series(journal, query->site, query->address, error);
}

static void
on_toggled(WsPointPicker *self, GObject *check)
{
  if (!self->ticking)
    g_signal_emit(self, toggled_signal, 0, g_object_get_data(check, "series"));
}

static void
add_check(WsPointPicker *self, WsSeries *series)
{
  GtkWidget *name = ws_label_new(series->label, "point");
  gtk_label_set_ellipsize(GTK_LABEL(name), PANGO_ELLIPSIZE_MIDDLE);
  gtk_widget_set_hexpand(name, TRUE);
  GtkWidget *row = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "point-row");
  gtk_box_append(GTK_BOX(row), name);
  gtk_box_append(GTK_BOX(row), ws_label_new(series->unit, "dim-label"));

  GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", row, NULL);
  ws_widget_set_spoken_name(check, series->label);
  ws_widget_set_spoken_state(check, series->unit, FALSE);
  g_object_set_data(G_OBJECT(check), "series", series);
  g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
  gtk_box_append(self->checks, check);
}

static gboolean
lists_already(WsPointPicker *self, const GPtrArray *series)
{
  if (series->len != self->series->len)
    return FALSE;
  for (guint i = 0; i < series->len; i++) {
    if (!ws_series_equal(self->series->pdata[i], series->pdata[i]))
      return FALSE;
  }
  return TRUE;
}

/* Takes over `series`. The same list keeps its widgets, and so the focus. */
static void
set_series(WsPointPicker *self, GPtrArray *series)
{
  if (lists_already(self, series)) {
    g_ptr_array_unref(series);
    return;
  }
  ws_widget_remove_children(GTK_WIDGET(self->checks));
  g_ptr_array_unref(self->series);
  self->series = series;
  for (guint i = 0; i < series->len; i++)
    add_check(self, series->pdata[i]);
}

static void
on_series_read(gpointer data, gpointer series, const GError *error)
{
  if (series != NULL)
    set_series(data, series);
  g_signal_emit(data, read_signal, 0, error);
}

static void
on_places_read(WsPointPicker *self, const GError *error)
{
  const WsKnownController *place = ws_place_chooser_get(self->place);
  if (error != NULL || place->site == NULL || place->address == 0) {
    ws_enquiry_cancel(self->enquiry);
    on_series_read(self, g_ptr_array_new(), error);
    return;
  }
  Query query = { g_strdup(place->site), place->address };
  ws_enquiry_ask(self->enquiry, g_memdup2(&query, sizeof query));
}

/* The old controller's points go at once, or one could be ticked in the new one's name. */
static void
on_place_changed(WsPointPicker *self)
{
  set_series(self, g_ptr_array_new());
  on_places_read(self, NULL);
}

void
ws_point_picker_start(WsPointPicker *self, WsWindow *window)
{
  static const WsJournalReader reader = { read_series, free_query,
                                          (GDestroyNotify) g_ptr_array_unref };
  self->enquiry = ws_enquiry_new(window, &reader, on_series_read, self);
  ws_place_chooser_start(self->place, window, FALSE);
}

void
ws_point_picker_refresh(WsPointPicker *self)
{
  ws_place_chooser_refresh(self->place);
}

void
ws_point_picker_go_to(WsPointPicker *self, const WsKnownController *place)
{
  ws_enquiry_cancel(self->enquiry);
  set_series(self, g_ptr_array_new());
  ws_place_chooser_set(self->place, place);
  ws_place_chooser_refresh(self->place);
}

const WsKnownController *
ws_point_picker_get_place(WsPointPicker *self)
{
  return ws_place_chooser_get(self->place);
}

const GPtrArray *
ws_point_picker_get_series(WsPointPicker *self)
{
  return self->series;
}

void
ws_point_picker_show(WsPointPicker *self, const WsTrend *trend)
{
  const WsKnownController *place = ws_place_chooser_get(self->place);
  gboolean full = trend->traces->len == WS_MOST_TRACES;
  GtkWidget *check = gtk_widget_get_first_child(GTK_WIDGET(self->checks));
  self->ticking = TRUE;
  for (guint i = 0; check != NULL; i++, check = gtk_widget_get_next_sibling(check)) {
    gboolean shown =
        ws_trend_find(trend, place->site, place->address, self->series->pdata[i]) != NULL;
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), shown);
    gtk_widget_set_sensitive(check, shown || !full);
  }
  self->ticking = FALSE;
  gtk_widget_set_visible(GTK_WIDGET(self->limit_label), full);
}

static void
dispose(GObject *object)
{
  WsPointPicker *self = WS_POINT_PICKER(object);
  g_clear_pointer(&self->enquiry, ws_enquiry_free);
  G_OBJECT_CLASS(ws_point_picker_parent_class)->dispose(object);
  g_clear_pointer(&self->series, g_ptr_array_unref);
}

static void
ws_point_picker_class_init(WsPointPickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  read_signal = g_signal_new("read", WS_TYPE_POINT_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 1, G_TYPE_POINTER);
  toggled_signal = g_signal_new("toggled", WS_TYPE_POINT_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_type_ensure(WS_TYPE_PLACE_CHOOSER);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("history/point-picker"));
  gtk_widget_class_bind_template_child(widget_class, WsPointPicker, place);
  gtk_widget_class_bind_template_child(widget_class, WsPointPicker, checks);
  gtk_widget_class_bind_template_child(widget_class, WsPointPicker, limit_label);
  gtk_widget_class_bind_template_callback(widget_class, on_place_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_places_read);
}

static void
ws_point_picker_init(WsPointPicker *self)
{
  self->series = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}
