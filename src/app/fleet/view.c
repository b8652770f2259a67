#include "app/fleet/view.h"

#include <glib/gi18n.h>

#include "app/dialogs/form-dialog.h"
#include "app/fleet/list.h"
#include "app/fleet/row.h"
#include "app/fleet/tally.h"
#include "app/widgets.h"
#include "model/clock.h"

/* The order is held while the operator may be aiming at a row. A pointer that has been left lying
 * must not keep a new shutdown from the top for good. */
#define POINTER_HOLD (15 * WS_SEC)
#define KEY_HOLD (3 * WS_SEC)

/* A notice that comes or goes above the view shifts the rows. A click so soon was for another. */
#define REACTION_TIME (600 * WS_MSEC)

enum {
  TICK_MS = 125,
  TICKS_A_PASS = 8, /* each site that has changed is looked at within so many */
  LEAST_SITES_A_TICK = 100,
};

struct _WsFleetView {
  AdwBin parent_instance;
  WsDocument *document;
  WsLiveSites *live;
  WsRoster *roster;
  gboolean list_changed; /* while the view was hidden */
  guint tick;
  gint64 pointer_holds_until;
  gint64 keys_hold_until;
  graphene_point_t pointer;
  int height;
  gint64 shifted_at;

  GtkLabel *total_label;
  GtkWidget *held_label;
  GtkSearchEntry *search_entry;
  GtkWidget *watch_button;
  WsFleetTally *tally;
  WsFleetList *list;
  GtkWidget *empty_label;
};

G_DEFINE_FINAL_TYPE(WsFleetView, ws_fleet_view, ADW_TYPE_BIN)

static guint open_signal;

/* Showing the roster */

static void
show_roster(WsFleetView *self)
{
  WsFleetCounts counts = ws_roster_count(self->roster);
  guint shown = ws_roster_get_length(self->roster);
  g_autofree char *total =
      shown == counts.sites
          ? g_strdup_printf(ngettext("%u site", "%u sites", shown), shown)
          : g_strdup_printf(ngettext("%u of %u site", "%u of %u sites", counts.sites), shown,
                            counts.sites);
  ws_label_show_text(self->total_label, total);
  ws_fleet_tally_show(self->tally, &counts);
  gtk_widget_set_visible(self->watch_button, !ws_live_sites_is_watching_all(self->live));
  gtk_widget_set_visible(self->empty_label, shown == 0);
  ws_fleet_list_refresh(self->list);
}

static char *
dup_focused_site(WsFleetView *self)
{
  const WsFleetSite *item = ws_roster_get(self->roster, ws_fleet_list_get_focus(self->list));
  return item != NULL ? g_strdup(item->site->name) : NULL;
}

/* The keyboard stays with the site called `focused`, which may be NULL, and not with its place. */
static void
sort_keeping_focus(WsFleetView *self, const char *focused)
{
  g_autofree char *search = ws_entry_dup_trimmed(self->search_entry);
  ws_roster_sort(self->roster, search);
  guint position = 0;
  gboolean still_shown = focused != NULL && ws_roster_find(self->roster, focused, &position);
  if (focused != NULL && !still_shown)
    ws_fleet_view_focus_search(self);
  gtk_widget_hide(self->held_label);
  show_roster(self);
  if (still_shown && position != ws_fleet_list_get_focus(self->list))
    ws_fleet_list_set_focus(self->list, position);
}

static void
sort(WsFleetView *self)
{
  g_autofree char *focused = dup_focused_site(self);
  sort_keeping_focus(self, focused);
}

static gboolean
on_tick(gpointer data)
{
  WsFleetView *self = data;
  const WsSiteList *list = ws_document_get_list(self->document);
  guint sites = list != NULL ? list->sites->len : 0;
  ws_roster_catch_up(self->roster, MAX(sites / TICKS_A_PASS + 1, LEAST_SITES_A_TICK));
  if (g_get_monotonic_time() >= MAX(self->pointer_holds_until, self->keys_hold_until)) {
    sort(self);
  } else {
    gtk_widget_set_visible(self->held_label, !ws_roster_is_sorted(self->roster));
    show_roster(self);
  }
  return G_SOURCE_CONTINUE;
}

static void
catch_up(WsFleetView *self)
{
  g_autofree char *focused = dup_focused_site(self);
  if (self->list_changed)
    ws_roster_set_list(self->roster, ws_document_get_list(self->document));
  self->list_changed = FALSE;
  ws_roster_catch_up(self->roster, G_MAXUINT);
  sort_keeping_focus(self, focused);
}

static void
on_list_changed(WsFleetView *self)
{
  self->list_changed = TRUE;
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    catch_up(self);
}

static void
on_list_replaced(WsFleetView *self)
{
  gtk_editable_set_text(GTK_EDITABLE(self->search_entry), "");
}

static void
on_site_changed(WsFleetView *self, const char *site)
{
  ws_roster_touch(self->roster, site);
}

/* The operator */

static void
on_chosen(WsFleetView *self, guint position)
{
  const WsFleetSite *item = ws_roster_get(self->roster, position);
  if (item != NULL && g_get_monotonic_time() - self->shifted_at > REACTION_TIME)
    g_signal_emit(self, open_signal, 0, item->site->name, item->summary.address);
}

static void
on_search_changed(WsFleetView *self)
{
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  self->keys_hold_until = g_get_monotonic_time() + KEY_HOLD;
  sort(self);
  ws_fleet_list_scroll_to_top(self->list);
}

static void
on_search_activated(WsFleetView *self)
{
  on_chosen(self, 0);
}

/* GTK also reports a pointer that has not moved, whenever the rows under it change. */
static void
on_pointer_moved(WsFleetView *self, double x, double y)
{
  graphene_point_t pointer = GRAPHENE_POINT_INIT((float) x, (float) y);
  if (!graphene_point_equal(&pointer, &self->pointer))
    self->pointer_holds_until = g_get_monotonic_time() + POINTER_HOLD;
  self->pointer = pointer;
}

static void
on_pointer_left(WsFleetView *self)
{
  self->pointer_holds_until = 0;
}

static gboolean
on_scrolled(WsFleetView *self)
{
  self->pointer_holds_until = g_get_monotonic_time() + POINTER_HOLD;
  return GDK_EVENT_PROPAGATE;
}

static void
start_search(WsFleetView *self, gunichar first)
{
  char typed[8] = "";
  g_unichar_to_utf8(first, typed);
  ws_fleet_view_focus_search(self);
  gtk_editable_set_text(GTK_EDITABLE(self->search_entry), typed);
  gtk_editable_set_position(GTK_EDITABLE(self->search_entry), -1);
}

static gboolean
on_key_pressed(WsFleetView *self, guint key, guint code, GdkModifierType modifiers)
{
  guint focus = ws_fleet_list_get_focus(self->list);
  gboolean in_rows = focus != GTK_INVALID_LIST_POSITION;
  gboolean plain = (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) == 0;
  self->keys_hold_until = g_get_monotonic_time() + KEY_HOLD;
  if (key == GDK_KEY_Escape && *gtk_editable_get_text(GTK_EDITABLE(self->search_entry)) != '\0')
    gtk_editable_set_text(GTK_EDITABLE(self->search_entry), "");
  else if (key == GDK_KEY_Escape)
    gtk_widget_activate_action(GTK_WIDGET(self), "win.leave-fleet", NULL);
  else if (key == GDK_KEY_Down && !in_rows)
    ws_fleet_list_set_focus(self->list, 0);
  else if (key == GDK_KEY_Up && focus == 0)
    ws_fleet_view_focus_search(self);
  else if (in_rows && plain && g_unichar_isgraph(gdk_keyval_to_unicode(key)))
    start_search(self, gdk_keyval_to_unicode(key));
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static void
on_list_laid_out(WsFleetView *self)
{
  int height = gtk_widget_get_height(GTK_WIDGET(self));
  gint64 now = g_get_monotonic_time();
  if (self->height != 0 && height != self->height && now < self->pointer_holds_until)
    self->shifted_at = now;
  self->height = height;
}

/* The type */

static void
map(GtkWidget *widget)
{
  WsFleetView *self = WS_FLEET_VIEW(widget);
  GTK_WIDGET_CLASS(ws_fleet_view_parent_class)->map(widget);
  self->pointer_holds_until = self->keys_hold_until = 0;
  self->height = 0;
  catch_up(self);
  self->tick = g_timeout_add(TICK_MS, on_tick, self);
}

static void
unmap(GtkWidget *widget)
{
  g_clear_handle_id(&WS_FLEET_VIEW(widget)->tick, g_source_remove);
  GTK_WIDGET_CLASS(ws_fleet_view_parent_class)->unmap(widget);
}

static void
finalize(GObject *object)
{
  WsFleetView *self = WS_FLEET_VIEW(object);
  ws_roster_free(self->roster);
  g_object_unref(self->document);
  g_object_unref(self->live);
  G_OBJECT_CLASS(ws_fleet_view_parent_class)->finalize(object);
}

static void
ws_fleet_view_class_init(WsFleetViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  widget_class->map = map;
  widget_class->unmap = unmap;
  open_signal = g_signal_new("open", WS_TYPE_FLEET_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_UINT);

  g_type_ensure(WS_TYPE_FLEET_LIST);
  g_type_ensure(WS_TYPE_FLEET_ROW);
  g_type_ensure(WS_TYPE_FLEET_TALLY);
  gtk_widget_class_set_template_from_resource(widget_class, WS_UI("fleet/view"));
  gtk_widget_class_bind_template_child(widget_class, WsFleetView, total_label);
  gtk_widget_class_bind_template_child(widget_class, WsFleetView, held_label);
  gtk_widget_class_bind_template_child(widget_class, WsFleetView, search_entry);
  gtk_widget_class_bind_template_child(widget_class, WsFleetView, watch_button);
  gtk_widget_class_bind_template_child(widget_class, WsFleetView, tally);
  gtk_widget_class_bind_template_child(widget_class, WsFleetView, list);
  gtk_widget_class_bind_template_child(widget_class, WsFleetView, empty_label);
  gtk_widget_class_bind_template_callback(widget_class, on_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_list_laid_out);
  gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_pointer_moved);
  gtk_widget_class_bind_template_callback(widget_class, on_pointer_left);
  gtk_widget_class_bind_template_callback(widget_class, on_scrolled);
  gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
}

static void
ws_fleet_view_init(WsFleetView *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
ws_fleet_view_new(WsDocument *document, WsLiveSites *live)
{
  WsFleetView *self = g_object_new(WS_TYPE_FLEET_VIEW, NULL);
  self->document = g_object_ref(document);
  self->live = g_object_ref(live);
  self->roster = ws_roster_new(live);
  self->list_changed = TRUE;
  ws_fleet_list_set_roster(self->list, self->roster, live);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_list_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "replaced", G_CALLBACK(on_list_replaced), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(live, "site-changed", G_CALLBACK(on_site_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(live, "reading", G_CALLBACK(on_site_changed), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}

void
ws_fleet_view_focus_search(WsFleetView *self)
{
  gtk_widget_grab_focus(GTK_WIDGET(self->search_entry));
  gtk_editable_select_region(GTK_EDITABLE(self->search_entry), 0, -1);
}
