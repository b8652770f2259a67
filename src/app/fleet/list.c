#include "app/fleet/list.h"

#include <glib/gi18n.h>

#include "app/fleet/row.h"
#include "app/widgets.h"

enum {
  LEAST_ROW_HEIGHT = 40, /* style.css makes them all alike, and no lower than this */
  SPARE_ROWS = 2,        /* filled in above and below those in sight */
};

struct _WsFleetList {
  AdwBin parent_instance;
  WsRoster *roster;
  WsLiveSites *live;
  GtkWidget *view;
  GtkAdjustment *scroll;
  GtkStringList *places;

  /* The GtkListItems that have a place. GTK keeps 200, whatever the height of the list. */
  GPtrArray *items;
  GPtrArray *spare_rows; /* WsFleetRow */
  guint fill_source;
};

G_DEFINE_FINAL_TYPE(WsFleetList, ws_fleet_list, ADW_TYPE_BIN)

static guint chosen_signal;
static guint laid_out_signal;

static void
empty_item(WsFleetList *self, GtkListItem *item)
{
  AdwBin *bin = ADW_BIN(gtk_list_item_get_child(item));
  GtkWidget *row = adw_bin_get_child(bin);
  if (row == NULL)
    return;
  g_ptr_array_add(self->spare_rows, g_object_ref(row));
  adw_bin_set_child(bin, NULL);
}

static void
fill_item(WsFleetList *self, GtkListItem *item, const WsFleetSite *site)
{
  GtkWidget *bin = gtk_list_item_get_child(item);
  GPtrArray *spares = self->spare_rows;
  if (adw_bin_get_child(ADW_BIN(bin)) == NULL) {
    g_autoptr(GtkWidget) row = spares->len > 0
                                   ? g_ptr_array_steal_index(spares, spares->len - 1)
                                   : g_object_ref_sink(g_object_new(WS_TYPE_FLEET_ROW, NULL));
    adw_bin_set_child(ADW_BIN(bin), row);
  }
  ws_fleet_row_show(WS_FLEET_ROW(adw_bin_get_child(ADW_BIN(bin))), site, self->live);
  ws_widget_set_spoken_name(gtk_widget_get_parent(bin), site->site->name);
  ws_widget_set_spoken_state(gtk_widget_get_parent(bin), ws_rank_label(site->summary.rank),
                             site->summary.rank_stale);
}

/* Before the list has been laid out anew, its top may be anywhere up to the last page. */
static void
find_places_in_sight(WsFleetList *self, guint *first, guint *end)
{
  guint length = ws_roster_get_length(self->roster);
  GtkWidget *any = self->items->len > 0 ? gtk_list_item_get_child(self->items->pdata[0]) : NULL;
  int row_height = 0;
  if (any != NULL)
    gtk_widget_measure(gtk_widget_get_parent(any), GTK_ORIENTATION_VERTICAL, -1, NULL, &row_height,
                       NULL, NULL);
  row_height = MAX(row_height, LEAST_ROW_HEIGHT);
  guint page = (guint) (gtk_widget_get_height(self->view) / row_height) + 1;
  guint top = (guint) (gtk_adjustment_get_value(self->scroll) / row_height);
  top = MIN(top, MAX(length, page) - page);
  *first = MAX(top, SPARE_ROWS) - SPARE_ROWS;
  *end = top + page + SPARE_ROWS;
}

static void
fill(WsFleetList *self)
{
  guint first = 0;
  guint end = 0;
  find_places_in_sight(self, &first, &end);
  for (guint i = 0; i < self->items->len; i++) {
    guint position = gtk_list_item_get_position(self->items->pdata[i]);
    if (position < first || position >= end)
      empty_item(self, self->items->pdata[i]);
  }
  for (guint i = 0; i < self->items->len; i++) {
    guint position = gtk_list_item_get_position(self->items->pdata[i]);
    const WsFleetSite *site =
        position >= first && position < end ? ws_roster_get(self->roster, position) : NULL;
    if (site != NULL)
      fill_item(self, self->items->pdata[i], site);
  }
}

static gboolean
on_fill_due(gpointer data)
{
  WsFleetList *self = data;
  self->fill_source = 0;
  fill(self);
  return G_SOURCE_REMOVE;
}

/* Not at once, since GTK may be laying the list out; but ahead of the next frame. */
static void
fill_soon(WsFleetList *self)
{
  if (self->fill_source == 0 && self->roster != NULL)
    self->fill_source = g_idle_add_full(G_PRIORITY_DEFAULT, on_fill_due, self, NULL);
}

static void
on_laid_out(WsFleetList *self)
{
  fill_soon(self);
  g_signal_emit(self, laid_out_signal, 0);
}

static void
on_setup(WsFleetList *self, GtkListItem *item)
{
  gtk_list_item_set_child(item, adw_bin_new());
}

static void
on_bind(WsFleetList *self, GtkListItem *item)
{
  g_ptr_array_add(self->items, item);
  fill_soon(self);
}

static void
on_unbind(WsFleetList *self, GtkListItem *item)
{
  empty_item(self, item);
  g_ptr_array_remove_fast(self->items, item);
}

static void
on_activate(WsFleetList *self, guint position)
{
  g_signal_emit(self, chosen_signal, 0, position);
}

static void
dispose(GObject *object)
{
  WsFleetList *self = WS_FLEET_LIST(object);
  self->roster = NULL;
  g_clear_handle_id(&self->fill_source, g_source_remove);
  G_OBJECT_CLASS(ws_fleet_list_parent_class)->dispose(object);
}

static void
finalize(GObject *object)
{
  WsFleetList *self = WS_FLEET_LIST(object);
  g_ptr_array_unref(self->items);
  g_ptr_array_unref(self->spare_rows);
  G_OBJECT_CLASS(ws_fleet_list_parent_class)->finalize(object);
}

static void
ws_fleet_list_class_init(WsFleetListClass *class)
{
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  chosen_signal = g_signal_new("chosen", WS_TYPE_FLEET_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_UINT);
  laid_out_signal = g_signal_new("laid-out", WS_TYPE_FLEET_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
follow(WsFleetList *self, gpointer source, const char *signal, GCallback callback)
{
  g_signal_connect_object(source, signal, callback, self, G_CONNECT_SWAPPED);
}

static void
ws_fleet_list_init(WsFleetList *self)
{
  self->items = g_ptr_array_new();
  self->spare_rows = g_ptr_array_new_with_free_func(g_object_unref);
  self->places = gtk_string_list_new(NULL);
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  follow(self, factory, "setup", G_CALLBACK(on_setup));
  follow(self, factory, "bind", G_CALLBACK(on_bind));
  follow(self, factory, "unbind", G_CALLBACK(on_unbind));
  self->view = gtk_list_view_new(
      GTK_SELECTION_MODEL(gtk_no_selection_new(G_LIST_MODEL(self->places))), factory);
  gtk_list_view_set_single_click_activate(GTK_LIST_VIEW(self->view), TRUE);
  gtk_widget_add_css_class(self->view, "fleet-list");
  ws_widget_set_spoken_name(self->view, _("Sites"));
  follow(self, self->view, "activate", G_CALLBACK(on_activate));

  GtkScrolledWindow *window = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                           "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
  self->scroll = gtk_scrolled_window_get_vadjustment(window);
  follow(self, self->scroll, "value-changed", G_CALLBACK(fill_soon));
  follow(self, self->scroll, "changed", G_CALLBACK(on_laid_out));
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(window));
}

void
ws_fleet_list_set_roster(WsFleetList *self, WsRoster *roster, WsLiveSites *live)
{
  self->roster = roster;
  self->live = live;
}

void
ws_fleet_list_refresh(WsFleetList *self)
{
  guint before = g_list_model_get_n_items(G_LIST_MODEL(self->places));
  guint length = ws_roster_get_length(self->roster);
  guint kept = MIN(before, length);
  if (length != before) {
    g_autofree const char **added = g_new0(const char *, length - kept + 1);
    for (guint i = 0; i < length - kept; i++)
      added[i] = "";
    gtk_string_list_splice(self->places, kept, before - kept, added);
  }
  fill(self);
}

static GtkWidget *
get_item_widget(GtkListItem *item)
{
  return gtk_widget_get_parent(gtk_list_item_get_child(item));
}

guint
ws_fleet_list_get_focus(WsFleetList *self)
{
  for (guint i = 0; i < self->items->len; i++) {
    if (gtk_widget_is_focus(get_item_widget(self->items->pdata[i])))
      return gtk_list_item_get_position(self->items->pdata[i]);
  }
  return GTK_INVALID_LIST_POSITION;
}

void
ws_fleet_list_set_focus(WsFleetList *self, guint position)
{
  if (position >= ws_roster_get_length(self->roster))
    return;
  /* GTK has no call for this before 4.12. It also makes the item, if that is far out of sight. */
  gtk_widget_activate_action(self->view, "list.scroll-to-item", "u", position);
  for (guint i = 0; i < self->items->len; i++) {
    if (gtk_list_item_get_position(self->items->pdata[i]) == position) {
      gtk_widget_grab_focus(get_item_widget(self->items->pdata[i]));
      return;
    }
  }
}

void
ws_fleet_list_scroll_to_top(WsFleetList *self)
{
  gtk_adjustment_set_value(self->scroll, 0);
}
