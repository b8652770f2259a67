#include "app/panels/faceplate.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/panels/key.h"
#include "app/panels/lamp.h"
#include "app/panels/lcd.h"
#include "app/panels/mimic.h"
#include "app/panels/plate.h"
#include "app/panels/widgets.h"

/* Below this the legends cannot be read. */
#define SMALLEST_SCALE 0.55

typedef struct {
  GtkWidget *widget;
  WsBox box;
} Part;

struct _WsFaceplate {
  GtkWidget parent_instance;
  GArray *parts;
};

G_DEFINE_FINAL_TYPE(WsFaceplate, ws_faceplate, GTK_TYPE_WIDGET)

static guint command_signal;

static void
measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
        int *minimum_baseline, int *natural_baseline)
{
  *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? WS_PLATE_WIDTH : WS_PLATE_HEIGHT;
  *minimum = (int) (*natural * SMALLEST_SCALE);
}

static void
size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  WsFaceplate *self = WS_FACEPLATE(widget);
  double scale = MIN((double) width / WS_PLATE_WIDTH, (double) height / WS_PLATE_HEIGHT);
  double left = floor((width - WS_PLATE_WIDTH * scale) / 2);
  double top = floor((height - WS_PLATE_HEIGHT * scale) / 2);
  for (guint i = 0; i < self->parts->len; i++) {
    const Part *part = &g_array_index(self->parts, Part, i);
    GtkAllocation place = {
      (int) lround(left + part->box.x * scale),
      (int) lround(top + part->box.y * scale),
      (int) lround(part->box.width * scale),
      (int) lround(part->box.height * scale),
    };
    /* GTK wants every child measured before it is placed. */
    gtk_widget_measure(part->widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(part->widget, &place, -1);
  }
}

/* GTK's own Tab order goes by position, and would put the tall emergency stop before its row. */
static gboolean
focus(GtkWidget *widget, GtkDirectionType direction)
{
  if (direction != GTK_DIR_TAB_FORWARD && direction != GTK_DIR_TAB_BACKWARD)
    return GTK_WIDGET_CLASS(ws_faceplate_parent_class)->focus(widget, direction);

  gboolean forward = direction == GTK_DIR_TAB_FORWARD;
  GtkWidget *part = gtk_widget_get_focus_child(widget);
  if (part == NULL)
    part = forward ? gtk_widget_get_first_child(widget) : gtk_widget_get_last_child(widget);
  while (part != NULL && !gtk_widget_child_focus(part, direction))
    part = forward ? gtk_widget_get_next_sibling(part) : gtk_widget_get_prev_sibling(part);
  return part != NULL;
}

static void
dispose(GObject *object)
{
  g_clear_pointer(&WS_FACEPLATE(object)->parts, g_array_unref);
  ws_widget_remove_children(GTK_WIDGET(object));
  G_OBJECT_CLASS(ws_faceplate_parent_class)->dispose(object);
}

static void
ws_faceplate_class_init(WsFaceplateClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = dispose;
  widget_class->focus = focus;
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  command_signal = g_signal_new("command", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
ws_faceplate_init(WsFaceplate *self)
{
  self->parts = g_array_new(FALSE, FALSE, sizeof(Part));
  ws_widget_set_spoken_name(GTK_WIDGET(self), _("Front panel"));
}

static void
add_part(WsFaceplate *self, gpointer widget, WsBox box)
{
  Part part = { widget, box };
  g_array_append_val(self->parts, part);
  gtk_widget_set_parent(widget, GTK_WIDGET(self));
}

static void
on_key_clicked(WsFaceplate *self, WsKey *key)
{
  /* A click from a screen reader comes 250 ms late, by when the key may have been disabled. */
  if (gtk_widget_is_sensitive(GTK_WIDGET(key)))
    g_signal_emit(self, command_signal, 0, ws_key_get_design(key)->command);
}

GtkWidget *
ws_faceplate_new(const WsDesign *design)
{
  WsFaceplate *self = g_object_new(WS_TYPE_FACEPLATE, NULL);
  add_part(self, ws_plate_new(design), (WsBox){ 0, 0, WS_PLATE_WIDTH, WS_PLATE_HEIGHT });
  add_part(self, ws_lcd_new(design->lcd), design->lcd);
  if (design->mimic.width > 0)
    add_part(self, ws_mimic_new(design->mimic), design->mimic);
  for (const WsLampDesign *lamp = design->lamps; lamp->name != NULL; lamp++)
    add_part(self, ws_lamp_new(lamp), ws_lamp_get_extent(lamp));
  for (const WsKeyDesign *row = design->keys; row->name != NULL; row++) {
    WsKey *key = ws_key_new(row);
    g_signal_connect_swapped(key, "clicked", G_CALLBACK(on_key_clicked), self);
    add_part(self, key, row->box);
  }
  return GTK_WIDGET(self);
}

static void
update_key(WsKey *key, const WsReading *reading, gboolean operable)
{
  gboolean emergency = ws_key_get_design(key)->shape == WS_KEY_MUSHROOM;
  gtk_widget_set_sensitive(GTK_WIDGET(key), operable && (emergency || ws_reading_is_live(reading)));
}

void
ws_faceplate_update(WsFaceplate *self, const WsReading *reading, gboolean operable)
{
  for (guint i = 0; i < self->parts->len; i++) {
    GtkWidget *part = g_array_index(self->parts, Part, i).widget;
    if (WS_IS_KEY(part))
      update_key(WS_KEY(part), reading, operable);
    else if (WS_IS_LAMP(part))
      ws_lamp_update(WS_LAMP(part), reading);
    else if (WS_IS_LCD(part))
      ws_lcd_update(WS_LCD(part), reading);
    else if (WS_IS_MIMIC(part))
      ws_mimic_update(WS_MIMIC(part), reading);
  }
}
