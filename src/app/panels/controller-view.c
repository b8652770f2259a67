#include "app/panels/controller-view.h"

#include <glib/gi18n.h>

#include "app/panels/faceplate.h"
#include "app/panels/fault-list.h"
#include "app/panels/heading.h"
#include "app/panels/sheets.h"
#include "app/panels/widgets.h"

#define MARGIN 10
#define FULL_SIDE_HEIGHT 524 /* holds all of a MEC 20 at the normal zoom */

/* The faceplate's share of the width rises once the side has all that it needs. */
#define LEAST_SHARE 0.465
#define MOST_SHARE 0.52
#define ROOMY_SIDE 690

/* The side's text grows with its room, in steps so that it stays crisp. */
static const struct {
  const char *css_class;
  int width, height;
} zooms[] = {
  { "zoom-small", 0, 0 },      { "zoom-normal", 600, 465 },    { "zoom-large", 720, 675 },
  { "zoom-larger", 860, 815 }, { "zoom-largest", 1150, 1050 },
};

struct _WsControllerView {
  GtkWidget parent_instance;
  WsReading *reading;
  gboolean connected;
  gboolean operable;

  GtkWidget *faceplate; /* NULL for a type that has none */
  GtkWidget *side, *heading, *sheets, *faults;
  guint zoom;
  guint zoom_source;
};

G_DEFINE_FINAL_TYPE(WsControllerView, ws_controller_view, GTK_TYPE_WIDGET)

static guint command_signal;

static int
minimum_size(GtkWidget *widget, GtkOrientation orientation, int for_size)
{
  int minimum = 0;
  if (widget != NULL)
    gtk_widget_measure(widget, orientation, for_size, &minimum, NULL, NULL, NULL);
  return minimum;
}

static void
measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
        int *minimum_baseline, int *natural_baseline)
{
  WsControllerView *self = WS_CONTROLLER_VIEW(widget);
  int faceplate = minimum_size(self->faceplate, orientation, -1);
  int side = minimum_size(self->side, orientation, -1);
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    *minimum = MARGIN + faceplate + side;
  else
    *minimum = MAX(2 * MARGIN + faceplate, side);
  *natural = *minimum;
}

static guint
choose_zoom(GtkWidget *widget)
{
  guint zoom = G_N_ELEMENTS(zooms) - 1;
  while (zoom > 0 && (gtk_widget_get_width(widget) < zooms[zoom].width ||
                      gtk_widget_get_height(widget) < zooms[zoom].height))
    zoom--;
  return zoom;
}

static void
set_zoom(WsControllerView *self, guint zoom)
{
  self->zoom = zoom;
  for (guint i = 0; i < G_N_ELEMENTS(zooms); i++)
    ws_widget_set_class(self->side, zooms[i].css_class, i == zoom);
}

static gboolean
on_zoom_due(gpointer data)
{
  WsControllerView *self = data;
  self->zoom_source = 0;
  set_zoom(self, choose_zoom(self->side));
  return G_SOURCE_REMOVE;
}

static int
choose_faceplate_width(WsControllerView *self, int width, int height)
{
  int fits = (height - 2 * MARGIN) * WS_PLATE_WIDTH / WS_PLATE_HEIGHT;
  int share = CLAMP(width - ROOMY_SIDE, (int) (width * LEAST_SHARE), (int) (width * MOST_SHARE));
  int most = width - MARGIN - minimum_size(self->side, GTK_ORIENTATION_HORIZONTAL, -1);
  int least = minimum_size(self->faceplate, GTK_ORIENTATION_HORIZONTAL, -1);
  return MAX(least, MIN(MIN(fits, share), most));
}

/* The two stand level. Their places depend on no reading, so a key never moves under the hand. */
static void
place_side_by_side(WsControllerView *self, int width, int height)
{
  int plate_width = choose_faceplate_width(self, width, height);
  int plate_height = plate_width * WS_PLATE_HEIGHT / WS_PLATE_WIDTH;
  int least = MAX(FULL_SIDE_HEIGHT, minimum_size(self->side, GTK_ORIENTATION_VERTICAL, -1));
  int band = MIN(height, MAX(plate_height + 2 * MARGIN, least));
  int top = (height - band) / 2;
  GtkAllocation plate = { MARGIN, top + MARGIN, plate_width, band - 2 * MARGIN };
  GtkAllocation side = { MARGIN + plate_width, top, width - MARGIN - plate_width, band };
  gtk_widget_size_allocate(self->faceplate, &plate, -1);
  gtk_widget_size_allocate(self->side, &side, -1);
}

static void
size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  WsControllerView *self = WS_CONTROLLER_VIEW(widget);
  if (self->faceplate != NULL)
    place_side_by_side(self, width, height);
  else
    gtk_widget_allocate(self->side, width, height, -1, NULL);

  /* Styles must not change in the middle of a layout. */
  if (choose_zoom(self->side) != self->zoom && self->zoom_source == 0)
    self->zoom_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_zoom_due, self, NULL);
}

static void
dispose(GObject *object)
{
  WsControllerView *self = WS_CONTROLLER_VIEW(object);
  g_clear_handle_id(&self->zoom_source, g_source_remove);
  g_clear_pointer(&self->reading, ws_reading_unref);
  ws_widget_remove_children(GTK_WIDGET(self));
  G_OBJECT_CLASS(ws_controller_view_parent_class)->dispose(object);
}

static void
ws_controller_view_class_init(WsControllerViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = dispose;
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  gtk_widget_class_set_css_name(widget_class, "controllerview");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  command_signal = g_signal_new("command", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  ws_load_style("panels/panels.css");
}

static void
ws_controller_view_init(WsControllerView *self)
{
  self->connected = TRUE;
  gtk_widget_set_hexpand(GTK_WIDGET(self), TRUE);
  gtk_widget_set_vexpand(GTK_WIDGET(self), TRUE);
  ws_widget_set_spoken_name(GTK_WIDGET(self), _("Controller view"));
}

static void
on_command(WsControllerView *self, const char *name)
{
  g_signal_emit(self, command_signal, 0, name);
}

/* The heading stays in sight while the rest scrolls. */
static void
build_side(WsControllerView *self, const char *type)
{
  self->heading = ws_heading_new();
  self->sheets = ws_sheets_new(type);
  self->faults = ws_fault_list_new();

  /* A plain list of points can be long, and must not push the faults out of sight. */
  GtkWidget *details = ws_box_new(GTK_ORIENTATION_VERTICAL, "details");
  gtk_box_append(GTK_BOX(details), self->faceplate != NULL ? self->sheets : self->faults);
  gtk_box_append(GTK_BOX(details), self->faceplate != NULL ? self->faults : self->sheets);
  gtk_widget_set_vexpand(self->faults, self->faceplate != NULL);

  GtkWidget *scroller = gtk_scrolled_window_new();
  gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(scroller), details);
  gtk_scrolled_window_set_overlay_scrolling(GTK_SCROLLED_WINDOW(scroller), FALSE);
  gtk_widget_set_vexpand(scroller, TRUE);
  ws_widget_set_spoken_name(scroller, _("Faults and values"));

  self->side = ws_box_new(GTK_ORIENTATION_VERTICAL, "side");
  gtk_box_append(GTK_BOX(self->side), self->heading);
  gtk_box_append(GTK_BOX(self->side), scroller);
  gtk_widget_set_parent(self->side, GTK_WIDGET(self));
  set_zoom(self, 1);
}

static void
update(WsControllerView *self)
{
  if (self->faceplate != NULL)
    ws_faceplate_update(WS_FACEPLATE(self->faceplate), self->reading, self->operable);
  ws_heading_update(WS_HEADING(self->heading), self->reading, self->operable, self->connected);
  ws_sheets_update(WS_SHEETS(self->sheets), self->reading);
  ws_fault_list_update(WS_FAULT_LIST(self->faults), self->reading);
}

GtkWidget *
ws_controller_view_new(const char *type)
{
  WsControllerView *self = g_object_new(WS_TYPE_CONTROLLER_VIEW, NULL);
  const WsDesign *design = ws_design_find(type);
  if (design != NULL) {
    self->faceplate = ws_faceplate_new(design);
    g_signal_connect_swapped(self->faceplate, "command", G_CALLBACK(on_command), self);
    gtk_widget_set_parent(self->faceplate, GTK_WIDGET(self));
  }
  build_side(self, type);
  update(self);
  return GTK_WIDGET(self);
}

void
ws_controller_view_set_reading(WsControllerView *self, WsReading *reading)
{
  if (reading == self->reading)
    return;
  g_clear_pointer(&self->reading, ws_reading_unref);
  self->reading = reading != NULL ? ws_reading_ref(reading) : NULL;
  update(self);
}

void
ws_controller_view_set_connected(WsControllerView *self, gboolean connected)
{
  if (connected == self->connected)
    return;
  self->connected = connected;
  update(self);
}

void
ws_controller_view_set_operable(WsControllerView *self, gboolean operable)
{
  if (operable == self->operable)
    return;
  self->operable = operable;
  update(self);
}
