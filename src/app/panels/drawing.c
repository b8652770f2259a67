#include "app/panels/drawing.h"

#include "app/panels/widgets.h"

typedef struct {
  WsBox box;
} WsDrawingPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(WsDrawing, ws_drawing, GTK_TYPE_WIDGET)

static cairo_surface_t *
rasterise(WsDrawing *self, int width, int height)
{
  WsBox box = ((WsDrawingPrivate *) ws_drawing_get_instance_private(self))->box;
  double scale = MIN(width / box.width, height / box.height);
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
  cairo_t *cr = cairo_create(image);
  cairo_translate(cr, width / 2.0, height / 2.0);
  cairo_scale(cr, scale, scale);
  cairo_translate(cr, -box.x - box.width / 2, -box.y - box.height / 2);
  WS_DRAWING_GET_CLASS(self)->draw(self, cr, box);
  cairo_destroy(cr);
  return image;
}

static void
destroy_image(void *image)
{
  cairo_surface_destroy(image);
}

/* GTK keeps a childless widget's node until it is queued for drawing. The node holds finished
 * pixels, because drawing calls in a Cairo node would be replayed on every frame. It is not a
 * texture node, because the Cairo renderer copies all of a texture on every frame. */
static void
snapshot_drawing(GtkWidget *widget, GtkSnapshot *snapshot)
{
  int width = gtk_widget_get_width(widget);
  int height = gtk_widget_get_height(widget);
  int factor = gtk_widget_get_scale_factor(widget);
  if (width <= 0 || height <= 0)
    return;

  cairo_surface_t *image = rasterise(WS_DRAWING(widget), width * factor, height * factor);
  cairo_surface_set_device_scale(image, factor, factor);
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, width, height));
  cairo_set_source_surface(cr, image, 0, 0);
  cairo_paint(cr);

  /* The node takes the image over. Cairo would copy it if it were destroyed first. */
  static const cairo_user_data_key_t key;
  if (cairo_surface_set_user_data(cairo_get_target(cr), &key, image, destroy_image) !=
      CAIRO_STATUS_SUCCESS)
    cairo_surface_destroy(image);
  cairo_destroy(cr);
}

static void
ws_drawing_class_init(WsDrawingClass *klass)
{
  GTK_WIDGET_CLASS(klass)->snapshot = snapshot_drawing;
}

static void
ws_drawing_init(WsDrawing *self)
{
  /* A lamp's glow may reach over a key. */
  gtk_widget_set_can_target(GTK_WIDGET(self), FALSE);
}

gpointer
ws_drawing_new(GType type, WsBox box, const char *name)
{
  GtkAccessibleRole role =
      name != NULL ? GTK_ACCESSIBLE_ROLE_IMG : GTK_ACCESSIBLE_ROLE_PRESENTATION;
  WsDrawing *self = g_object_new(type, "accessible-role", role, NULL);
  ((WsDrawingPrivate *) ws_drawing_get_instance_private(self))->box = box;
  if (name != NULL)
    ws_widget_set_spoken_name(GTK_WIDGET(self), name);
  return self;
}
