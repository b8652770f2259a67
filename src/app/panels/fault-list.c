#include "app/panels/fault-list.h"

#include <glib/gi18n.h>

#include "app/panels/mark.h"
#include "app/panels/widgets.h"
#include "app/panels/wrap-layout.h"

#define MOST_COLUMNS 4

typedef struct {
  GtkWidget *widget, *mark, *label;
} Tile;

struct _WsFaultList {
  GtkBox parent_instance;
  GtkWidget *title, *summary, *columns;
  GArray *tiles; /* in the order shown; the faults move through them */
  gboolean tooltips_changed;
};

G_DEFINE_FINAL_TYPE(WsFaultList, ws_fault_list, GTK_TYPE_BOX)

static void
finalize(GObject *object)
{
  g_array_unref(WS_FAULT_LIST(object)->tiles);
  G_OBJECT_CLASS(ws_fault_list_parent_class)->finalize(object);
}

static void
ws_fault_list_class_init(WsFaultListClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "faultlist");
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
ws_fault_list_init(WsFaultList *self)
{
  self->tiles = g_array_new(FALSE, FALSE, sizeof(Tile));
  self->title = ws_label_new(NULL, "sheet-title");
  self->summary = ws_label_new(NULL, "legend");
  self->columns = ws_columns_new(MOST_COLUMNS, "faults");
  gtk_widget_set_hexpand(self->title, TRUE);

  GtkWidget *header = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "sheet-header");
  gtk_box_append(GTK_BOX(header), self->title);
  gtk_box_append(GTK_BOX(header), self->summary);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  gtk_box_append(GTK_BOX(self), header);
  gtk_box_append(GTK_BOX(self), self->columns);
  gtk_widget_add_css_class(GTK_WIDGET(self), "sheet");
  ws_widget_set_spoken_name(GTK_WIDGET(self), _("Faults"));
}

GtkWidget *
ws_fault_list_new(void)
{
  return g_object_new(WS_TYPE_FAULT_LIST, NULL);
}

/* On demand, because setting each tile's text would wait for the display server. */
static gboolean
on_query_tooltip(GtkWidget *tile, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  gtk_tooltip_set_text(tooltip, ws_widget_get_spoken_state(tile));
  return TRUE;
}

static void
add_tile(WsFaultList *self)
{
  Tile tile = { gtk_flow_box_child_new(), ws_mark_new(), ws_label_new(NULL, "fault-name") };
  gtk_widget_set_hexpand(tile.label, TRUE);
  ws_label_wrap(tile.label);
  gtk_widget_set_has_tooltip(tile.widget, TRUE);
  g_signal_connect(tile.widget, "query-tooltip", G_CALLBACK(on_query_tooltip), NULL);

  GtkWidget *row = ws_box_new(GTK_ORIENTATION_HORIZONTAL, "fault");
  gtk_box_append(GTK_BOX(row), tile.mark);
  gtk_box_append(GTK_BOX(row), tile.label);
  gtk_flow_box_child_set_child(GTK_FLOW_BOX_CHILD(tile.widget), row);
  gtk_flow_box_append(GTK_FLOW_BOX(self->columns), tile.widget);
  g_array_append_val(self->tiles, tile);
}

static void
set_tile_count(WsFaultList *self, guint count)
{
  while (self->tiles->len < count)
    add_tile(self);
  for (guint i = count; i < self->tiles->len; i++)
    gtk_flow_box_remove(GTK_FLOW_BOX(self->columns), g_array_index(self->tiles, Tile, i).widget);
  g_array_set_size(self->tiles, count);
  gtk_widget_set_visible(self->columns, count > 0);
}

/* What the fault makes of the controller now. */
static WsState
effect_of(const WsFault *fault)
{
  if (!fault->active)
    return WS_STATE_NORMAL;
  return fault->severity == WS_SEVERITY_SHUTDOWN ? WS_STATE_SHUTDOWN : WS_STATE_ALARM;
}

static const char *
describe(const WsFault *fault)
{
  if (fault->severity == WS_SEVERITY_SHUTDOWN)
    return fault->active ? _("Active shutdown") : _("Inactive shutdown");
  return fault->active ? _("Active alarm") : _("Inactive alarm");
}

static void
show_fault(WsFaultList *self, const Tile *tile, const WsFault *fault, gboolean last_known)
{
  const char *label = fault->label != NULL && *fault->label != '\0' ? fault->label : fault->name;
  ws_label_update(tile->label, label);
  ws_mark_set(WS_MARK(tile->mark), effect_of(fault));
  gtk_widget_set_visible(tile->mark, fault->active);
  ws_widget_set_class(tile->widget, "shutdown", effect_of(fault) == WS_STATE_SHUTDOWN);
  ws_widget_set_class(tile->widget, "alarm", effect_of(fault) == WS_STATE_ALARM);

  ws_widget_set_spoken_name(tile->widget, label);
  g_autofree char *before = g_strdup(ws_widget_get_spoken_state(tile->widget));
  ws_widget_set_spoken_state(tile->widget, describe(fault), last_known);
  if (g_strcmp0(before, ws_widget_get_spoken_state(tile->widget)) != 0)
    self->tooltips_changed = TRUE;
}

/* Fills the tiles from `first` on, and returns how many it took. */
static guint
show_faults(WsFaultList *self, const WsReading *reading, WsState effect, guint first)
{
  guint count = 0;
  for (guint i = 0; i < self->tiles->len; i++) {
    const WsFault *fault = &g_array_index(reading->faults, WsFault, i);
    if (effect_of(fault) == effect)
      show_fault(self, &g_array_index(self->tiles, Tile, first + count++), fault,
                 !ws_reading_is_live(reading));
  }
  return count;
}

static char *
count_active(guint shutdowns, guint alarms)
{
  if (shutdowns + alarms == 0)
    return g_strdup(_("None active"));
  GString *text = g_string_new(NULL);
  if (shutdowns > 0)
    g_string_append_printf(text, ngettext("%u shutdown", "%u shutdowns", shutdowns), shutdowns);
  if (shutdowns > 0 && alarms > 0)
    g_string_append(text, ", ");
  if (alarms > 0)
    g_string_append_printf(text, ngettext("%u alarm", "%u alarms", alarms), alarms);
  return g_string_free(text, FALSE);
}

void
ws_fault_list_update(WsFaultList *self, const WsReading *reading)
{
  set_tile_count(self, reading != NULL ? reading->faults->len : 0);
  guint shutdowns = 0;
  guint alarms = 0;
  if (reading != NULL) {
    shutdowns = show_faults(self, reading, WS_STATE_SHUTDOWN, 0);
    alarms = show_faults(self, reading, WS_STATE_ALARM, shutdowns);
    show_faults(self, reading, WS_STATE_NORMAL, shutdowns + alarms);
  }

  gboolean live = ws_reading_is_live(reading);
  gboolean last_known = !live && self->tiles->len > 0;
  g_autofree char *summary =
      live || last_known ? count_active(shutdowns, alarms) : g_strdup(_("Not known"));
  ws_label_update(self->title, last_known ? _("Faults (last known)") : _("Faults"));
  ws_label_update(self->summary, summary);
  ws_widget_set_spoken_state(GTK_WIDGET(self), summary, last_known);
  ws_widget_set_class(GTK_WIDGET(self), "last-known", last_known);
  if (self->tooltips_changed && gtk_widget_get_mapped(GTK_WIDGET(self)))
    gtk_widget_trigger_tooltip_query(GTK_WIDGET(self));
  self->tooltips_changed = FALSE;
}
